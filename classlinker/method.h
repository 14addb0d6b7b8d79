// A method as it lies in its class's method array, and the calling convention.
//
// Every tier, and every native, is called alike: `method->entry()(self, method, args)`.
//  - `args` are DEX argument words: the receiver first, a long or double in two words (low first,
//    aligned to 4 only), a reference as a Ref. Subword values are extended to 32 bits. The words
//    belong to the caller; they stay valid and unchanged until the call returns.
//  - The result is in the low bits of a uint64_t. The high half of a 32-bit result is undefined.
//  - A throw sets Thread::exception and returns anything. The caller checks after each call.
//  - The caller has checked the receiver for null, and has initialised a static method's class.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "classlinker/java_type.h"
#include "classlinker/low_memory.h"
#include "dexfmt/access_flags.h"
#include "dexfmt/indices.h"

namespace morula {

class DexFile;
class Thread;
struct Class;
struct CodeItem;
struct Method;

using EntryPoint = uint64_t (*)(Thread* self, Method* method, const uint32_t* args);

// Bits that the linker adds to a method's DEX access flags.
// Records the vtable slot that an interface's method takes in a class that does not declare it.
inline constexpr uint32_t kAccCopied = 0x0100'0000;
// A copied method for which several default methods compete.
inline constexpr uint32_t kAccDefaultConflict = 0x0200'0000;
// Made by ClassLinker::DeriveMethod: it has no code item and is in no method array.
inline constexpr uint32_t kAccDerived = 0x0400'0000;
// The runtime supplies the code in place of the DEX's, so it is never interpreted or compiled.
inline constexpr uint32_t kAccReplaced = 0x0800'0000;

inline constexpr uint16_t kNoVtableIndex = 0xffff;

struct alignas(32) Method {
  std::atomic<EntryPoint> entry_point;
  // For a copied method, the interface that declares the original.
  LowPtr<Class> declaring_class;
  uint32_t access_flags;
  // Where the code item is in the declaring class's DEX; 0 if there is none.
  uint32_t code_offset;
  // The hash of name and signature: equal for methods that could override each other.
  uint32_t selector;
  uint16_t dex_method_index;
  // The slot in the vtable. An interface's own method has its position in an interface table.
  uint16_t vtable_index;
  // The number of argument words, with the receiver.
  uint16_t arg_words;
  JavaType return_type;

  EntryPoint entry() const { return entry_point.load(std::memory_order_acquire); }
  void set_entry(EntryPoint entry) { entry_point.store(entry, std::memory_order_release); }

  bool IsPublic() const { return access_flags & kAccPublic; }
  bool IsProtected() const { return access_flags & kAccProtected; }
  bool IsPrivate() const { return access_flags & kAccPrivate; }
  bool IsStatic() const { return access_flags & kAccStatic; }
  bool IsFinal() const { return access_flags & kAccFinal; }
  bool IsNative() const { return access_flags & kAccNative; }
  bool IsAbstract() const { return access_flags & kAccAbstract; }
  // True for <init> and <clinit>.
  bool IsConstructor() const { return access_flags & kAccConstructor; }
  bool IsCopied() const { return access_flags & kAccCopied; }
  // Static, private or a constructor: never dispatched on the receiver.
  bool IsDirect() const { return access_flags & (kAccStatic | kAccPrivate | kAccConstructor); }
  // True if every virtual call of this method runs this method.
  bool IsStaticallyBound() const;
  // True for the native varargs methods of MethodHandle and VarHandle (JVMS 2.9.3).
  bool IsSignaturePolymorphic() const;

  // The modifiers as a class file has them.
  uint32_t JavaModifiers() const;
  // The interface's method for a copied method; otherwise this one.
  Method* Original();

  const DexFile& dex() const;
  MethodIndex index() const { return MethodIndex(dex_method_index); }
  ProtoIndex proto() const;
  // Null for an abstract, native or derived method.
  const CodeItem* code() const;
  std::string_view name() const;
  // The return type's character, then one for each parameter.
  std::string_view shorty() const;
  // "(ILjava/lang/String;)V"
  std::string Signature() const;
  // "void a.B.c(int, java.lang.String)", as HotSpot's messages have it.
  std::string PrettyName() const;
  // "void c(int, java.lang.String)"
  std::string PrettyNameInClass() const;
  // -1 if unknown; -2 for a native method.
  int32_t LineNumber(uint32_t dex_pc) const;

  bool HasSameNameAndSignature(const Method& other) const;
};
static_assert(sizeof(Method) == 32);

}  // namespace morula
