// The life of a zygote's child, from the fork to its program's main method.
//
//   pooled ── accept ──► a plain launch ─┐
//      └── anything else: to the zygote  ├─► take the caller's place ─► kStarted ─► main
//   forked for a connection ─────────────┘          └─ cannot: kRefused, and the client runs cold
//   forked for Android's request ─► specialise ─► main, or else a fresh process
//
// Nothing of the program runs, and none of its input is read, until the client has been sent
// kStarted. So a client that has not seen that reply may always run the program itself.
#pragma once

#include <csignal>
#include <vector>

#include "zygote/child/adopt_options.h"
#include "zygote/child/heritage.h"
#include "zygote/child/identity.h"
#include "zygote/child/report.h"
#include "zygote/os/unique_fd.h"

namespace morula {

// Asks a pooled child to exit unless it has a launch. By default it is ignored, so it does a
// program no harm if it comes late.
inline constexpr int kDismissSignal = SIGURG;

class Child {
 public:
  // In the forked process, with the zygote's signals still blocked. It closes the zygote's
  // descriptors, except `reports` and `kept`.
  Child(const Heritage& heritage, int reports, int kept, bool is_sample);

  [[noreturn]] void WaitInPool(pid_t zygote, int listener);
  [[noreturn]] void ServeConnection(UniqueFd connection, const Peer& peer);
  [[noreturn]] void Spawn(const Specialization& wish, const Words& java_arguments, bool is_owners);

 private:
  // Gives no connection if this child is not the one to serve it.
  UniqueFd AcceptPlainLaunch(int listener);
  [[noreturn]] void ServeLaunch(UniqueFd connection, const Peer& peer);
  void Report(ChildReport::Kind kind, int connection = -1) const;
  void Check(MaybeRefusal refusal) const;
  void EnterDirectory(const std::string& directory) const;
  // Tells the client that the program runs, and so may no longer refuse.
  void Commit();
  // Only the first call acts. For another user it comes before any path of the request is used.
  // For the owner it comes last, so that the new user need not be able to read what is preloaded.
  void SpecializeOrExit(const Specialization& wish);
  // Returns only if this virtual machine cannot run the program.
  Refusal TryProgram(const Specialization& wish, const Words& java_arguments,
                     const std::string& directory, const LaunchHeader& caller);

  const Heritage& heritage_;
  const pid_t pid_;
  bool is_sample_;
  UniqueFd reports_;
  UniqueFd connection_;
  bool only_checks_ = false;
  bool is_specialized_ = false;
};

}  // namespace morula
