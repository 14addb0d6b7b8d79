#include "zygote/wire/launch_request.h"

#include <algorithm>
#include <cstring>
#include <optional>

namespace morula {
namespace {

template <typename T>
bool TakeRecord(std::string_view& bytes, T& record) {
  if (bytes.size() < sizeof record) return false;
  std::memcpy(&record, bytes.data(), sizeof record);
  bytes.remove_prefix(sizeof record);
  return true;
}

// Gives the bytes that the strings took up.
template <typename Strings>
std::optional<std::string_view> TakeStrings(std::string_view& bytes, uint32_t count,
                                            Strings& strings) {
  if (count > bytes.size()) return std::nullopt;
  const char* first = bytes.data();
  strings.reserve(count + 1);
  for (; count != 0; --count) {
    const size_t end = bytes.find('\0');
    if (end == std::string_view::npos) return std::nullopt;
    strings.emplace_back(bytes.data());
    bytes.remove_prefix(end + 1);
  }
  return std::string_view(first, bytes.data());
}

bool TakeDescriptors(std::string_view& bytes, uint32_t count, std::vector<int>& numbers) {
  if (count > kMaxPassedDescriptors) return false;
  numbers.resize(count);
  int previous = -1;
  for (int& number : numbers) {
    if (!TakeRecord(bytes, number) || number <= previous) return false;
    previous = number;
  }
  return true;
}

}  // namespace

Opening ClassifyOpening(std::string_view bytes) {
  if (!bytes.empty() && bytes[0] >= '0' && bytes[0] <= '9') return Opening::kAndroid;
  RequestHeader request;
  if (!TakeRecord(bytes, request) || request.magic != kRequestMagic) return Opening::kMalformed;
  if (request.version != kProtocolVersion) return Opening::kOtherVersion;
  if (request.kind == RequestKind::kStatus) return Opening::kStatus;
  if (request.kind == RequestKind::kStop) return Opening::kStop;
  if ((request.kind != RequestKind::kLaunch && request.kind != RequestKind::kCheck) ||
      request.body_bytes < sizeof(LaunchHeader) || request.body_bytes > kMaxRequestBytes) {
    return Opening::kMalformed;
  }
  LaunchHeader launch{};
  return TakeRecord(bytes, launch) && launch.option_count == 0 ? Opening::kPlainLaunch
                                                               : Opening::kLaunch;
}

Result<LaunchRequest> LaunchRequest::Parse(std::string_view bytes) {
  LaunchRequest launch;
  const LaunchHeader& counts = launch.header;
  RequestHeader request;
  std::vector<std::string_view> fixed;
  if (!TakeRecord(bytes, request) || request.body_bytes != bytes.size() ||
      !TakeRecord(bytes, launch.header) ||
      !TakeDescriptors(bytes, counts.descriptor_count, launch.descriptors) ||
      !TakeStrings(bytes, 2, fixed) || !TakeStrings(bytes, counts.option_count, launch.options)) {
    return Fail("the launch request is malformed");
  }
  const auto arguments = TakeStrings(bytes, counts.argument_count, launch.arguments);
  const auto variables = TakeStrings(bytes, counts.variable_count, launch.variables);
  if (!arguments || !variables || !bytes.empty()) {
    return Fail("the launch request's counts do not match its strings");
  }
  launch.only_checks = request.kind == RequestKind::kCheck;
  launch.abi = fixed[0];
  launch.directory = fixed[1];
  launch.variables.push_back(nullptr);
  launch.argument_text = *arguments;
  launch.variable_text = *variables;
  return launch;
}

}  // namespace morula
