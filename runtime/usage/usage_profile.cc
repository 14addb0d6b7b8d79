#include "runtime/usage/usage_profile.h"

#include <algorithm>

#include "dexfmt/descriptors.h"
#include "dexfmt/mutf8.h"
#include "runtime/options/text_file.h"

namespace morula {
namespace {

// In the order of their bits.
constexpr std::string_view kFlagLetters = "HSP";
constexpr std::string_view kDirectivePrefix = "#morula:";
constexpr std::string_view kPreinitDirective = "preinit";
constexpr std::pair<std::string_view, UsageProfile::Names UsageProfile::*> kListDirectives[] = {
    {"target ", &UsageProfile::targets},
    {"changes-property ", &UsageProfile::changed_properties},
    {"jar ", &UsageProfile::extra_jars},
};

bool HasWildcard(std::string_view text) { return text.find_first_of("*?") != text.npos; }

// '?' is one character and '*' any number, but only '**' takes in a '/'. It keeps the set of
// places in `text` that the pattern so far can reach, so no pattern takes exponential time.
bool Matches(std::string_view pattern, std::string_view text) {
  std::vector<char> reached(text.size() + 1);
  reached[0] = true;
  for (size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] == '*') {
      const bool crosses_packages = pattern.substr(at).starts_with("**");
      for (size_t i = 0; i < text.size(); ++i) {
        if (reached[i] && (crosses_packages || text[i] != '/')) reached[i + 1] = true;
      }
      continue;
    }
    for (size_t i = text.size(); i-- > 0;) {
      reached[i + 1] = reached[i] && (pattern[at] == '?' ? text[i] != '/' : text[i] == pattern[at]);
    }
    reached[0] = false;
    if (std::ranges::find(reached, true) == reached.end()) return false;
  }
  return reached.back();
}

void AppendRule(std::string& text, uint8_t flags, std::string_view descriptor,
                std::string_view member) {
  for (size_t bit = 0; bit < kFlagLetters.size(); ++bit) {
    if (flags >> bit & 1) text += kFlagLetters[bit];
  }
  text += Mutf8ToUtf8(descriptor);
  if (!member.empty()) text.append("->").append(Mutf8ToUtf8(member));
  text += '\n';
}

// A class file allows names that one line of this format cannot hold.
bool IsWritable(std::string_view name) { return name.find_first_of("\n\r*?") == name.npos; }

}  // namespace

Result<UsageProfile> UsageProfile::Parse(std::string_view clean_text, const std::string& location) {
  UsageProfile profile;
  for (const std::string_view line : Split(clean_text, '\n')) {
    if (line.starts_with(kDirectivePrefix)) {
      profile.ReadDirective(line.substr(kDirectivePrefix.size()));
    }
  }
  // A character that is broken, or spelled in more bytes than it needs, is read as it would be
  // written. It may be a line break.
  std::string rules = Mutf8ToUtf8(Utf8ToMutf8(clean_text));
  std::ranges::replace(rules, '\r', '\n');
  for (const TextLine& line : ListEntries(rules)) {
    const std::string_view problem = profile.ReadRule(Utf8ToMutf8(line.text));
    if (problem.empty()) continue;
    return Fail(location + ":" + std::to_string(line.number) + ": " + std::string(problem));
  }
  return profile;
}

Result<UsageProfile> UsageProfile::ReadFile(const std::string& path) {
  const Result<std::string> text = ReadTextFile(path);
  if (!text) return Fail(text.error());
  return Parse(*text, path);
}

void UsageProfile::ReadDirective(std::string_view line) {
  if (line == kPreinitDirective) preinit = true;
  for (const auto& [prefix, list] : kListDirectives) {
    if (line.starts_with(prefix)) (this->*list).emplace(line.substr(prefix.size()));
  }
}

