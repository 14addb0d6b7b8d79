// A launch request, as the client gathers and sends it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "zygote/client/fixed_text.h"
#include "zygote/protocol.h"

namespace morula {

// Fills in `terminals` and `appending` for this process.
void DescribeStandardStreams(LaunchHeader& header);

class LaunchMessage {
 public:
  // Describes this process. False if a child could not take its place.
  bool Gather(char* const* environment);

  // `options` and `arguments` are runs of this process's own command line. False if the zygote
  // did not take all of the request.
  bool Send(int connection, RequestKind kind, std::string_view abi, std::span<char* const> options,
            std::span<char* const> arguments);

  const ProcessContext& context() const { return header_.context; }
  std::string_view directory() const { return directory_; }
  std::span<const int32_t> descriptors() const { return {descriptors_, header_.descriptor_count}; }

 private:
  bool FindDescriptors(uint32_t table_size);
  bool InspectStandardStreams();

  LaunchHeader header_{};
  std::span<char* const> environment_;
  int32_t descriptors_[kMaxPassedDescriptors];
  char directory_[kMaxPathBytes];
};

}  // namespace morula
