// Replaces an automatic zygote with a better one, without a moment in which the socket has none.
//
//   idle ── runs have reported ──► compiling ── there was news ──► preloading ──► the successor has
//     └──────────── the zygote's files have changed ──────────────────┘           the socket
#pragma once

#include <string_view>

#include "zygote/child/heritage.h"
#include "zygote/server/listener.h"

namespace morula {

class Renewal {
 public:
  Renewal(const Heritage& heritage, const Listener& listener);

  void NoteUsage();
  void NoteOutdated();
  void NoteDeath(pid_t pid, int status);
  // Starts what is due, and gives when to call again.
  Clock::time_point Advance();
  void Cancel();

  // Readable when the successor is ready or has failed; -1 if there is none.
  int successor_pipe() const { return successor_pipe_.get(); }
  // Reads that pipe. True if this zygote is to retire.
  bool HasSuccessorTakenOver();
  // True if only a new start can help.
  bool has_given_up() const { return is_outdated_ && failures_ >= kMaxFailures; }

  bool is_busy() const { return compiler_ > 0 || successor_pipe_; }
  std::string_view Describe() const;

 private:
  static constexpr unsigned kMaxFailures = 3;

  void StartCompiler();
  // False if there is no process or descriptor for it.
  bool StartSuccessor();
  // `passed` become its descriptors from 3 on.
  pid_t Start(Words command, std::vector<int> passed) const;

  const Heritage& heritage_;
  const Listener& listener_;
  bool has_news_ = false;
  bool is_outdated_ = false;
  bool wants_successor_ = false;
  unsigned failures_ = 0;
  unsigned rounds_ = 0;
  Clock::time_point due_;
  Clock::time_point retry_time_;
  pid_t compiler_ = 0;
  pid_t successor_ = 0;
  UniqueFd successor_pipe_;
};

}  // namespace morula
