#include "runtime/profile/event_log.h"

#include <sys/mman.h>

#include <algorithm>
#include <optional>

#include "runtime/jdk/java_threads.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

// Enough for some 50,000 classes. Beyond that the log goes on in the C++ heap.
constexpr size_t kLogBytes = 64 << 20;
constexpr size_t kSmallLogBytes = 128 << 10;
constexpr size_t kHugePageBytes = 2 << 20;

thread_local std::optional<uint32_t> thread_number;
thread_local bool thread_is_named = false;

AddressRange MapLog() {
  void* memory = mmap(nullptr, kLogBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) return {};
  // Page faults are most of what recording costs. A short log still takes only small pages.
  const auto start = reinterpret_cast<uintptr_t>(memory);
  const uintptr_t huge = AlignUp(start + kSmallLogBytes, kHugePageBytes);
  madvise(reinterpret_cast<void*>(huge), start + kLogBytes - huge, MADV_HUGEPAGE);
  return {huge - kSmallLogBytes, start + kLogBytes};
}

// The frames of class loaders and Class.forName say how a class was loaded, not why.
bool IsLoadingMachinery(const Method& method) {
  for (const Class* klass = method.declaring_class; klass; klass = klass->super_class) {
    if (klass->descriptor() == "Ljava/lang/ClassLoader;") return true;
  }
  return method.declaring_class->descriptor() == "Ljava/lang/Class;" &&
         method.name().starts_with("forName");
}

CodePosition RunningCode(Thread* self) {
  StackWalk walk(self);
  const std::optional<CodePosition> top = walk.Next();
  for (std::optional<CodePosition> position = top; position; position = walk.Next()) {
    if (!IsLoadingMachinery(*position->method)) return *position;
  }
  return top.value_or(CodePosition{});
}

}  // namespace

EventLog::EventLog(LinkObserver* earlier, std::function<void()> on_new_class)
    : earlier_(earlier),
      on_new_class_(std::move(on_new_class)),
      memory_(MapLog()),
      arena_(reinterpret_cast<void*>(memory_.begin), memory_.size()) {}

int64_t EventLog::Now() const { return (Clock::now() - start_).count(); }

void EventLog::Append(Thread* self, LinkEvent event) {
  std::string name;
  if (!thread_is_named && self->peer != nullptr) {
    // First, since reading the name may come back here.
    thread_is_named = true;
    name = ThreadName(self, self->peer);
    thread_is_named = !name.empty();
  }
  const std::scoped_lock lock(mutex_);
  if (closed_) return;
  if (!thread_number) {
    thread_number = thread_names_.size();
    thread_names_.emplace_back("main");
  }
  event.thread = *thread_number;
  if (!name.empty() && event.thread != 0) thread_names_[event.thread] = std::move(name);
  if (!event.text.empty()) {
    char* copy = static_cast<char*>(arena_.allocate(event.text.size(), 1));
    event.text = {copy, std::ranges::copy(event.text, copy).out};
  }
  events_.emplace_back(event).time = Now();
}

void EventLog::BeginPhase(Thread* self, LinkPhase phase, std::string_view descriptor,
                          const ClassLoader& loader) {
  Append(self,
         {.kind = LinkEvent::Kind::kBegin, .phase = phase, .text = descriptor, .loader = &loader});
}

void EventLog::EndPhase(Thread* self) { Append(self, {.kind = LinkEvent::Kind::kEnd}); }

void EventLog::Probed(const ClassLoader& loader, const Class* found) {
  const std::scoped_lock lock(mutex_);
  if (closed_) return;
  ProbeCounts& counts = probes_[&loader];
  ++(found ? counts.hits : counts.misses);
  if (found) looked_up_.insert(found);
}

void EventLog::Defined(Thread* self, const Class& klass, const DefineOptions& options) {
  if (earlier_) earlier_->Defined(self, klass, options);
  Append(self, {.kind = LinkEvent::Kind::kDefined,
                .text = options.source,
                .klass = &klass,
                .position = RunningCode(self)});
  const std::scoped_lock lock(mutex_);
  const Clock::time_point before = Clock::now();
  on_new_class_();
  start_ += Clock::now() - before;
}

int64_t EventLog::Close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  return Now();
}

ProbeCounts EventLog::ProbesOf(const ClassLoader& loader) const {
  const auto found = probes_.find(&loader);
  return found != probes_.end() ? found->second : ProbeCounts{};
}

}  // namespace morula
