// Our own requests, as a zygote reads them. protocol.h has their layout.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "zygote/protocol.h"

namespace morula {

// What a connection's first bytes make of it.
enum class Opening : uint8_t {
  kMalformed,
  kAndroid,
  kOtherVersion,
  kStatus,
  kStop,
  // A launch that is known to ask for no specialisation, and any other.
  kPlainLaunch,
  kLaunch,
};
// More bytes than this tell it nothing. Our RequestHeader must come in one piece.
inline constexpr size_t kOpeningBytes = sizeof(RequestHeader) + sizeof(LaunchHeader);
Opening ClassifyOpening(std::string_view bytes);

struct LaunchRequest {
  // `bytes` are the whole request, and must outlive the result.
  static Result<LaunchRequest> Parse(std::string_view bytes);

  bool only_checks = false;
  LaunchHeader header{};
  std::vector<int> descriptors;
  std::string_view abi;
  std::string directory;
  std::vector<std::string> options;
  std::vector<std::string> arguments;
  // Ends in a null pointer, as `environ` does.
  std::vector<const char*> variables;
  // The last two again, as they were sent.
  std::string_view argument_text;
  std::string_view variable_text;
};

}  // namespace morula
