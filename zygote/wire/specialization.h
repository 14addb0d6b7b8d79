// What a request may ask of its process before the program starts, spelled as Android spells it.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "dexfmt/result.h"
#include "zygote/protocol.h"

namespace morula {

struct Specialization {
  struct Limit {
    int resource;
    ResourceLimit value;
  };
  struct Capabilities {
    uint64_t permitted;
    uint64_t effective;
  };

  // Takes one option from the front of `words`. False if the first word is no such option.
  Result<bool> TakeOption(std::span<const std::string>& words);
  // Takes options for as long as there are any.
  static Result<Specialization> Take(std::span<const std::string>& words);

  std::optional<std::string> nice_name;
  // A shell command that gets the command line of a fresh process appended.
  std::optional<std::string> invoke_with;
  std::vector<Limit> limits;
  std::optional<uid_t> uid;
  std::optional<gid_t> gid;
  std::optional<std::vector<gid_t>> groups;
  std::optional<Capabilities> capabilities;
};

}  // namespace morula