std::string_view UsageProfile::ReadRule(std::string_view rule) {
  uint8_t flags = 0;
  for (; !rule.empty() && kFlagLetters.find(rule[0]) != rule.npos; rule.remove_prefix(1)) {
    flags |= 1 << kFlagLetters.find(rule[0]);
  }
  // After a wildcard, Android's rules leave out the class's semicolon.
  const size_t arrow = std::min(rule.find(";->"), rule.find("*->"));
  std::string descriptor(arrow == rule.npos ? rule : rule.substr(0, arrow + 1));
  if (descriptor.ends_with('*')) descriptor += ';';
  if (!IsValidDescriptor(descriptor) || !IsReferenceDescriptor(descriptor)) {
    return "expected a class descriptor, such as Lcom/example/App;";
  }
  std::string_view member;
  if (arrow != rule.npos) {
    member = rule.substr(arrow + 3);
    // Android's own dumps may end in inline caches.
    member = member.substr(0, member.find('+', member.find(')')));
    const size_t open = member.find('(');
    if (open == 0 || open == member.npos ||
        (!HasWildcard(member) && !ParseMethodSignature(member.substr(open)))) {
      return "expected a method's name and signature after '->', such as run(I)V";
    }
    if (flags == 0) return "a method needs at least one of the flags H, S and P";
  }
  if (HasWildcard(descriptor) || HasWildcard(member)) {
    AddPattern({std::move(descriptor), std::string(member), flags});
  } else if (member.empty()) {
    AddClass(descriptor);
  } else {
    AddMethod(descriptor, member, flags);
  }
  return {};
}

std::string UsageProfile::ToText() const {
  std::string text;
  if (preinit) text.append(kDirectivePrefix).append(kPreinitDirective) += '\n';
  for (const auto& [prefix, list] : kListDirectives) {
    for (const std::string& name : this->*list) {
      if (name.find_first_of("\r\n") != name.npos) continue;
      text.append(kDirectivePrefix).append(prefix).append(name) += '\n';
    }
  }
  for (const std::string& descriptor : order_) {
    AppendRule(text, 0, descriptor, "");
    for (const auto& [member, flags] : members_.find(descriptor)->second) {
      AppendRule(text, flags, descriptor, member);
    }
  }
  for (const Pattern& rule : patterns_) AppendRule(text, rule.flags, rule.descriptor, rule.member);
  return text;
}

bool UsageProfile::HasClass(std::string_view descriptor) const {
  return members_.contains(descriptor) || std::ranges::any_of(patterns_, [&](const Pattern& rule) {
           return Matches(rule.descriptor, descriptor);
         });
}

uint8_t UsageProfile::FlagsOf(std::string_view descriptor, std::string_view name,
                              std::string_view signature) const {
  const std::string member = std::string(name).append(signature);
  uint8_t flags = 0;
  if (const auto owner = members_.find(descriptor); owner != members_.end()) {
    if (const auto found = owner->second.find(member); found != owner->second.end()) {
      flags = found->second;
    }
  }
  for (const Pattern& rule : patterns_) {
    if (Matches(rule.descriptor, descriptor) && Matches(rule.member, member)) flags |= rule.flags;
  }
  return flags;
}

UsageProfile::Members& UsageProfile::MembersOf(std::string_view descriptor) {
  if (const auto found = members_.find(descriptor); found != members_.end()) return found->second;
  ++weight_;
  return members_[order_.emplace_back(descriptor)];
}

void UsageProfile::AddClass(std::string_view descriptor) {
  if (IsWritable(descriptor)) MembersOf(descriptor);
}

void UsageProfile::AddMethod(std::string_view descriptor, std::string_view member, uint8_t flags) {
  if (flags == 0 || !IsWritable(descriptor) || !IsWritable(member)) return;
  uint8_t& known = MembersOf(descriptor)[std::string(member)];
  if (known == 0) ++weight_;
  if (flags & ~known & kUseHot) ++weight_;
  known |= flags;
}

void UsageProfile::AddPattern(Pattern pattern) {
  if (std::ranges::count(patterns_, pattern) == 0) patterns_.push_back(std::move(pattern));
}

void UsageProfile::Merge(const UsageProfile& other) {
  for (const std::string& descriptor : other.order_) {
    AddClass(descriptor);
    for (const auto& [member, flags] : other.members_.find(descriptor)->second) {
      AddMethod(descriptor, member, flags);
    }
  }
  for (const Pattern& pattern : other.patterns_) AddPattern(pattern);
  for (const auto& [prefix, list] : kListDirectives) {
    (this->*list).insert((other.*list).begin(), (other.*list).end());
  }
  preinit |= other.preinit;
}

}  // namespace morula
