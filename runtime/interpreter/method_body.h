// A method as the interpreter runs it, and what that tells a compiler.
//
// A body has one 32-bit cell for each 16-bit DEX code unit, so a cell's index is its dex_pc. All
// start as zero, which means "decode me": an instruction is decoded and resolved when it first
// runs, and its cells then hold a handler's number, unpacked registers, and a field offset or a
// pointer where the DEX has an index. So the cells also record which instructions ever ran.
//
// Bodies and countdowns are reached through side tables, and the Method is never written.
#pragma once

#include <cstdint>

#include "classlinker/class.h"
#include "classlinker/method.h"
#include "runtime/frame.h"

namespace morula {

// A virtual or interface call's inline cache, which is also its receiver profile. Each entry is
// written once.
struct ReceiverCache {
  struct alignas(8) Entry {
    LowPtr<Class> receiver;
    LowPtr<Method> target;
  };

  // The first receiver classes seen; null where there were fewer.
  Entry entries[2];
  LowPtr<Method> resolved;
  // A third class was seen.
  bool megamorphic;
};

struct MethodBody {
  LowPtr<Method> method;
  // See Tiering.
  LowPtr<int32_t> countdown;
  // The size of a frame with its registers, and the offset of its first argument.
  uint32_t frame_bytes;
  uint32_t arguments_offset;
  // Predecode filled its cells, so they do not say what ran.
  bool predecoded;

  // Null if the method was never interpreted.
  static MethodBody* Of(const Method* method) { return Slot(method).LoadAcquire(); }
  static LowPtr<MethodBody>& Slot(const Method* method) {
    auto* table = reinterpret_cast<LowPtr<MethodBody>*>(kMethodBodyTableRange.begin);
    return table[reinterpret_cast<uintptr_t>(method) / sizeof(Method) -
                 kMethodRange.begin / sizeof(Method)];
  }

  Cell* cells() { return reinterpret_cast<Cell*>(this + 1); }
  const Cell* cells() const { return reinterpret_cast<const Cell*>(this + 1); }

  // True if the instruction has been reached.
  bool HasRun(uint32_t dex_pc) const {
    return __atomic_load_n(cells() + dex_pc, __ATOMIC_ACQUIRE) != 0;
  }
  // What a const-string, const-class or the like that has run loads.
  Object* ConstantAt(uint32_t dex_pc) const { return Ref::Decode(cells()[dex_pc + 1]); }
  // The cache of a virtual or interface call; null if it never ran or needs no dispatch.
  const ReceiverCache* ReceiversAt(uint32_t dex_pc) const;
};

inline uint32_t DexPcOf(const Frame& frame) {
  return static_cast<uint32_t>(frame.pc - frame.body->cells());
}

// Gives the method a new, empty body, so that later calls collect a profile of their own: for a
// predecoded method that has become hot. Frames that are running keep the old one.
MethodBody* RestartProfile(Thread* self, Method& method);

// The body, made if need be. Null if metadata space is full.
MethodBody* EnsureBody(Thread* self, Method& method);

// Makes the countdowns of later bodies start on a fresh page.
void FreezeCountdowns();

}  // namespace morula
