// Who may connect, who they may become, and the change itself.
#pragma once

#include <sys/types.h>

#include <optional>

#include "dexfmt/result.h"
#include "zygote/config.h"
#include "zygote/wire/specialization.h"

namespace morula {

// The other end of a connection, as the kernel vouches for it.
class Peer {
 public:
  // Nothing unless the zygote admits it.
  static std::optional<Peer> Admit(int connection, const ZygoteConfig& config);

  // It has the zygote's own user, and so may ask for whatever the zygote could do.
  bool is_owner() const { return is_owner_; }

  // Refuses what this peer may not ask for, and fills in the identity that it left out.
  Result<> Authorize(Specialization& wish) const;

 private:
  int connection_ = -1;
  uid_t uid_ = 0;
  gid_t gid_ = 0;
  bool is_owner_ = false;
  bool is_system_server_ = false;
};

// Applies the groups, limits, ids and capabilities, in the order in which each step still has the
// privilege that it needs. The process must have one thread. After a failure it must only exit.
Result<> Specialize(const Specialization& wish);

// Becomes a fresh process that runs the program, under the wrapper if there is one.
[[noreturn]] void ExecuteFresh(const std::string& morula, const Specialization& wish,
                               const std::vector<std::string>& java_arguments);

}  // namespace morula
