#include "runtime/jdk/diagnostics/thread_dump.h"

#include <fmt/core.h>

#include <array>
#include <ctime>

#include "runtime/jdk/diagnostics/thread_snapshot.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_threads.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/members.h"

namespace morula {
namespace {

constinit JdkField thread_is_daemon{"Ljava/lang/Thread;", "daemon"};
constinit JdkField priority_of_thread{"Ljava/lang/Thread;", "priority"};

struct StatusWords {
  std::string_view activity;
  std::string_view state;
  // What it is doing with ThreadRecord::awaited.
  std::string_view wait;
};

StatusWords WordsFor(JavaStatus status) {
  switch (status) {
    case JavaStatus::kSleeping:
      return {"waiting on condition", "TIMED_WAITING (sleeping)", ""};
    case JavaStatus::kWaiting:
      return {"in Object.wait()", "WAITING (on object monitor)", "waiting on"};
    case JavaStatus::kTimedWaiting:
      return {"in Object.wait()", "TIMED_WAITING (on object monitor)", "waiting on"};
    case JavaStatus::kParked:
      return {"waiting on condition", "WAITING (parking)", "parking to wait for "};
    case JavaStatus::kTimedParked:
      return {"waiting on condition", "TIMED_WAITING (parking)", "parking to wait for "};
    case JavaStatus::kBlocked:
      return {"waiting for monitor entry", "BLOCKED (on object monitor)", "waiting to lock"};
    default:
      return {"runnable", "RUNNABLE", ""};
  }
}

std::string AddressOf(const Object* object) {
  return fmt::format("{:#018x}", reinterpret_cast<uintptr_t>(object));
}

std::string LockLine(std::string_view verb, Object* lock) {
  const bool is_class = lock->klass->object_kind == ObjectKind::kMirror;
  return fmt::format("\t- {} <{}> (a {}{})\n", verb, AddressOf(lock), lock->klass->Name(),
                     is_class ? " for " + ClassOfMirror(lock)->Name() : "");
}

std::string StackOf(Thread* self, const ThreadRecord& thread) {
  std::string text;
  const auto add_monitors = [&](int32_t depth) {
    for (const HeldMonitor& monitor : thread.monitors) {
      if (monitor.depth == depth) text += LockLine("locked", monitor.object);
    }
  };
  for (int32_t depth = 0; depth < std::ssize(thread.frames); ++depth) {
    std::string place = DescribePosition(thread.frames[depth]);
    if (const Module* module = ModuleOf(self, *thread.frames[depth].method->declaring_class)) {
      const std::string_view at = module->version.empty() ? "" : "@";
      place.insert(place.find('(') + 1, fmt::format("{}{}{}/", module->name, at, module->version));
    }
    text += fmt::format("\tat {}\n", place);
    if (depth == 0 && thread.awaited)
      text += LockLine(WordsFor(thread.status).wait, thread.awaited);
    add_monitors(depth);
  }
  add_monitors(HeldMonitor::kUnknownDepth);
  return text;
}

std::string HeadingOf(Thread* self, const ThreadRecord& thread) {
  const StatusWords words = WordsFor(thread.status);
  return fmt::format(
      "\"{}\" #{} {}prio={} os_prio=0 cpu={:.2f}ms tid={} nid={:#x} {}\n"
      "   java.lang.Thread.State: {}\n",
      ThreadName(self, thread.peer), thread.java_id,
      thread_is_daemon.Get<bool>(self, thread.peer) ? "daemon " : "",
      priority_of_thread.Get<int32_t>(self, thread.peer),
      static_cast<double>(CpuNanosOf(thread.tid, CpuClock::kUserAndSystem)) / 1e6,
      AddressOf(thread.peer), thread.tid, words.activity, words.state);
}

std::string DescribeDeadlock(Thread* self, std::span<const ThreadRecord* const> ring) {
  std::string waits;
  std::string stacks;
  for (const ThreadRecord* thread : ring) {
    const std::string name = ThreadName(self, thread->peer);
    const std::string address = AddressOf(thread->awaited);
    const std::string type = thread->awaited->klass->Name();
    waits += fmt::format(
        "\"{}\":\n  waiting {},\n  which is held by \"{}\"\n\n", name,
        thread->IsParked() ? fmt::format("for ownable synchronizer {}, (a {})", address, type)
                           : fmt::format("to lock monitor {0} (object {0}, a {1})", address, type),
        ThreadName(self, thread->awaited_owner->peer));
    stacks += fmt::format("\"{}\":\n{}", name, StackOf(self, *thread));
  }
  return fmt::format(
      "\nFound one Java-level deadlock:\n{:=<29}\n{}"
      "Java stack information for the threads listed above:\n{:=<51}\n{}",
      "", waits, "", stacks);
}

std::string LocalTime() {
  const time_t now = std::time(nullptr);
  tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%F %T", localtime_r(&now, &parts))};
}

}  // namespace

std::string DescribeThreads(Thread* self) {
  const ThreadSnapshot snapshot(self, ThreadSnapshot::Frames::kWith);
  std::string text =
      fmt::format("{}\nFull thread dump Morula 64-Bit VM ({} {} mode):\n\n", LocalTime(),
                  JdkOf(self).version, self->runtime->tiering ? "mixed" : "interpreted");
  for (const ThreadRecord& thread : snapshot.threads()) {
    text += HeadingOf(self, thread) + StackOf(self, thread) + "\n";
  }
  const auto rings = snapshot.Deadlocks(/*with_synchronizers=*/true);
  for (const auto& ring : rings) text += DescribeDeadlock(self, ring);
  if (!rings.empty()) {
    text += fmt::format("\nFound {} deadlock{}.\n\n", rings.size(), rings.size() == 1 ? "" : "s");
  }
  return text;
}

}  // namespace morula
