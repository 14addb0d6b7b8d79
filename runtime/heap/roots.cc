#include "runtime/heap/roots.h"

#include "runtime/heap/heap_parts.h"

namespace morula {
namespace {

Object** AddRoot(HeapParts& parts, RootTable HeapParts::* table, Object* object) {
  const std::scoped_lock lock(parts.mutex);
  return (parts.*table).Add(object);
}

void RemoveRoot(HeapParts& parts, RootTable HeapParts::* table, Object** root) {
  const std::scoped_lock lock(parts.mutex);
  (parts.*table).Remove(root);
}

}  // namespace

void KeepAlive(Thread* self, ClassLoader& owner, Object* object) {
  HeapParts& parts = PartsOf(self);
  if (object == nullptr || parts.space.frozen().Contains(object)) return;
  const std::scoped_lock lock(parts.mutex);
  if (owner.IsPermanent()) return parts.kept.push_back(object);
  if (owner.kept_objects.empty()) {
    parts.mortal_loaders.push_back(&owner);
    parts.mortal_weight += HeapParts::kLoaderWeight;
  }
  owner.kept_objects.push_back(object);
  parts.young_kept.push_back(object);
  ++parts.mortal_weight;
}

Object** NewGlobalRoot(Thread* self, Object* object) {
  return AddRoot(PartsOf(self), &HeapParts::global_roots, object);
}

Object** NewWeakRoot(Thread* self, Object* object) {
  return AddRoot(PartsOf(self), &HeapParts::weak_roots, object);
}

void DeleteGlobalRoot(Thread* self, Object** root) {
  RemoveRoot(PartsOf(self), &HeapParts::global_roots, root);
}

void DeleteWeakRoot(Thread* self, Object** root) {
  RemoveRoot(PartsOf(self), &HeapParts::weak_roots, root);
}

}  // namespace morula
