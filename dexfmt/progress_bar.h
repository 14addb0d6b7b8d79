// Shows how far long work has come, on standard error if that is a terminal.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <cstddef>
#include <cstdio>
#include <string>

namespace morula {

class ProgressBar {
 public:
  // Until this is called no bar shows, as in a program that merely links these libraries.
  static void Enable() { is_enabled_ = true; }

  // `unit` is what is counted: "methods".
  explicit ProgressBar(std::string unit) : unit_(std::move(unit)) {}
  ~ProgressBar() { Clear(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void Show(size_t done, size_t total) {
    if (!is_terminal_ || total == 0) return;
    const size_t filled = kWidth * done / total;
    fmt::print(stderr, "\r[{}{}] {} of {} {}", std::string(filled, '#'),
               std::string(kWidth - filled, '.'), done, total, unit_);
    is_shown_ = true;
  }

  void Clear() {
    if (is_shown_) std::fputs("\r\033[K", stderr);
    is_shown_ = false;
  }

 private:
  static constexpr size_t kWidth = 30;

  static inline bool is_enabled_ = false;

  const std::string unit_;
  const bool is_terminal_ = is_enabled_ && isatty(STDERR_FILENO) != 0;
  bool is_shown_ = false;
};

}  // namespace morula
