// The typing rule of each instruction: what it needs in its registers, and what it leaves there.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "classlinker/analysis/register_type.h"
#include "dexfmt/instruction.h"

namespace morula {

// Whose rules hold where the JVM's and Android's differ. Android also lets code construct an object
// with a superclass's constructor, read its own fields before super(), and rely on instance-of. A
// field that a class wrongly takes itself to inherit fails only the code that reaches it.
enum class Dialect : uint8_t { kJvm, kAndroid };

// Takes the questions that only loaded classes can answer. The types are of the kind kClass.
class TypeObligations {
 public:
  virtual ~TypeObligations() = default;
  // `found` must be a subclass of `expected`, unless that is an interface. Neither is an array.
  virtual void RequireSubclass(uint32_t pc, RegisterType found, RegisterType expected) = 0;
  // An object of the class `found` may be made by a constructor of `owner` alone.
  virtual void RequireConstructor(uint32_t pc, RegisterType found, RegisterType owner) = 0;
  // True if the use of that field on an instance of the method's own class is checked when the
  // field is resolved, and so needs no other check.
  virtual bool DeferOwnField(uint32_t pc, FieldIndex field) = 0;
  // If the member of `owner` that the instruction names is protected, `receiver` must be fit.
  virtual void RequireReceiver(uint32_t pc, const Instruction& instruction, TypeIndex owner,
                               RegisterType receiver) = 0;
};

// One method with code, and what inference works with.
struct TypingContext {
  TypeLattice& types;
  TypeObligations& obligations;
  WorkBudget& budget;
  Dialect dialect;
  const ClassDef& owner;
  // Ascending, of the instance fields that `owner` declares.
  std::span<const uint32_t> own_fields;
  EncodedMethod method;
  const CodeItem& code;
};

// A frame is the types of the method's registers, and then these.
enum FrameExtra : uint8_t {
  kFrameResult,     // What move-result would take.
  kFrameException,  // What move-exception would take.
  kFrameThis,       // Undefined in a constructor until it has called another.
  kFrameExtras,
};

// Each function throws an Error that says what was expected and what was found.
class TypeRules {
 public:
  // The rules read and change `frame`.
  TypeRules(const TypingContext& context, std::span<RegisterType> frame);

  // Fills the frame as it is on entry to the method.
  void Enter();
  void Apply(uint32_t pc, const Instruction& instruction);
  // Notes that the exception which a handler at `pc` catches has arrived.
  void Catch(uint32_t pc, TypeIndex type);

 private:
  [[noreturn]] void Mismatch(uint32_t reg, std::string_view expected) const;
  RegisterType& Extra(FrameExtra extra) { return frame_[context_.code.registers_size + extra]; }
  void Write(uint32_t reg, RegisterType type);
  void Expect(uint32_t reg, Operand operand) const;
  void ExpectObject(uint32_t reg) const;
  void ExpectAssignable(uint32_t reg, RegisterType expected);
  bool MayBeAssignable(RegisterType found, RegisterType expected);
  RegisterType ReferenceType(TypeIndex index, bool must_be_array = false);

  void Compute(const Instruction& instruction);
  void Move(const Instruction& instruction);
  void Take(const Instruction& instruction, RegisterType value, std::string_view origin);
  void Return(const Instruction& instruction);
  void Compare(const Instruction& instruction) const;
  void NewInstance(const Instruction& instruction);
  RegisterType FilledNewArray(const Instruction& instruction);
  RegisterType ElementOf(uint32_t reg, std::string_view letters, std::string_view expected);
  void FillArrayData(const Instruction& instruction);
  void AccessArray(const Instruction& instruction);
  void AccessField(const Instruction& instruction);
  void ExpectReceiver(const Instruction& instruction, uint32_t reg, TypeIndex owner);
  RegisterType Invoke(const Instruction& instruction);
  void ExpectArguments(const Instruction& instruction, ProtoIndex proto, bool has_receiver);
  void InvokeOnReceiver(const Instruction& instruction, Opcode kind, TypeIndex owner);
  void Construct(uint32_t reg, TypeIndex owner);

  const TypingContext& context_;
  TypeLattice& types_;
  const DexFile& dex_;
  std::span<RegisterType> frame_;
  RegisterType own_type_;
  uint32_t pc_ = 0;
};

}  // namespace morula
