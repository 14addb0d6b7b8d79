// The direct path for VarHandle accesses.
//
// An access instruction links to a derived method that remembers, for each handle it has met, where
// the variable is and what to check. If a check fails, or the handle is of another sort, the method
// calls the JDK's own code, which then throws or converts. A compiler may do the same inline.
#pragma once

#include <cstdint>
#include <optional>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// The argument words are the handle, the coordinates, and then none, one or two values.
struct VarHandleAccess {
  enum class Operation : uint8_t {
    kGet,
    kSet,
    kCompareAndSet,
    kCompareAndExchange,
    kGetAndSet,
    kGetAndAdd,
    kGetAndOr,
    kGetAndAnd,
    kGetAndXor,
  };
  // Of kGet and kSet. Every other operation is sequentially consistent.
  enum class Order : uint8_t { kPlain, kOpaque, kAcquireOrRelease, kVolatile };
  enum class Place : uint8_t {
    // No coordinates: at `offset` in `static_base`.
    kStaticField,
    // An instance of `holder_class`, not null: at `offset` in it.
    kInstanceField,
    // An array whose class is exactly `holder_class`, and an index within it.
    kArrayElement,
    // A byte array, and the index of the first of the value's bytes, which must all lie within it.
    // Only plain gets and sets; they may be unaligned.
    kByteArrayView,
  };

  Operation operation;
  Order order;
  Place place;
  // Of the variable, and of the instruction's values. The instruction returns this type, or the
  // boolean of kCompareAndSet, or nothing. Floating-point values compare by their bits.
  JavaType type;
  // For kByteArrayView.
  bool big_endian;
  uint32_t offset;
  Object* static_base;
  Class* holder_class;
  // Each reference value must be null or an instance of this. Null if anything will do.
  Class* value_class;
  // A reference result that is neither null nor an instance of this is a ClassCastException. Null
  // if that cannot happen.
  Class* result_class;
};

// What `target`, the result of LinkPolymorphic, does with `handle`. Nothing if it is no VarHandle
// access, or if it must be called. It needs no Thread.
std::optional<VarHandleAccess> PeekVarHandleAccess(const Method& target, Object* handle);

// The target for an instruction of `caller` that names the access mode `mode`.
MayThrow<Method*> LinkVarHandleAccess(Thread* self, Class& caller, const Method& mode,
                                      ProtoIndex proto);

}  // namespace morula
