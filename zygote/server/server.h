// A frozen zygote's loop. It has one thread, and runs no Java code.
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
