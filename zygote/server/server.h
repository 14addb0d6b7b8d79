// A frozen zygote's loop. It has one thread, and runs no Java code.
//
// Pooled children accept the connections. While there is none, the zygote does: a request that
// stayed in the queue would keep its caller's pipes open, even after the program had run cold.
#pragma once

#include "zygote/server/children.h"
#include "zygote/server/connections.h"
#include "zygote/server/listener.h"
#include "zygote/server/renewal.h"

namespace morula {

class Server {
 public:
  // `preloaded` has the figures about classes and code.
  Server(const Heritage& heritage, Listener& listener, const ZygoteStatus::Figures& preloaded);

  // Forks the system server and the pool.
  void Start();
  [[noreturn]] void Run();

 private:
  // How the descriptors that the zygote may still open are shared out.
  struct Budget {
    size_t connections;
    size_t launches;
  };

  static Budget ShareOutDescriptors(const ProcessContext& context);
  void ReadSignals();
  void NoteOutdated();
  void NoteDeath(pid_t pid, int status);
  // Ends the zygote if nobody wants or can reach it. Gives when to look again.
  Clock::time_point CheckPurpose();
  void Retire();
  // Running children go on, and report to their clients themselves.
  [[noreturn]] void Stop(int status);
  ZygoteStatus Status() const;

  const Heritage& heritage_;
  Listener& listener_;
  const ZygoteStatus::Figures preloaded_;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point next_check_ = start_;
  const Budget budget_ = ShareOutDescriptors(heritage_.context);
  UniqueFd signals_;
  Renewal renewal_;
  Children children_;
  Connections connections_;
  pid_t system_server_ = 0;
  // A successor has the socket, and this zygote only waits for its children.
  bool is_retired_ = false;
  bool is_stopping_ = false;
};

}  // namespace morula
