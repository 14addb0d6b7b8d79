#include "zygote/server/renewal.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <numeric>

#include "zygote/learning/improve.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

using namespace std::chrono_literals;

// Each round waits twice as long as the one before, up to about 17 minutes.
constexpr auto kFirstRoundDelay = 500ms;
constexpr unsigned kMostDoublings = 11;
// After a want of processes or descriptors, which is no fault of the successor's.
constexpr auto kRetryDelay = 1s;

}  // namespace

Renewal::Renewal(const Heritage& heritage, const Listener& listener)
    : heritage_(heritage), listener_(listener) {
  // Its predecessor has left the compiling to it. A bound keeps code that never loads from looping.
  constexpr unsigned kEagerGenerations = 4;
  const unsigned generation = heritage.config.generation;
  if (generation != 0 && generation < kEagerGenerations) NoteUsage();
}

void Renewal::NoteUsage() {
  if (!heritage_.learns || has_news_) return;
  has_news_ = true;
  due_ = Clock::now() + kFirstRoundDelay * (1 << std::min(rounds_, kMostDoublings));
}

void Renewal::NoteOutdated() {
  if (is_outdated_) return;
  is_outdated_ = wants_successor_ = true;
  if (compiler_ > 0) kill(compiler_, SIGKILL);
}

void Renewal::NoteDeath(pid_t pid, int status) {
  if (pid == successor_) successor_ = 0;
  if (pid != compiler_) return;
  compiler_ = 0;
  if (status == 0) wants_successor_ = true;
}

Clock::time_point Renewal::Advance() {
  if (is_busy() || failures_ >= kMaxFailures) return Clock::time_point::max();
  if (wants_successor_) {
    if (Clock::now() < retry_time_) return retry_time_;
    if (!StartSuccessor()) return retry_time_ = Clock::now() + kRetryDelay;
  } else if (has_news_) {
    if (Clock::now() < due_) return due_;
    StartCompiler();
  }
  return Clock::time_point::max();
}

pid_t Renewal::Start(Words command, std::vector<int> passed) const {
  const Words& arguments = heritage_.config.java_arguments;
  command.insert(command.begin(), {heritage_.morula, "zygote"});
  command.emplace_back("--");
  command.insert(command.end(), arguments.begin(), arguments.end());
  const pid_t zygote = getpid();
  const pid_t pid = fork();
  if (pid != 0) return pid;
  TieToParent(zygote, SIGKILL);
  setsid();
  CloseDescriptors(kReadyDescriptor, passed);
  std::vector<int> numbers(passed.size());
  std::iota(numbers.begin(), numbers.end(), kReadyDescriptor);
  if (chdir(heritage_.directory.c_str()) != 0 || !RenumberDescriptors(passed, numbers)) _exit(1);
  ResetSignals();
  Execute(command);
}

void Renewal::StartCompiler() {
  has_news_ = false;
  ++rounds_;
  Words command{"improve", fmt::format("--preloaded-weight={}", heritage_.profile_weight)};
  if (HasProgramCode(heritage_.self)) command.emplace_back("--has-code");
  compiler_ = Start(std::move(command), {});
}

bool Renewal::StartSuccessor() {
  const ZygoteConfig& config = heritage_.config;
  Pipe pipe;
  if (!pipe) return false;
  const UniqueFd writer = MoveDescriptor(std::move(pipe.writer), kFirstZygoteDescriptor);
  successor_ = Start({"serve", "--automatic", "--report-ready", "--socket", listener_.path(),
                      fmt::format("--generation={}", config.generation + 1),
                      fmt::format("--pool={}", config.pool_size),
                      fmt::format("--idle-timeout={}", config.idle_seconds)},
                     {writer.get(), listener_.socket(), listener_.lock()});
  if (successor_ < 0) return false;
  successor_pipe_ = std::move(pipe.reader);
  return true;
}

bool Renewal::HasSuccessorTakenOver() {
  char ready = 0;
  const bool has_taken_over = read(successor_pipe_.get(), &ready, 1) == 1;
  successor_pipe_.Close();
  successor_ = 0;
  failures_ = has_taken_over ? 0 : failures_ + 1;
  return has_taken_over;
}

void Renewal::Cancel() {
  for (const pid_t pid : {compiler_, successor_}) {
    if (pid > 0 && kill(pid, SIGKILL) == 0) AwaitProcess(pid);
  }
  compiler_ = successor_ = 0;
  successor_pipe_.Close();
}

std::string_view Renewal::Describe() const {
  if (successor_pipe_) return "preloading";
  if (compiler_ > 0) return "compiling";
  if (has_news_) return "waiting";
  return heritage_.learns ? "idle" : "off";
}

}  // namespace morula
