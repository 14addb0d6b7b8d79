// Objects and arrays as they lie in the heap.
//
// Objects never move, and the collector scans stacks and registers conservatively. So C++ code may
// hold a plain Object* (or a pointer into an object) in a local variable across any call. A
// pointer kept anywhere else, a std::vector included, needs a root: see heap/roots.h.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>
#include <span>

#include "classlinker/class.h"
#include "classlinker/java_type.h"
#include "classlinker/low_memory.h"

namespace morula {

inline constexpr int kCardShift = 9;
inline constexpr uint8_t kCardDirty = 1;

// The write barrier: follows every store of a reference into the heap, with the slot's address.
inline void MarkCard(const void* slot) {
  reinterpret_cast<uint8_t*>(
      kCardTableRange.begin)[reinterpret_cast<uintptr_t>(slot) >> kCardShift] = kCardDirty;
}

inline void MarkCards(const void* first_slot, size_t bytes) {
  if (bytes == 0) return;
  const uintptr_t first = reinterpret_cast<uintptr_t>(first_slot) >> kCardShift;
  const uintptr_t last = (reinterpret_cast<uintptr_t>(first_slot) + bytes - 1) >> kCardShift;
  std::memset(reinterpret_cast<uint8_t*>(kCardTableRange.begin) + first, kCardDirty,
              last - first + 1);
}

class Object {
 public:
  LowPtr<Class> klass;
  // See threads/monitor.h. The identity hash comes from the address and needs no bits.
  std::atomic<uint32_t> lock_word;

  template <typename T>
  T* At(size_t offset) {
    return reinterpret_cast<T*>(reinterpret_cast<uint8_t*>(this) + offset);
  }

  // For primitive fields.
  template <typename T>
  T Get(size_t offset) {
    return *At<T>(offset);
  }
  template <typename T>
  void Set(size_t offset, T value) {
    *At<T>(offset) = value;
  }

  Object* GetRef(size_t offset) { return *At<Ref>(offset); }
  void SetRef(size_t offset, Object* value) {
    *At<Ref>(offset) = value;
    MarkCard(At<Ref>(offset));
  }

  bool IsInstanceOf(const Class* type) const { return klass->IsSubtypeOf(type); }

  // Positive and never zero, as HotSpot's.
  int32_t IdentityHash() const {
    const auto hash = static_cast<int32_t>((Ref(this).bits() * 0x9e37'79b9'7f4a'7c15U) >> 33);
    return hash != 0 ? hash : 1;
  }
};
static_assert(sizeof(Object) == kObjectHeaderSize);

class Array : public Object {
 public:
  static constexpr uint32_t kLengthOffset = 8;
  static constexpr uint32_t kDataOffset = kArrayDataOffset;

  int32_t length;

  // T is a primitive type or Ref. Whoever stores a Ref this way must mark its card.
  template <typename T>
  T* data() {
    return At<T>(kDataOffset);
  }
  template <typename T>
  std::span<T> elements() {
    return {data<T>(), static_cast<size_t>(length)};
  }

  // Neither checks the index or the element's type.
  Object* GetElement(int32_t index) { return data<Ref>()[index]; }
  void SetElement(int32_t index, Object* value) {
    SetRef(kDataOffset + sizeof(Ref) * index, value);
  }
};

// An instance of java.lang.Class. The fields here are injected ahead of Java's own, and the static
// fields of `mirrored` follow those.
class Mirror : public Object {
 public:
  static constexpr uint32_t kInjectedReferences = 3;
  static constexpr uint32_t kInjectedBytes = 4;

  Ref protection_domain;
  Ref signers;
  // The exception that made the class erroneous.
  Ref initialization_error;
  // Set by Heap::AllocateMirror. The mirror's size is mirrored->statics.mirror_size.
  LowPtr<Class> mirrored;
};

inline Class* ClassOfMirror(Object* mirror) { return static_cast<Mirror*>(mirror)->mirrored; }
inline Mirror* MirrorOf(const Class* klass) { return static_cast<Mirror*>(klass->mirror.get()); }

}  // namespace morula
