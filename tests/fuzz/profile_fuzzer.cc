// A usage profile: what is read can be matched, and is read back the same once it is written.
#include "runtime/usage/usage_profile.h"
#include "tests/fuzz/fuzz_target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using morula::UsageProfile;
  const auto profile = UsageProfile::Parse({reinterpret_cast<const char*>(data), size}, "input");
  if (!profile) return 0;
  profile->HasClass("Lcom/example/app/Main$Inner;");
  profile->FlagsOf("Lcom/example/app/Main;", "run", "(ILjava/lang/String;)V");
  const auto again = UsageProfile::Parse(profile->ToText(), "output");
  morula::Require(again.has_value(), again ? "" : again.error().message);
  morula::Require(again->weight() == profile->weight(), "the profile changed when it was written");
  return 0;
}
