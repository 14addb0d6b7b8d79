// Writes the small hidden classes that lambdas and record methods link to, as class files.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/may_throw.h"
#include "runtime/jdk/invoke/dex_constants.h"
#include "runtime/threads/thread.h"

namespace morula {

// The JVM's opcodes that these classes use.
enum class Bytecode : uint8_t {
  kPushShort = 0x11,
  kLoadConstant = 0x13,
  kLoadInt = 0x15,
  kStoreElement = 0x53,
  kDup = 0x59,
  kAddInt = 0x60,
  kMultiplyInt = 0x68,
  kIntToLong = 0x85,
  kIntToFloat = 0x86,
  kIntToDouble = 0x87,
  kLongToFloat = 0x89,
  kLongToDouble = 0x8a,
  kFloatToDouble = 0x8d,
  kCompareLongs = 0x94,
  kIfZero = 0x99,
  kIfNonZero = 0x9a,
  kIfIntsEqual = 0x9f,
  kIfDifferentObjects = 0xa6,
  kReturnInt = 0xac,
  kReturnVoid = 0xb1,
  kGetField = 0xb4,
  kPutField = 0xb5,
  kInvokeVirtual = 0xb6,
  kInvokeSpecial = 0xb7,
  kInvokeStatic = 0xb8,
  kInvokeInterface = 0xb9,
  kNew = 0xbb,
  kNewArray = 0xbd,
  kThrow = 0xbf,
  kCheckCast = 0xc0,
  kInstanceOf = 0xc1,
};

// "java/lang/String" for a class; the descriptor for an array.
std::string_view InternalName(const Class& klass);
// "java/lang/Integer" for kInt.
std::string_view WrapperName(JavaType type);

// Classes are named as in class files. Instructions go to the method that was begun last.
class ClassBuilder {
 public:
  // A final, synthetic subclass of Object.
  ClassBuilder(std::string name, std::span<Class* const> interfaces);

  const std::string& name() const { return name_; }

  void AddField(uint16_t flags, std::string_view name, std::string_view descriptor);
  // `words` counts the parameters and the receiver, which are the only local variables.
  void BeginMethod(uint16_t flags, std::string_view name, std::string_view signature, int words);
  // The operand stack may hold up to `stack_words`.
  void EndMethod(int stack_words);

  void Emit(Bytecode opcode);
  void EmitWithClass(Bytecode opcode, std::string_view class_name);
  void EmitWithField(Bytecode opcode, std::string_view owner, std::string_view name,
                     std::string_view descriptor);
  void Invoke(Bytecode opcode, std::string_view owner, std::string_view name,
              std::string_view signature);
  // `words` counts the arguments and the receiver.
  void InvokeInterfaceMethod(Bytecode opcode, std::string_view owner, std::string_view name,
                             std::string_view signature, int words);
  void Load(JavaType type, int slot);
  // Loads each of the types from consecutive slots.
  void LoadAll(std::span<Class* const> types, int first_slot);
  void PushInt(int value);
  void PushString(std::string_view text);
  void Return(JavaType type);
  // Returns the int `result` unless the branch `condition` is taken.
  void ReturnUnless(Bytecode condition, int result);

  // Defines and initialises the class as a hidden nestmate of `host`.
  MayThrow<Class*> Define(Thread* self, Class& host) const;

 private:
  using Bytes = std::string;

  uint16_t Constant(uint8_t tag, const Bytes& contents);
  uint16_t Utf8(std::string_view text);
  uint16_t ClassConstant(std::string_view name);
  uint16_t Member(uint8_t tag, std::string_view owner, std::string_view name,
                  std::string_view descriptor);
  void EmitWithOperand(Bytecode opcode, int operand);

  std::string name_;
  std::vector<Bytes> constants_;
  // From the access flags to the last interface.
  Bytes header_;
  Bytes fields_;
  Bytes methods_;
  Bytes code_;
  int field_count_ = 0;
  int method_count_ = 0;
  int local_words_ = 0;
};

int WordCount(std::span<Class* const> types);

}  // namespace morula
