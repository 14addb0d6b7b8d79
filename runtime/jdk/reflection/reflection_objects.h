// Converts between the linker's members and the objects of java.lang.reflect.
#pragma once

#include <optional>
#include <span>

#include "classlinker/may_throw.h"
#include "dexfmt/encoded_value.h"
#include "runtime/threads/thread.h"

namespace morula {

// A java.lang.reflect.Method or, for <init>, a Constructor.
MayThrow<Object*> ReflectMethod(Thread* self, Method& method);
MayThrow<Object*> ReflectField(Thread* self, Field& field);
// Takes a Method or a Constructor.
Method* MethodOfReflection(Thread* self, Object* executable);
Field* FieldOfReflection(Thread* self, Object* field);

// The parameter types as a Class[], and the return type, loaded by the declaring class's loader.
MayThrow<Array*> ParameterTypesOf(Thread* self, const Method& method);
MayThrow<Class*> ReturnTypeOf(Thread* self, const Method& method);

// A Class[] of the types, which `referrer`'s DEX names, with no access check.
MayThrow<Array*> LoadTypes(Thread* self, Class& referrer, std::span<const EncodedValue> types);
// The text of a Signature annotation as a String; null if there is none.
MayThrow<Object*> NewSignature(Thread* self, const Class& klass,
                               std::optional<EncodedAnnotation> signature);

// What Class.getName gives.
MayThrow<Object*> NameStringOf(Thread* self, Class* klass);

// What JNI's AllocObject and Unsafe.allocateInstance do: no constructor runs. Throws
// InstantiationException for a class that has no instances of its own.
MayThrow<Object*> InstantiateAnyClass(Thread* self, Class* klass);

}  // namespace morula
