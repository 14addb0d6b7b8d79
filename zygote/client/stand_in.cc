#include "zygote/client/stand_in.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>

#include "zygote/client/fixed_text.h"
#include "zygote/client/raw_syscall.h"

namespace morula {
namespace {

// A short program is over before the client wakes for the first time.
constexpr int kFirstWaitMillis = 10;
// A zygote that has not started the program by then counts as dead.
constexpr int kStartTimeoutMillis = 5000;
// How long a program that handles Ctrl-Z gets to put its terminal in order.
constexpr int kStopHandlerMillis = 100;
constexpr int kReapTimeoutMillis = 200;

constexpr uint64_t BitOf(int signal) { return uint64_t{1} << (signal - 1); }

// Lets the signal take its default action on this process.
void Suffer(int signal) {
  const uint64_t default_action[4] = {};
  Syscall(SYS_rt_sigaction, signal, default_action, nullptr, sizeof(uint64_t));
  Syscall(SYS_kill, Syscall(SYS_getpid), signal);
  SetSignalMask(~BitOf(signal));
  SetSignalMask(kAllSignals);
}

[[noreturn]] void DieOf(int signal) {
  // The program has dumped whatever core there is to dump.
  const ResourceLimit none{};
  Syscall(SYS_setrlimit, RLIMIT_CORE, &none);
  Suffer(signal);
  RawExit(128 + signal);
}

// Whether a mask in /proc/PID/status, such as "SigCgt", has the signal.
bool StatusHasSignal(int pid, std::string_view mask_name, int signal) {
  FixedText<40> path;
  (path << "/proc/").AppendNumber(pid) << "/status";
  char buffer[8192];
  const long fd = Syscall(SYS_open, path.c_str(), O_RDONLY | O_CLOEXEC);
  const long size = Syscall(SYS_read, fd, buffer, sizeof buffer);
  Syscall(SYS_close, fd);
  for (std::string_view rest(buffer, size > 0 ? size : 0); !rest.empty();) {
    const std::string_view line = TakePiece(rest, '\n');
    if (!line.starts_with(mask_name)) continue;
    const char digit = line[line.size() - 1 - (signal - 1) / 4];
    return ((digit >= 'a' ? digit - 'a' + 10 : digit - '0') >> ((signal - 1) % 4)) & 1;
  }
  return false;
}

class StandIn {
 public:
  StandIn(int connection, const ProcessContext& context)
      : connection_(connection), context_(context) {}

  Refusal Run(std::span<const int32_t> passed_descriptors) {
    Await(POLLRDHUP, kFirstWaitMillis);
    if (!ReadReplies() || pid_ == 0) AwaitStart();
    if (pid_ == 0) return refusal_;

    // When the program closes a pipe, its other end must see that.
    for (const int32_t fd : passed_descriptors) Syscall(SYS_close, fd);
    pid_fd_ = static_cast<int>(Syscall(SYS_pidfd_open, pid_, 0));
    const uint64_t forwarded = ~BitOf(SIGCHLD);
    signal_fd_ = static_cast<int>(Syscall(SYS_signalfd4, -1, &forwarded, sizeof forwarded, 0));
    while (ReadReplies()) Await(POLLRDHUP, -1);
    EndWithoutReply();
  }

 private:
  void Await(short events, int millis, int fd = -1) {
    pollfd waits[] = {{fd >= 0 ? fd : connection_, events, 0}, {signal_fd_, POLLIN, 0}};
    Syscall(SYS_poll, waits, 2, millis);
    if (waits[1].revents != 0) ForwardSignal();
    ready_ = waits[0].revents;
  }

  // False at the end of the stream. An exit takes effect only then: the child ends the stream at
  // once, unless the death of its threads has still something to release.
  bool ReadReplies() {
    Reply replies[4];
    long size = 0;
    while ((size = Syscall(SYS_read, connection_, replies, sizeof replies)) > 0) {
      for (const Reply& reply : std::span(replies, size / sizeof(Reply))) Note(reply);
      if (ready_ & POLLRDHUP) break;
    }
    if (size == -EAGAIN) return true;
    if (end_.kind == ReplyKind::kExited) RawExit(end_.value);
    if (end_.kind == ReplyKind::kKilled) DieOf(end_.value);
    return false;
  }

