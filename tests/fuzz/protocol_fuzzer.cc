// What a peer sends to a zygote, in Android's protocol or ours, and what a zygote answers.
#include <cstring>
#include <string_view>

#include "tests/fuzz/fuzz_target.h"
#include "zygote/wire/android_request.h"
#include "zygote/wire/launch_request.h"
#include "zygote/wire/status.h"

namespace morula {
namespace {

// The number of requests up to the first that is refused, when the bytes arrive in such pieces.
size_t CountAndroidRequests(std::string_view bytes, size_t piece) {
  std::string input;
  size_t count = 0;
  for (size_t at = 0; at < bytes.size(); at += piece) {
    input += bytes.substr(at, piece);
    while (true) {
      const auto request = AndroidRequest::Take(input);
      if (!request) return count;
      if (!*request) break;
      ++count;
    }
    Require(input.size() < kMaxAndroidRequestBytes, "an unfinished request grows without bound");
  }
  return count;
}

void ReadLaunch(std::string bytes) {
  // Otherwise few mutations would get past the length.
  if (bytes.size() >= sizeof(RequestHeader)) {
    const auto body_bytes = static_cast<uint32_t>(bytes.size() - sizeof(RequestHeader));
    std::memcpy(&bytes[offsetof(RequestHeader, body_bytes)], &body_bytes, sizeof body_bytes);
  }
  const Result<LaunchRequest> request = LaunchRequest::Parse(bytes);
  if (!request) return;
  size_t variable_bytes = 0;
  for (const char* variable : request->variables) {
    if (variable) variable_bytes += std::strlen(variable) + 1;
  }
  Require(variable_bytes == request->variable_text.size(), "the variables overrun their text");
  Require(ClassifyOpening(bytes) != Opening::kPlainLaunch || request->options.empty(),
          "a plain launch has options");
  std::span<const std::string> options = request->options;
  (void)Specialization::Take(options);
}

void FuzzProtocol(std::string_view bytes) {
  Require(CountAndroidRequests(bytes, bytes.size()) ==
              CountAndroidRequests(bytes, 1 + (bytes.size() / 7)),
          "the requests depend on how their bytes arrive");
  ReadLaunch(std::string(bytes));
  const std::optional<ZygoteStatus> status = ZygoteStatus::Decode(bytes);
  Require(!status || status->Encode() == bytes, "a status changed when it was written");
}

}  // namespace
}  // namespace morula

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  morula::FuzzProtocol({reinterpret_cast<const char*>(data), size});
  return 0;
}
