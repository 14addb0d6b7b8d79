// Call sites, method handles and prototypes as a class's DEX states them, before any linking.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/may_throw.h"
#include "dexfmt/classfile/constant_pool.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/dex_file.h"
#include "runtime/threads/thread.h"

namespace morula {

using classfile::ReferenceKind;

constexpr bool IsFieldKind(ReferenceKind kind) { return kind <= ReferenceKind::kPutStatic; }

struct HandleSpec {
  ReferenceKind kind;
  // A FieldIndex or a MethodIndex.
  uint32_t member;
  TypeIndex owner;
  std::string_view owner_descriptor;
  std::string_view name;
  // One of these, as the kind has it.
  TypeIndex field_type;
  ProtoIndex method_type;
};

struct BootstrapArgument {
  enum class Kind : uint8_t { kPrimitive, kString, kClass, kMethodType, kMethodHandle, kDynamic };

  Kind kind;
  JavaType primitive_type = JavaType::kVoid;
  // A primitive value as ToBits gives it, or an index of the sort that the kind names.
  uint64_t bits = 0;
  // Of a string.
  std::string_view text;

  uint32_t index() const { return static_cast<uint32_t>(bits); }
};

struct CallSiteSpec {
  MethodHandleIndex bootstrap;
  std::string_view name;
  ProtoIndex type;
  // A dynamic constant, whose type is the prototype's result.
  bool is_constant = false;
  std::vector<BootstrapArgument> arguments;
};

HandleSpec ReadHandleSpec(const Class& caller, MethodHandleIndex index);
// Nothing if it holds a value that no bootstrap method can take.
std::optional<CallSiteSpec> ReadCallSiteSpec(const Class& caller, CallSiteIndex index);

// The method that an invoke-polymorphic names; null unless it is signature-polymorphic, and
// `caller` may call it.
MayThrow<Method*> FindPolymorphicMethod(Thread* self, Class& caller, MethodIndex index);
// The signature-polymorphic method of that name, or null.
Method* FindPolymorphicMethod(const Class& klass, std::string_view name);

// What a MethodType holds.
struct ResolvedType {
  Class* result = nullptr;
  std::vector<Class*> parameters;

  // "(ILjava/lang/String;)V"
  std::string Signature() const;
};

// Loads the classes, and checks that `caller` may use them.
MayThrow<ResolvedType> ResolvePrototype(Thread* self, Class& caller, ProtoIndex proto);
MayThrow<Class*> ResolveResultType(Thread* self, Class& caller, ProtoIndex proto);

}  // namespace morula
