// Lets a profiler or a log watch the ClassLinker work. Without an observer a phase costs one test.
#pragma once

#include <cstdint>
#include <string_view>

#include "classlinker/linker_host.h"

namespace morula {

enum class LinkPhase : uint8_t {
  // Asking a loader for a class that its table lacks, and resolving the class's supertypes.
  kLookup,
  // Turning class files into DEX.
  kTranslate,
  kLoadMembers,
  // Field layout, dispatch tables and the mirror.
  kLink,
  kVerify,
  kLinkCode,
  kInitialize,
};

class LinkObserver {
 public:
  virtual ~LinkObserver() = default;
  // Phases nest properly on each thread. `descriptor` is valid until the phase ends.
  virtual void BeginPhase(Thread*, LinkPhase, std::string_view /*descriptor*/, const ClassLoader&) {
  }
  virtual void EndPhase(Thread*) {}
  // After each FindClass probe of a class table. `found` is null for a miss.
  virtual void Probed(const ClassLoader&, const Class* /*found*/) {}
  virtual void Defined(Thread*, const Class&, const DefineOptions&) {}
};

class ScopedPhase {
 public:
  ScopedPhase(LinkObserver* observer, Thread* self, LinkPhase phase, std::string_view descriptor,
              const ClassLoader& loader)
      : observer_(observer), self_(self) {
    if (observer_) [[unlikely]]
      observer_->BeginPhase(self, phase, descriptor, loader);
  }
  ScopedPhase(LinkObserver* observer, Thread* self, LinkPhase phase, const Class& klass)
      : ScopedPhase(observer, self, phase, klass.descriptor(), *klass.loader) {}
  ~ScopedPhase() {
    if (observer_) [[unlikely]]
      observer_->EndPhase(self_);
  }
  ScopedPhase(const ScopedPhase&) = delete;
  ScopedPhase& operator=(const ScopedPhase&) = delete;

 private:
  LinkObserver* observer_;
  Thread* self_;
};

}  // namespace morula
