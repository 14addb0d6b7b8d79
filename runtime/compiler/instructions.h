// The translation of the instructions that stay within a block, a file for each family.
#pragma once

#include "runtime/compiler/activation.h"

namespace morula::compiler {

// arithmetic.cc
void TranslateComparison(Activation& at, const Instruction& instruction);
void TranslateArithmetic(Activation& at, const Instruction& instruction);

// memory_access.cc
void TranslateElementAccess(Activation& at, const Instruction& instruction);
void TranslateFieldAccess(Activation& at, const Instruction& instruction);
llvm::Value* LengthOf(Activation& at, const JavaValue& array);

// objects.cc
void TranslateConstantObject(Activation& at, const Instruction& instruction);
void TranslateNewInstance(Activation& at, const Instruction& instruction);
void TranslateNewArray(Activation& at, const Instruction& instruction);
void TranslateFillArray(Activation& at, const Instruction& instruction);
void TranslateMonitor(Activation& at, const Instruction& instruction);

// type_checks.cc
void TranslateCheckCast(Activation& at, const Instruction& instruction);
void TranslateInstanceOf(Activation& at, const Instruction& instruction);
void CheckArrayStore(Activation& at, const JavaValue& array, const JavaValue& element);
// Of a reference that is not null.
llvm::Value* ClassOf(Activation& at, const JavaValue& object);
// An i1: whether the Class `klass` is a subtype of `type`. It may throw only in OAT code.
llvm::Value* IsSubtype(Activation& at, llvm::Value* klass, Class& type);
// An i1, which is `if_null` for null.
llvm::Value* IsInstance(Activation& at, const JavaValue& object, Class& type, bool if_null);

// calls.cc
void TranslateInvoke(Activation& at, const Instruction& instruction);
// A call of exactly this method, whose receiver is not null or whose class is initialised. It is
// inlined if that is worthwhile.
JavaValue CallExactly(Activation& at, Method& target, const Registers& arguments);
// The same, but never inlined.
JavaValue CallEntryPoint(Activation& at, Method& target, const Registers& arguments);
// A virtual or interface call, on a receiver that is not null.
JavaValue CallDispatched(Activation& at, Method& resolved, const Registers& arguments);

// inlining.cc
bool ShouldInline(Activation& at, Method& target, const Registers& arguments);

// intrinsics.cc. Nothing if the method is none, or not with these arguments.
std::optional<JavaValue> TryIntrinsic(Activation& at, Method& target, const Registers& arguments);

// raw_access.cc: the same, for the methods of Unsafe, and for a method that java.lang.invoke
// derived.
std::optional<JavaValue> TryUnsafeAccess(Activation& at, Method& target,
                                         const Registers& arguments);
std::optional<JavaValue> TryHandleCall(Activation& at, Method& target, const Registers& arguments);

}  // namespace morula::compiler
