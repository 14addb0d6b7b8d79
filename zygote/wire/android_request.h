// Android's zygote protocol: a line with a decimal count, and then that many arguments, a line
// each.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "zygote/wire/specialization.h"

namespace morula {

inline constexpr size_t kMaxAndroidRequestBytes = 32767;
inline constexpr size_t kMaxAndroidArguments = 16383;

struct AndroidRequest {
  // kSetting is a notice that means nothing outside Android, and is acknowledged.
  enum class Kind : uint8_t { kSpawn, kQueryAbiList, kGetPid, kPreloadDefault, kSetting };

  // Takes the first request from `input`. Nothing, with `input` unchanged, if it is not whole yet.
  static Result<std::optional<AndroidRequest>> Take(std::string& input);

  Kind kind = Kind::kSpawn;
  Specialization specialization;
  // The main class and its arguments, which options of `java` may precede.
  std::vector<std::string> java_arguments;
};

// Replies have big-endian integers.
std::string AndroidInteger(int32_t value);
std::string AndroidText(std::string_view text);

}  // namespace morula
