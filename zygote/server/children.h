// The processes that a zygote has forked: the pool, and those that run programs.
#pragma once

#include <sys/types.h>

#include <functional>
#include <map>

#include "zygote/child/child.h"

namespace morula {

class Children {
 public:
  // What a reading of the reports or a death calls for.
  struct Events {
    std::function<void(UniqueFd connection)> on_connection;
    std::function<void()> on_outdated;
    // A run may have added to the profile.
    std::function<void()> on_usage;
    std::function<void(pid_t pid, int status)> on_death;
  };

  // It holds a descriptor for each launch, and takes no more than `max_launches` at once.
  Children(const Heritage& heritage, size_t max_launches, Events events);

  // Readable when ReadReports has work.
  int reports() const { return reports_.get(); }
  void ReadReports();
  // Collects the dead, and tells their clients how they ended.
  void Reap();

  // Forks pooled children, which accept from `listener`, if it is time to. Gives when to call
  // again.
  Clock::time_point FillPool(int listener);
  void DismissPool();
  // Waits until each dismissed child has exited or taken a launch.
  void AwaitDismissed();

  // Takes the connection, unless it has no process or descriptor for it.
  bool ForkForLaunch(UniqueFd& connection, const Peer& peer);
  // Gives the pid, or -1. `is_owners` says that the zygote's own user asks for it.
  pid_t Spawn(const Specialization& wish, const Words& java_arguments, bool is_owners);

  size_t pooled() const { return Count(Role::kPooled); }
  size_t running() const { return Count(Role::kRunning); }
  bool empty() const { return children_.empty(); }
  uint64_t launches() const { return launches_; }
  uint64_t refusals() const { return refusals_; }
  Clock::time_point last_use() const { return last_use_; }

 private:
  enum class Role : uint8_t { kPooled, kDismissed, kRunning };

  struct Record {
    Role role = Role::kPooled;
    bool is_sample = false;
    Clock::time_point start;
    UniqueFd connection;
  };

  size_t Count(Role role) const;
  bool HasRoomForLaunch() const;
  // `live` does not return. `kept` is the descriptor that it needs.
  pid_t Fork(int kept, const std::function<void(Child&)>& live);
  void BeginRun(pid_t pid, UniqueFd connection);
  void Bury(pid_t pid, int status);

  const Heritage& heritage_;
  const size_t max_launches_;
  const Events events_;
  UniqueFd reports_;
  UniqueFd childrens_end_;
  std::map<pid_t, Record> children_;
  uint64_t forks_ = 0;
  uint64_t launches_ = 0;
  uint64_t refusals_ = 0;
  Clock::time_point last_use_ = Clock::now();
  // The pool is not filled before these: after a failure, and while it still has a child.
  Clock::time_point retry_time_;
  Clock::time_point top_up_time_;
};

}  // namespace morula
