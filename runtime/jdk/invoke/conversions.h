// The conversions between a functional interface's types and those of the method behind a lambda,
// as LambdaMetafactory specifies them.
#pragma once

#include "runtime/jdk/invoke/class_builder.h"

namespace morula {

// Whether LambdaMetafactory accepts a value of `from` as an argument of type `to`.
bool IsAdaptable(const Class& from, const Class& to);
// The same for a result, which may also be cast, or dropped.
bool IsAdaptableResult(const Class& from, const Class& to);

// Converts the value on the operand stack from the type `from` to the type `to`. A reference is
// first cast to `exact`, unless that is primitive.
void EmitConversion(ClassBuilder& code, const Class& from, const Class& exact, const Class& to);
void EmitBoxing(ClassBuilder& code, JavaType type);

}  // namespace morula
