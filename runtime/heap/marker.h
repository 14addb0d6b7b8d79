// Marks what is reachable, and decides the fate of java.lang.ref.Reference objects.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/heap/heap.h"
#include "runtime/heap/object_shape.h"
#include "runtime/heap/space.h"
#include "runtime/jdk/heap_support.h"

namespace morula {

// One collection's marking. An object is marked when it is pushed, and takes its lines when it is
// scanned.
class Marker final : public Survivors {
 public:
  Marker(Space& space, Collection kind);

  bool IsAlive(const Object* object) const override { return marks_.Test(AddressOf(object)); }
  bool IsFullCollection() const override { return kind_ != Collection::kYoung; }

  // Takes null too.
  void Mark(Object* object) {
    if (object != nullptr && marks_.TrySet(AddressOf(object))) *top_++ = object;
  }
  // Marks the target of one of `holder`'s slots, unless it is a referent that may be cleared.
  void MarkField(Object* holder, uint32_t offset);
  // Each one's kept objects are marked if it turns out to be alive.
  void Consider(std::vector<ClassLoader*> loaders) { unreached_loaders_ = std::move(loaders); }
  const std::vector<ClassLoader*>& unreached_loaders() const { return unreached_loaders_; }
  // Marks everything that the marked objects reach.
  void Drain();

  // Once all that is strongly reachable is marked: clears the references whose referents are not,
  // revives the objects that await finalization, and puts both kinds in front of `pending`.
  void ProcessReferences(Object*& pending);

 private:
  void ScanMarked();
  void ScanUnusual(Object* object);
  bool Discover(Object* reference, uint32_t offset);
  void ClearDead(std::vector<Object*>& references, Object*& pending);

  const Space& space_;
  const Collection kind_;
  const MarkBitmap marks_;
  Ref* top_;
  const ReferenceLayout* layout_ = nullptr;
  // References whose referents were unmarked when they were met. Soft ones count as weak.
  std::vector<Object*> weak_;
  std::vector<Object*> final_;
  std::vector<Object*> phantom_;
  std::vector<ClassLoader*> unreached_loaders_;
};

}  // namespace morula