  void Note(const Reply& reply) {
    if (reply.kind == ReplyKind::kRefused) {
      refusal_ = static_cast<Refusal>(reply.value);
    } else if (reply.kind == ReplyKind::kStarted) {
      pid_ = reply.value;
    } else if (pid_ != 0 && end_.kind == ReplyKind{}) {
      end_ = reply;
    }
  }

  void AwaitStart() {
    if (pid_ != 0 || refusal_ != Refusal{}) return;
    Await(POLLIN, kStartTimeoutMillis);
    // From now on the child cannot send kStarted, and so will not run the program.
    if (ready_ == 0) Syscall(SYS_shutdown, connection_, SHUT_RD);
    ReadReplies();
  }

  void ForwardSignal() {
    signalfd_siginfo info{};
    if (Syscall(SYS_read, signal_fd_, &info, sizeof info) != sizeof info) return;
    const int signal = static_cast<int>(info.ssi_signo);
    if (signal == SIGTSTP || signal == SIGTTIN || signal == SIGTTOU) return StopTogether(signal);
    // A terminal signals a whole process group, the program's subprocesses included.
    Syscall(SYS_kill, info.ssi_code == SI_KERNEL && signal != SIGALRM ? -pid_ : pid_, signal);
    if (signal != SIGCONT && signal != SIGWINCH) last_signal_ = signal;
  }

  // The child leads a session of its own, in which only SIGSTOP stops a process.
  void StopTogether(int signal) {
    if ((context_.ignored_signals | context_.blocked_signals) & BitOf(signal)) return;
    if (StatusHasSignal(pid_, "SigIgn", signal)) return;
    if (StatusHasSignal(pid_, "SigCgt", signal)) {
      Syscall(SYS_kill, pid_, signal);
      Syscall(SYS_poll, nullptr, 0, kStopHandlerMillis);
    }
    Syscall(SYS_kill, -pid_, SIGSTOP);
    Suffer(signal);
    const uint64_t resume = BitOf(SIGCONT);
    const timespec now{};
    Syscall(SYS_rt_sigtimedwait, &resume, nullptr, &now, sizeof resume);
    Syscall(SYS_kill, -pid_, SIGCONT);
  }

  // The child has died, and its zygote before it. Since Linux 6.15 a pidfd still tells how.
  [[noreturn]] void EndWithoutReply() {
    for (ready_ = 0; pid_fd_ >= 0 && ready_ == 0;) Await(POLLIN, -1, pid_fd_);
    if (pid_fd_ >= 0) Await(POLLHUP, kReapTimeoutMillis, pid_fd_);
    constexpr uint64_t kExitInfo = 8;
    struct {
      uint64_t mask = kExitInfo;
      uint32_t other_fields[13] = {};
      int32_t status = 0;
    } info;
    if (Syscall(SYS_ioctl, pid_fd_, _IOWR(0xff, 11, decltype(info)), &info) != 0 ||
        (info.mask & kExitInfo) == 0) {
      DieOf(last_signal_);
    }
    if (WIFSIGNALED(info.status)) DieOf(WTERMSIG(info.status));
    RawExit(WEXITSTATUS(info.status));
  }

  const int connection_;
  const ProcessContext& context_;
  int pid_ = 0;
  int pid_fd_ = -1;
  int signal_fd_ = -1;
  short ready_ = 0;
  int last_signal_ = SIGKILL;
  Refusal refusal_{};
  Reply end_{};
};

}  // namespace

void SetSignalMask(uint64_t blocked) {
  Syscall(SYS_rt_sigprocmask, SIG_SETMASK, &blocked, nullptr, sizeof blocked);
}

Refusal StandInForProgram(int connection, std::span<const int32_t> passed_descriptors,
                          const ProcessContext& context) {
  return StandIn(connection, context).Run(passed_descriptors);
}

}  // namespace morula
