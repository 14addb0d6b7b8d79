// Sleeping on a word of memory, which is what every blocking operation here comes down to.
#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdint>
#include <ctime>

namespace morula {

// When a wait gives up. The default is never.
class Deadline {
 public:
  Deadline() = default;

  static Deadline AfterNanos(int64_t nanos) {
    return After(nanos / kNanosPerSecond, nanos % kNanosPerSecond);
  }
  static Deadline AfterMillis(int64_t millis) {
    return After(millis / 1000, millis % 1000 * kNanosPerMilli);
  }
  // Follows changes of the wall clock.
  static Deadline AtEpochMillis(int64_t millis) {
    return {{millis / 1000, millis % 1000 * kNanosPerMilli}, FUTEX_CLOCK_REALTIME};
  }

  const timespec* time() const { return time_.tv_sec < 0 ? nullptr : &time_; }
  int clock_flag() const { return clock_flag_; }

 private:
  static constexpr int64_t kNanosPerMilli = 1'000'000;
  static constexpr int64_t kNanosPerSecond = 1'000'000'000;

  Deadline(timespec time, int clock_flag) : time_(time), clock_flag_(clock_flag) {}

  static Deadline After(int64_t seconds, int64_t nanos) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    nanos += now.tv_nsec;
    return {{now.tv_sec + seconds + nanos / kNanosPerSecond, nanos % kNanosPerSecond}, 0};
  }

  timespec time_{-1, 0};
  int clock_flag_ = 0;
};

// Sleeps if `word` is still `expected`, and may wake for no reason. False if the deadline passed.
inline bool FutexWait(std::atomic<uint32_t>& word, uint32_t expected,
                      const Deadline& deadline = {}) {
  const int saved_errno = errno;
  const bool timed_out =
      syscall(SYS_futex, &word, FUTEX_WAIT_BITSET_PRIVATE | deadline.clock_flag(), expected,
              deadline.time(), nullptr, FUTEX_BITSET_MATCH_ANY) != 0 &&
      errno == ETIMEDOUT;
  errno = saved_errno;
  return !timed_out;
}

// A signal handler may call it.
inline void FutexWake(std::atomic<uint32_t>& word, int count = INT_MAX) {
  syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, count);
}

}  // namespace morula
