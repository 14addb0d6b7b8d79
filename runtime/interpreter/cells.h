// The layout of a decoded instruction.
//
// The first cell is a 16-bit Op and two bytes, `a` and `b`, which hold the first two registers.
// Later cells hold what is left:
//
//   const/4                  a, and the value in b
//   goto                     the offset in a and b together
//   move/from16, move/16     [1] the source; for move/16 [2] the destination
//   three registers          [1] the third
//   literal, branch          [1] the literal, or the offset in cells; const-wide has [1] and [2]
//   string, class, handle    decoded as const/16 or const, with the Ref as the literal
//   switch, fill-array-data  [1] and [2] the payload's address
//   instance field           [1] the offset
//   static field             [1] the address divided by 8, and b the remainder
//   type operand             [1] the Class
//   call, filled-new-array   [1] see InvokeForm; a the count; [2] four register bytes and b the
//   fifth,
//                            or for a range [2] the first register
//
// Cells are written once, the first cell last, so other threads need no lock to run them.
#pragma once

#include <cstdint>

#include "classlinker/class.h"
#include "dexfmt/opcodes.h"
#include "runtime/frame.h"

namespace morula::interpreter {

// An index into the handler table.
using Op = uint16_t;

// Zero cells are not decoded yet, so nop, whose opcode is zero, always runs as its variant.
inline constexpr Op kDecodeOp = 0;

constexpr Op OpOf(Opcode opcode) { return static_cast<Op>(opcode); }

// An instruction's second handler. That of a branch goes backwards; that of an instance store is
// volatile; those of static accesses and new-instance take a Field or Class that may still need
// initialising, finalising or a fence; those of casts take a class that is not in the display.
constexpr Op VariantOf(Opcode opcode) { return 0x100 + OpOf(opcode); }

// How a call finds its target, and what cell [1] holds.
enum class InvokeForm : uint8_t {
  // The Method, whose class needs no check.
  kStatic,
  // The Method, whose class may need initialising.
  kCheckedStatic,
  // The Method, which takes a receiver.
  kDirect,
  // A ReceiverCache.
  kCached,
  // The resolved Method. Predecoded calls use it, because it writes nothing.
  kDispatched,
};
inline constexpr uint32_t kInvokeFormCount = 5;

// A call has a handler for each count of listed registers, and one for a range.
inline constexpr uint32_t kRangeShape = 6;
inline constexpr uint32_t kShapeCount = 7;
inline constexpr Op kFirstInvokeOp = 0x200;

constexpr Op InvokeOp(InvokeForm form, uint32_t shape) {
  return kFirstInvokeOp + static_cast<uint32_t>(form) * kShapeCount + shape;
}
inline constexpr Op kOpCount = kFirstInvokeOp + kInvokeFormCount * kShapeCount;

// A cast or an instance-of that has met only null, for which its class need not exist. It is the
// one form that is decoded a second time.
inline constexpr Op kUnresolvedCastOp = kFirstInvokeOp - 2;
inline constexpr Op kUnresolvedInstanceOfOp = kFirstInvokeOp - 1;

// A call returns to the cell after these. The fourth cell of invoke-polymorphic is a nop.
inline constexpr uint32_t kCallLength = 3;

// Cell [1] of invoke-custom and invoke-polymorphic, when a plain call will not do.
struct AppendixCall {
  LowPtr<Method> target;
  Ref appendix;
  bool has_receiver;
};

// True if TryAllocate is all that an instance of the initialised class needs.
inline bool IsPlainlyAllocated(const Class& klass) {
  return !(klass.traits & kTraitFinalizable) && !klass.IsAbstract() && !klass.IsInterface() &&
         klass.object_kind != ObjectKind::kMirror;
}

inline Op OpAt(const Cell* pc) {
  return __atomic_load_n(reinterpret_cast<const Op*>(pc), __ATOMIC_ACQUIRE);
}
inline uint32_t A(const Cell* pc) { return reinterpret_cast<const uint8_t*>(pc)[2]; }
inline uint32_t B(const Cell* pc) { return reinterpret_cast<const uint8_t*>(pc)[3]; }
inline int32_t Literal(const Cell* pc) { return static_cast<int32_t>(pc[1]); }

template <typename T>
T* PointerAt(const Cell* pc) {
  return LowPtr<T>::FromBits(pc[1]);
}

inline uint32_t ListedRegister(const Cell* pc, uint32_t position) {
  return position < 4 ? reinterpret_cast<const uint8_t*>(pc + 2)[position] : B(pc);
}

// Copies the argument words of a call or a filled-new-array, and gives their number.
inline uint32_t GatherArguments(const Cell* pc, const uint32_t* regs, bool is_range,
                                uint32_t* words) {
  const uint32_t count = A(pc);
#pragma clang loop vectorize(disable) unroll(disable)
  for (uint32_t i = 0; i < count; ++i)
    words[i] = regs[is_range ? pc[2] + i : ListedRegister(pc, i)];
  return count;
}

}  // namespace morula::interpreter
