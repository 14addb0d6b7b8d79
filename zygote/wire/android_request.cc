#include "zygote/wire/android_request.h"

#include <algorithm>
#include <charconv>

namespace morula {
namespace {

using AndroidKind = AndroidRequest::Kind;

constexpr std::pair<std::string_view, AndroidKind> kAndroidCommands[] = {
    {"--query-abi-list", AndroidKind::kQueryAbiList},
    {"--get-pid", AndroidKind::kGetPid},
    {"--preload-default", AndroidKind::kPreloadDefault},
    {"--boot-completed", AndroidKind::kSetting},
    {"--usap-pool-enabled", AndroidKind::kSetting},
    {"--set-api-denylist-exemptions", AndroidKind::kSetting},
    {"--set-api-blacklist-exemptions", AndroidKind::kSetting},
    {"--hidden-api-log-sampling-rate", AndroidKind::kSetting},
    {"--hidden-api-statslog-sampling-rate", AndroidKind::kSetting},
};

// Prefixes of the options that concern only Android's storage, security labels and API levels.
constexpr std::string_view kAndroidOnlyOptions[] = {
    "--allowlisted-data-info-map", "--app-data-dir=",   "--bind-mount-",
    "--disabled-compat-changes=",  "--is-top-app",      "--enabled-compat-changes=",
    "--instruction-set=",          "--mount-external-", "--pkg-data-info-map",
    "--target-sdk-version=",       "--seinfo="};

constexpr std::string_view kUnsupportedOptions[] = {"--start-child-zygote", "--preload-app",
                                                    "--preload-package"};

constexpr uint32_t kAssertionsFlag = 4;

std::optional<uint32_t> ParseDecimal(std::string_view text) {
  uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

class AndroidArguments {
 public:
  Result<AndroidRequest> Parse(std::span<const std::string> words) {
    while (!words.empty() && request_.kind == AndroidKind::kSpawn) {
      const Result<bool> taken = request_.specialization.TakeOption(words);
      if (!taken) return Fail(taken.error());
      if (*taken) continue;
      if (std::ranges::count(kUnsupportedOptions, words[0]) != 0) {
        return Fail(words[0] + " is not supported");
      }
      const bool ends_options = words[0] == "--";
      if (!ends_options && !Accept(words[0])) break;
      words = words.subspan(1);
      if (ends_options) break;
    }
    if (request_.kind != AndroidKind::kSpawn) return request_;
    if (!is_spawn_) return Fail("a spawn request needs --runtime-args");
    if (words.empty()) return Fail("a spawn request needs a class");
    request_.java_arguments.insert(request_.java_arguments.end(), words.begin(), words.end());
    if (!request_.specialization.nice_name) request_.specialization.nice_name = package_name_;
    return request_;
  }

 private:
  bool Accept(std::string_view word) {
    const std::string_view name = word.substr(0, word.find('='));
    const std::string_view value = word.substr(std::min(name.size() + 1, word.size()));
    const auto* command =
        std::ranges::find_if(kAndroidCommands, [&](auto known) { return known.first == name; });
    if (command != std::end(kAndroidCommands)) {
      request_.kind = command->second;
    } else if (word == "--runtime-args") {
      is_spawn_ = true;
    } else if (name == "--package-name") {
      package_name_ = value;
    } else if (name == "--runtime-flags") {
      if (ParseDecimal(value).value_or(0) & kAssertionsFlag) request_.java_arguments = {"-ea"};
    } else {
      return std::ranges::any_of(kAndroidOnlyOptions,
                                 [&](auto prefix) { return word.starts_with(prefix); });
    }
    return true;
  }

  AndroidRequest request_;
  bool is_spawn_ = false;
  std::optional<std::string> package_name_;
};

}  // namespace

Result<std::optional<AndroidRequest>> AndroidRequest::Take(std::string& input) {
  std::string_view rest = std::string_view(input).substr(0, kMaxAndroidRequestBytes);
  std::optional<uint32_t> count;
  std::vector<std::string> words;
  while (!count || words.size() < *count) {
    const size_t end = rest.find('\n');
    if (end == std::string_view::npos) {
      if (input.size() >= kMaxAndroidRequestBytes) return Fail("the request is too long");
      return std::nullopt;
    }
    const std::string_view line = rest.substr(0, end);
    rest.remove_prefix(end + 1);
    if (count) {
      if (line.find('\0') != std::string_view::npos) return Fail("an argument holds a NUL");
      words.emplace_back(line);
      continue;
    }
    count = ParseDecimal(line);
    if (!count || *count == 0 || *count > kMaxAndroidArguments) return Fail("bad argument count");
  }
  input.erase(0, rest.data() - input.data());
  Result<AndroidRequest> request = AndroidArguments().Parse(words);
  if (!request) return Fail(request.error());
  return std::move(*request);
}

std::string AndroidInteger(int32_t value) {
  const uint32_t swapped = __builtin_bswap32(value);
  return {reinterpret_cast<const char*>(&swapped), sizeof swapped};
}

std::string AndroidText(std::string_view text) {
  return AndroidInteger(static_cast<int32_t>(text.size())).append(text);
}

}  // namespace morula
