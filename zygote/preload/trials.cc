// An initialiser cannot be undone, so the judge stays one step behind: it forks a scout, which runs
// steps until one is a hazard, and then itself repeats the steps before that one and forks again.
#include "zygote/preload/trials.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

#include "dexfmt/mapped_file.h"
#include "runtime/options/text_file.h"
#include "zygote/os/descriptors.h"
#include "zygote/os/processes.h"

namespace morula {
namespace {

// A step that waits for a thread or for input would never end.
constexpr unsigned kStepSeconds = 20;

constexpr const char* kThrows = "throws ";
// The judge's exit status if it is short of processes or memory.
constexpr int kCannotTry = 2;

// In memory that the judge and its scouts share.
struct ScoutReport {
  size_t step;
  char deed[400];
};

class Judge {
 public:
  Judge(Thread* self, std::span<const InitStep> steps, ScoutReport& report, int output)
      : self_(self), steps_(steps), report_(report), output_(output) {}

  [[noreturn]] void Run(HazardRules rules) {
    rules.on_hazard = [this](const std::string& deed) { Stop(deed); };
    rules.may_read_ahead = [this, allows = rules.may_read_ahead](std::string_view name) {
      return allows && allows(name) && (verdict_.read_ahead.emplace(name), true);
    };
    rules.known_deed = [this](const std::string& name) -> const std::string* {
      const auto found = verdict_.refused.find(name);
      // One that threw may yet succeed where the program itself comes to it.
      return found == verdict_.refused.end() || found->second.starts_with(kThrows) ? nullptr
                                                                                   : &found->second;
    };
    WatchForHazards(self_, std::move(rules));
    for (size_t first = 0; first < steps_.size();) {
      const size_t end = Scout(first);
      if (end < steps_.size()) verdict_.refused.emplace(steps_[end].name, report_.deed);
      RunSteps(first, end);
      first = end + 1;
    }
    _exit(WriteAll(output_, verdict_.ToText()) ? 0 : 1);
  }

 private:
  // Gives the first step from `first` on that is not safe.
  size_t Scout(size_t first) {
    report_ = {first, "does not finish"};
    const pid_t judge = getpid();
    const pid_t scout = fork();
    if (scout < 0) _exit(kCannotTry);
    if (scout == 0) {
      TieToParent(judge, SIGKILL);
      RunSteps(first, steps_.size());
      _exit(0);
    }
    AwaitProcess(scout);
    return report_.step;
  }

  void RunSteps(size_t first, size_t end) {
    for (report_.step = first; report_.step < end; ++report_.step) {
      alarm(kStepSeconds);
      const InitStep& step = steps_[report_.step];
      const long channels = step.is_programs ? CountChannels() : 0;
      if (step.run(self_).threw()) {
        Stop(kThrows + self_->TakeException()->klass->Name());
      }
      if (step.is_programs && CountChannels() > channels) Stop("keeps a socket or a pipe open");
    }
    alarm(0);
  }

  // A child can open a file again, but nothing else.
  static long CountChannels() {
    return std::ranges::count_if(ListDescriptors(), [](int fd) {
      struct stat status{};
      return fstat(fd, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISCHR(status.st_mode) &&
             !S_ISDIR(status.st_mode);
    });
  }

  [[noreturn]] void Stop(std::string deed) {
    std::ranges::replace(deed, '\n', ' ');
    report_.deed[deed.copy(report_.deed, sizeof report_.deed - 1)] = 0;
    _exit(1);
  }

  Thread* const self_;
  const std::span<const InitStep> steps_;
  ScoutReport& report_;
  const int output_;
  Verdict verdict_;
};

// The trial must neither hold the zygote's sockets nor move the offsets of its files.
void DetachFromFiles(int output) {
  for (const int fd : ListDescriptors()) {
    if (fd != output && !ReopenDescriptor(fd)) SilenceDescriptors(fd, fd);
  }
  SilenceDescriptors(STDIN_FILENO, STDERR_FILENO);
}

}  // namespace

std::string Verdict::ToText() const {
  std::string text;
  for (const auto& [step, deed] : refused) text.append(step).append("\t").append(deed) += '\n';
  for (const std::string& name : read_ahead) text.append("\t").append(name) += '\n';
  return text;
}

Verdict Verdict::FromText(std::string_view text) {
  Verdict verdict;
  for (const std::string_view line : Split(text, '\n')) {
    const size_t tab = line.find('\t');
    if (tab == 0) {
      verdict.read_ahead.emplace(line.substr(1));
    } else if (tab != std::string_view::npos) {
      verdict.refused.emplace(line.substr(0, tab), line.substr(tab + 1));
    }
  }
  return verdict;
}

Result<Verdict> TryOut(Thread* self, std::span<const InitStep> steps, HazardRules rules) {
  Pipe pipe;
  const pid_t zygote = getpid();
  const pid_t judge = pipe ? fork() : -1;
  if (judge < 0) return Fail(ErrorFromErrno("cannot try out initialisers"));
  if (judge == 0) {
    TieToParent(zygote, SIGKILL);
    DetachFromFiles(pipe.writer.get());
    void* shared = mmap(nullptr, sizeof(ScoutReport), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) _exit(kCannotTry);
    Judge(self, steps, *static_cast<ScoutReport*>(shared), pipe.writer.get()).Run(std::move(rules));
  }
  pipe.writer.Close();
  const std::string text = ReadToEnd(pipe.reader.get());
  const int status = AwaitProcess(judge);
  if (status == W_EXITCODE(kCannotTry, 0)) {
    return Fail("cannot try out initialisers: out of processes or memory");
  }
  if (status != 0) return Fail("an initialiser did not do the same twice");
  return Verdict::FromText(text);
}

}  // namespace morula
