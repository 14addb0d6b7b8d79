#include "runtime/jit/symbol.h"

#include "classlinker/analysis/liveness.h"
#include "classlinker/resolver.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/instruction.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jdk/strings.h"
#include "runtime/jit/helpers.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

SymbolValue Lasting(const Object* object) { return {Ref(object).bits(), true}; }
template <typename T>
SymbolValue Lasting(LowPtr<T> metadata) {
  return {metadata.bits(), true};
}

MayThrow<SymbolValue> OnceInitialized(Thread* self, Class* klass, uint32_t bits) {
  TRY(self->runtime->linker->EnsureInitialized(self, klass));
  return SymbolValue{bits, klass->IsInitialized()};
}

template <typename Member>
MayThrow<SymbolValue> ReadyMember(Thread* self, Member* member) {
  if (!member->IsStatic()) return Lasting(LowPtr(member));
  return OnceInitialized(self, member->declaring_class, LowPtr(member).bits());
}

MayThrow<SymbolValue> ResolveLinkedCall(Thread* self, Method& caller, const Instruction& call) {
  Class& owner = *caller.declaring_class;
  const LinkedCall linked = TRY(
      call.info().index_kind == IndexKind::kCallSite
          ? LinkCallSite(self, caller, CallSiteIndex(call.index))
          : LinkPolymorphic(self, owner, MethodIndex(call.index), ProtoOfCall(owner.dex(), call)));
  auto* record = owner.loader->code_arena().New<CallTarget>();
  if (!record) return self->runtime->linker->ThrowOutOfMetadata(self);
  *record = {linked.target, linked.appendix};
  return Lasting(LowPtr(record));
}

MayThrow<SymbolValue> ResolveOperand(Thread* self, Method& method, uint32_t dex_pc) {
  const Instruction instruction = DecodeInstruction(method.code()->insns() + dex_pc);
  Class& owner = *method.declaring_class;
  if (IsLinkedCall(owner.dex(), instruction)) return ResolveLinkedCall(self, method, instruction);
  const Resolver resolver(*self->runtime->linker, owner);
  const uint32_t index = instruction.index;
  const Opcode opcode = instruction.opcode;
  switch (instruction.info().index_kind) {
    case IndexKind::kType:
      return Lasting(LowPtr(TRY(resolver.ResolveType(self, TypeIndex(index)))));
    case IndexKind::kField:
      return ReadyMember(
          self, TRY(resolver.ResolveField(self, FieldIndex(index), FieldAccessOf(opcode))));
    case IndexKind::kMethod:
      return ReadyMember(
          self, TRY(resolver.ResolveMethod(self, MethodIndex(index), InvokeKindOf(opcode))));
    case IndexKind::kMethodHandle:
      return Lasting(TRY(ResolveMethodHandle(self, owner, MethodHandleIndex(index))));
    default:
      return Lasting(TRY(ResolveMethodType(self, owner, ProtoIndex(index))));
  }
}

}  // namespace

bool IsLinkedCall(const DexFile& dex, const Instruction& instruction) {
  if (!instruction.info().IsInvoke()) return false;
  if (instruction.info().index_kind != IndexKind::kMethod) return true;
  return InvokeKindOf(instruction.opcode) == InvokeKind::kStatic &&
         NamesStaticPolymorphic(dex, MethodIndex(instruction.index));
}

MayThrow<SymbolValue> ResolveSymbol(Thread* self, const Symbol& symbol) {
  switch (symbol.kind) {
    case Symbol::Kind::kStatics:
      return OnceInitialized(self, symbol.klass(), symbol.klass()->mirror.bits());
    case Symbol::Kind::kString:
      return Lasting(
          TRY(InternLiteral(self, symbol.klass()->dex().String(StringIndex(symbol.index)))));
    case Symbol::Kind::kOperand:
      return ResolveOperand(self, *symbol.method(), symbol.index);
    case Symbol::Kind::kCallee:
      if (symbol.index == 0) return SymbolValue{PeekSymbol(symbol), true};
      return OnceInitialized(self, symbol.method()->declaring_class,
                             symbol.owner - kUnresolvedCalleeAddress);
    default:
      return SymbolValue{PeekSymbol(symbol), true};
  }
}

uint32_t PeekSymbol(const Symbol& symbol) {
  switch (symbol.kind) {
    case Symbol::Kind::kClass:
    case Symbol::Kind::kMethod:
      return symbol.owner;
    case Symbol::Kind::kMirror:
      return symbol.klass()->mirror.bits();
    case Symbol::Kind::kStatics:
      return symbol.klass()->IsInitialized() ? symbol.klass()->mirror.bits() : 0;
    case Symbol::Kind::kCallee:
      return symbol.index == 0 || symbol.method()->declaring_class->IsInitialized()
                 ? symbol.owner - kUnresolvedCalleeAddress
                 : 0;
    default:
      return 0;
  }
}

}  // namespace morula
