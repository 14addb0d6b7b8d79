// Ways to keep an object alive from outside the heap and the stacks.
#pragma once

#include <cstddef>

#include "runtime/threads/thread.h"

namespace morula {

// Keeps `object` alive as long as `owner`: for constants that metadata or compiled code embeds.
// With the boot loader, that is for ever.
void KeepAlive(Thread* self, ClassLoader& owner, Object* object);

// A slot that is a root until it is deleted. The collector clears a weak one when its object dies.
Object** NewGlobalRoot(Thread* self, Object* object);
Object** NewWeakRoot(Thread* self, Object* object);
void DeleteGlobalRoot(Thread* self, Object** root);
void DeleteWeakRoot(Thread* self, Object** root);

// Keeps objects alive until the end of the scope.
class LocalRoots {
 public:
  explicit LocalRoots(Thread* self) : self_(self), start_(self->local_roots.size()) {}
  ~LocalRoots() { self_->local_roots.resize(start_); }
  LocalRoots(const LocalRoots&) = delete;
  LocalRoots& operator=(const LocalRoots&) = delete;

  template <typename T>
  T* Add(T* object) {
    self_->local_roots.push_back(object);
    return object;
  }

 private:
  Thread* self_;
  size_t start_;
};

}  // namespace morula
