// What a program has been seen to use: it tells a zygote what to preload, and the ahead-of-time
// compiler what to compile. Its text is Android's baseline-profile format:
//
//   Lcom/example/App;                          a class that was loaded
//   HSPLcom/example/App;->run(I)V              a method: Hot, run at Start-up, run Post start-up
//   SLcom/example/**->**(**)**                 '?', '*' and '**' are wildcards
//
// What that format cannot say is in comments that start with "#morula:".
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"

namespace morula {

inline constexpr uint8_t kUseHot = 1;
inline constexpr uint8_t kUseStartup = 2;
inline constexpr uint8_t kUsePostStartup = 4;

// Descriptors, names and signatures are modified UTF-8, as in a DEX file.
class UsageProfile {
 public:
  using Names = std::set<std::string, std::less<>>;

  // `location` names the text in error messages.
  static Result<UsageProfile> Parse(std::string_view clean_text, const std::string& location);
  static Result<UsageProfile> ReadFile(const std::string& path);
  std::string ToText() const;

  // True if a rule names the class, or could name one of its methods.
  bool HasClass(std::string_view descriptor) const;
  // The kUse bits of a method; 0 if it is not in the profile. `signature` is "(I)V".
  uint8_t FlagsOf(std::string_view descriptor, std::string_view name,
                  std::string_view signature) const;
  // The classes that are named without wildcards, in the order in which they were first seen.
  const std::vector<std::string>& classes() const { return order_; }
  bool has_wildcards() const { return !patterns_.empty(); }
  // The number of rules, with a hot method counted twice. Merging never lowers it.
  size_t weight() const { return weight_ + patterns_.size(); }

  void AddClass(std::string_view descriptor);
  // `member` is the name and the signature: "run(I)V".
  void AddMethod(std::string_view descriptor, std::string_view member, uint8_t flags);
  void Merge(const UsageProfile& other);

  // The main classes, jars or modules that were run.
  Names targets;
  // System properties that the program sets, and that a zygote therefore must not read ahead.
  Names changed_properties;
  // Jars that the program's own class loaders opened.
  Names extra_jars;
  // Its user lets a zygote run the program's static initialisers.
  bool preinit = false;

 private:
  using Members = std::map<std::string, uint8_t, std::less<>>;

  // With an empty member, it is a class rule.
  struct Pattern {
    bool operator==(const Pattern&) const = default;

    std::string descriptor;
    std::string member;
    uint8_t flags;
  };

  Members& MembersOf(std::string_view descriptor);
  void AddPattern(Pattern pattern);
  void ReadDirective(std::string_view line);
  // Gives what is wrong with the rule, or nothing.
  std::string_view ReadRule(std::string_view rule);

  std::map<std::string, Members, std::less<>> members_;
  std::vector<std::string> order_;
  std::vector<Pattern> patterns_;
  size_t weight_ = 0;
};

}  // namespace morula
