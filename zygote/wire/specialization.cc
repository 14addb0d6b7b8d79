#include "zygote/wire/specialization.h"

#include <algorithm>
#include <charconv>

#include "runtime/options/text_file.h"
#include "zygote/client/spawn_option_names.h"

namespace morula {
namespace {

using Numbers = std::vector<uint64_t>;

// Decimal, or hexadecimal after "0x". -1 is the largest number, which as a limit is none.
std::optional<Numbers> ParseNumbers(std::string_view list) {
  Numbers numbers;
  if (list.empty()) return numbers;
  for (std::string_view text : Split(list, ',')) {
    uint64_t& number = numbers.emplace_back(UINT64_MAX);
    if (text == "-1") continue;
    const bool is_hex = text.starts_with("0x");
    if (is_hex) text.remove_prefix(2);
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number, is_hex ? 16 : 10);
    if (error != std::errc() || end != text.end()) return std::nullopt;
  }
  return numbers;
}

// To the kernel, an id of all ones means "leave it as it is".
bool AreIds(const Numbers& numbers) {
  return std::ranges::all_of(numbers, [](uint64_t id) { return id < UINT32_MAX; });
}

template <typename T, typename Value>
bool SetOnce(std::optional<T>& option, Value value) {
  if (option) return false;
  option = T(std::move(value));
  return true;
}

bool SetNumbers(Specialization& wish, std::string_view name, const Numbers& numbers) {
  if (name == "--rlimit") {
    if (numbers.size() != 3 || numbers[0] >= kLimitCount) return false;
    wish.limits.push_back({static_cast<int>(numbers[0]), {numbers[1], numbers[2]}});
    return true;
  }
  if (name == "--capabilities") {
    return !numbers.empty() && numbers.size() <= 2 &&
           SetOnce(wish.capabilities, Specialization::Capabilities{numbers[0], numbers.back()});
  }
  if (!AreIds(numbers)) return false;
  if (name == "--setgroups") {
    return SetOnce(wish.groups, std::vector<gid_t>(numbers.begin(), numbers.end()));
  }
  return numbers.size() == 1 && SetOnce(name == "--setuid" ? wish.uid : wish.gid, numbers[0]);
}

}  // namespace

Result<bool> Specialization::TakeOption(std::span<const std::string>& words) {
  const size_t count = words.empty() ? 0 : SpecializationWords(words[0]);
  if (count == 0) return false;
  const std::string& word = words[0];
  if (count > words.size()) return Fail(word + " needs a value");
  const std::string_view name = std::string_view(word).substr(0, word.find('='));
  const std::string value = count == 2 ? words[1] : word.substr(name.size() + 1);
  words = words.subspan(count);
  bool is_valid = false;
  if (name == "--invoke-with") {
    is_valid = SetOnce(invoke_with, value);
  } else if (name == "--nice-name") {
    is_valid = SetOnce(nice_name, value);
  } else if (const std::optional<Numbers> numbers = ParseNumbers(value)) {
    is_valid = SetNumbers(*this, name, *numbers);
  }
  if (!is_valid) return Fail(word + ": the option is malformed or repeated");
  return true;
}

Result<Specialization> Specialization::Take(std::span<const std::string>& words) {
  Specialization wish;
  while (true) {
    const Result<bool> taken = wish.TakeOption(words);
    if (!taken) return Fail(taken.error());
    if (!*taken) return wish;
  }
}

}  // namespace morula
