// Resolves the types, fields and methods that a class's code names (JVMS 5.4.3), with access
// checks and loader constraints. Nothing is cached here: the interpreter and compiled code each
// keep a result where it is used, so every class that shares a DEX gets its own access check.
#pragma once

#include <cstdint>

#include "classlinker/class_linker.h"
#include "dexfmt/opcodes.h"

namespace morula {

enum class InvokeKind : uint8_t { kStatic, kDirect, kVirtual, kSuper, kInterface };
enum class FieldAccess : uint8_t { kInstanceGet, kInstancePut, kStaticGet, kStaticPut };

// What a field instruction or a plain invoke instruction does.
FieldAccess FieldAccessOf(Opcode opcode);
InvokeKind InvokeKindOf(Opcode opcode);

class Resolver {
 public:
  // Indices refer to `referrer`'s DEX.
  Resolver(ClassLinker& linker, Class& referrer) : linker_(linker), referrer_(referrer) {}

  MayThrow<Class*> ResolveType(Thread* self, TypeIndex index) const;
  // With no access check, as for the types of a member that reflection shows.
  MayThrow<Class*> LoadType(Thread* self, TypeIndex index) const;
  MayThrow<Field*> ResolveField(Thread* self, FieldIndex index, FieldAccess access) const;
  // For kStatic, kDirect and kSuper, the method to call. For the others, the method to give to
  // Class::SelectMethod. It does not initialise anything.
  MayThrow<Method*> ResolveMethod(Thread* self, MethodIndex index, InvokeKind kind) const;

  // The same, for a compiler or a zygote: null wherever the above would load a class or throw.
  // They run no Java code and need no Thread.
  Class* PeekType(TypeIndex index) const;
  Field* PeekField(FieldIndex index, FieldAccess access) const;
  Method* PeekMethod(MethodIndex index, InvokeKind kind) const;

 private:
  ClassLinker& linker_;
  Class& referrer_;
};

}  // namespace morula
