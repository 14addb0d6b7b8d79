#include "runtime/heap/marker.h"

#include <utility>

namespace morula {

Marker::Marker(Space& space, Collection kind)
    : space_(space), kind_(kind), marks_(space.marks()), top_(space.mark_stack()) {}

void Marker::MarkField(Object* holder, uint32_t offset) {
  Object* target = holder->GetRef(offset);
  if (target == nullptr || IsAlive(target)) return;
  if (!IsReferenceKind(holder->klass->object_kind) || !Discover(holder, offset)) Mark(target);
}

bool Marker::Discover(Object* reference, uint32_t offset) {
  if (layout_ == nullptr) layout_ = &ReferenceLayoutOf(*reference->klass);
  if (offset != layout_->referent) return false;
  switch (reference->klass->object_kind) {
    case ObjectKind::kFinalReference:
      // It already awaits its finalizer.
      if (reference->GetRef(layout_->next) != nullptr) return false;
      final_.push_back(reference);
      return true;
    case ObjectKind::kPhantomReference:
      phantom_.push_back(reference);
      return true;
    case ObjectKind::kSoftReference:
      if (kind_ != Collection::kLastResort) return false;
      [[fallthrough]];
    default:
      weak_.push_back(reference);
      return true;
  }
}

void Marker::ScanUnusual(Object* object) {
  for (const uint32_t offset : object->klass->reference_offsets()) MarkField(object, offset);
  for (const Ref target : TrailingReferences(object)) Mark(target);
}

void Marker::Drain() {
  const auto mark_if_alive = [this](const ClassLoader* loader) {
    if (!loader->IsPermanent() && !IsAlive(loader->peer())) return false;
    for (Object* object : loader->kept_objects) Mark(object);
    return true;
  };
  do {
    ScanMarked();
  } while (std::erase_if(unreached_loaders_, mark_if_alive) != 0);
}

void Marker::ScanMarked() {
  // Objects wait in a short queue between the stack and their scan, while the cache fetches them.
  constexpr size_t kQueueSize = 8;
  Object* queue[kQueueSize];
  size_t entered = 0;
  size_t left = 0;
  const MarkBitmap marks = marks_;
  const LineBitmap lines = space_.lines();
  const Ref* const bottom = space_.mark_stack();
  Ref* top = top_;
  const auto mark = [&](Ref target) {
    if (target.bits() != 0 && marks.TrySet(AddressOf(target.get()))) *top++ = target;
  };

  while (true) {
    while (top != bottom && entered - left < kQueueSize) {
      Object* next = *--top;
      __builtin_prefetch(next);
      queue[entered++ % kQueueSize] = next;
    }
    if (entered == left) break;
    Object* object = queue[left++ % kQueueSize];
    const Class* klass = object->klass;
    const uintptr_t address = AddressOf(object);
    if (klass->traits & kTraitUnloadable) [[unlikely]]
      mark(klass->mirror);
    if (klass->object_kind == ObjectKind::kPlain) [[likely]] {
      lines.Set({address, address + klass->instance_size});
      for (const uint32_t offset : klass->reference_offsets()) mark(*object->At<Ref>(offset));
      continue;
    }
    lines.Set({address, address + SizeOf(object)});
    if (klass->object_kind == ObjectKind::kReferenceArray) {
      for (const Ref target : static_cast<Array*>(object)->elements<Ref>()) mark(target);
    } else if (klass->object_kind != ObjectKind::kPrimitiveArray) {
      top_ = top;
      ScanUnusual(object);
      top = top_;
    }
  }
  top_ = top;
}

// A reference may be listed twice, if a card led to it as well.
void Marker::ClearDead(std::vector<Object*>& references, Object*& pending) {
  for (Object* reference : std::exchange(references, {})) {
    const Object* referent = reference->GetRef(layout_->referent);
    if (referent == nullptr || IsAlive(referent)) continue;
    *reference->At<Ref>(layout_->referent) = {};
    if (layout_->HasQueue(reference)) {
      reference->SetRef(layout_->discovered, std::exchange(pending, reference));
    }
  }
}

void Marker::ProcessReferences(Object*& pending) {
  ClearDead(weak_, pending);
  // All are judged before any is revived, so objects that refer to each other go together.
  std::erase_if(final_,
                [&](Object* reference) { return IsAlive(reference->GetRef(layout_->referent)); });
  while (!final_.empty()) {
    for (Object* reference : std::exchange(final_, {})) {
      if (reference->GetRef(layout_->next) != nullptr) continue;
      reference->SetRef(layout_->next, reference);
      reference->SetRef(layout_->discovered, std::exchange(pending, reference));
      Mark(reference->GetRef(layout_->referent));
    }
    Drain();
  }
  ClearDead(weak_, pending);
  ClearDead(phantom_, pending);
}

}  // namespace morula
