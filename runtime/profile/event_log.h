// What the ClassLinker did, in order. Recording only appends; class_times.h makes sense of it.
#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <memory_resource>
#include <mutex>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "classlinker/link_observer.h"
#include "runtime/tiering.h"

namespace morula {

struct LinkEvent {
  enum class Kind : uint8_t { kBegin, kEnd, kDefined };

  Kind kind;
  LinkPhase phase;
  uint32_t thread;
  int64_t time;
  // The descriptor for kBegin; the source for kDefined.
  std::string_view text;
  const ClassLoader* loader;
  const Class* klass;
  // For kDefined, the Java code that was running. Its method may be null.
  CodePosition position;
};

struct ProbeCounts {
  uint64_t hits = 0;
  uint64_t misses = 0;
};

class EventLog final : public LinkObserver {
 public:
  // `earlier`, which may be null, still hears of each new class. `on_new_class` runs off the clock.
  EventLog(LinkObserver* earlier, std::function<void()> on_new_class);

  void BeginPhase(Thread* self, LinkPhase phase, std::string_view descriptor,
                  const ClassLoader& loader) override;
  void EndPhase(Thread* self) override;
  void Probed(const ClassLoader& loader, const Class* found) override;
  void Defined(Thread* self, const Class& klass, const DefineOptions& options) override;

  // Before the first event.
  void RestartClock() { start_ = Clock::now(); }
  // Ignores whatever happens from now on, and gives the time. The rest may be read after that.
  int64_t Close();

  const std::pmr::deque<LinkEvent>& events() const { return events_; }
  const std::vector<std::string>& thread_names() const { return thread_names_; }
  ProbeCounts ProbesOf(const ClassLoader& loader) const;
  bool WasLookedUp(const Class& klass) const { return looked_up_.contains(&klass); }
  // Where the log lies, so that its pages are not counted as the program's.
  AddressRange memory() const { return memory_; }

 private:
  using Clock = std::chrono::steady_clock;

  int64_t Now() const;
  void Append(Thread* self, LinkEvent event);

  LinkObserver* const earlier_;
  const std::function<void()> on_new_class_;
  const AddressRange memory_;
  std::pmr::monotonic_buffer_resource arena_;
  // Guards what follows. No thread reaches a safepoint under it.
  std::mutex mutex_;
  bool closed_ = false;
  // It moves on by the time that does not count.
  Clock::time_point start_ = Clock::now();
  std::pmr::deque<LinkEvent> events_{&arena_};
  std::pmr::unordered_map<const ClassLoader*, ProbeCounts> probes_{&arena_};
  std::pmr::unordered_set<const Class*> looked_up_{&arena_};
  std::vector<std::string> thread_names_;
};

}  // namespace morula
