// Converts between primitive values and their wrapper objects. Values travel as ToBits gives them.
#pragma once

#include <cstdint>
#include <optional>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// A primitive field or array element.
uint64_t LoadPrimitive(JavaType type, const void* address);
void StorePrimitive(JavaType type, void* address, uint64_t bits);

// A new wrapper. For kReference, the object itself; for kVoid, null.
MayThrow<Object*> Box(Thread* self, JavaType type, uint64_t bits);

// The value of a wrapper as the primitive type `wanted`. Nothing if `box` is null, no wrapper, or
// of a type that does not widen to that.
std::optional<uint64_t> Unbox(Thread* self, Object* box, JavaType wanted);

// A widening primitive conversion (JLS 5.1.2), or the identity; nothing for any other pair.
std::optional<uint64_t> Widen(JavaType from, uint64_t bits, JavaType to);

}  // namespace morula
