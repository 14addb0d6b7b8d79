#include "runtime/interpreter/decoder.h"

#include <cstring>
#include <mutex>

#include "classlinker/resolver.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/instruction.h"
#include "runtime/interpreter/cells.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula::interpreter {
namespace {

// Two threads may resolve one instruction to different forms, of which only one may be written.
constinit std::mutex publication_mutex;

// Decodes one instruction. One that works `ahead` of execution loads and initialises nothing, and
// gives up, with nothing pending, wherever it would have to.
class Decoder {
 public:
  Decoder(Thread* self, MethodBody& body, uint32_t dex_pc, bool ahead)
      : self_(self),
        ahead_(ahead),
        method_(*body.method),
        owner_(*method_.declaring_class),
        resolver_(*self->runtime->linker, owner_),
        pc_(body.cells() + dex_pc),
        code_(method_.code()->insns() + dex_pc),
        instruction_(DecodeInstruction(code_)),
        op_(OpOf(instruction_.opcode)),
        a_(instruction_.a),
        b_(instruction_.b) {}

  MayThrow<> Run() {
    const OpcodeInfo& info = instruction_.info();
    if (info.HasArguments()) PackArguments();
    if (info.index_kind == IndexKind::kNone) {
      PackOperands();
      Publish();
      return {};
    }
    TRY(ResolveIndex(info.index_kind));
    const std::scoped_lock lock(publication_mutex);
    const Op op = OpAt(pc_);
    if (op == kDecodeOp || op == kUnresolvedCastOp || op == kUnresolvedInstanceOfOp) Publish();
    return {};
  }

  // False unless this tests null against a class that is not loaded.
  bool PostponeNullTest(const uint32_t* regs) {
    const bool is_cast = instruction_.opcode == Opcode::kCheckCast;
    if (!is_cast && instruction_.opcode != Opcode::kInstanceOf) return false;
    if (regs[is_cast ? a_ : b_] != 0 || resolver_.PeekType(TypeIndex(instruction_.index)))
      return false;
    op_ = is_cast ? kUnresolvedCastOp : kUnresolvedInstanceOfOp;
    const std::scoped_lock lock(publication_mutex);
    if (OpAt(pc_) == kDecodeOp) Publish();
    return true;
  }

 private:
  Thread* ResolvingThread() const { return ahead_ ? nullptr : self_; }
  void UseVariant() { op_ = VariantOf(instruction_.opcode); }

  void Publish() {
    std::memcpy(pc_ + 1, rest_, sizeof(Cell) * (instruction_.info().size - 1));
    __atomic_store_n(pc_, op_ | (a_ & 0xff) << 16 | b_ << 24, __ATOMIC_RELEASE);
  }

  void PackOperands() {
    const auto set_wide = [&](auto value) { std::memcpy(rest_, &value, sizeof(uint64_t)); };
    const int64_t literal = instruction_.literal;
    if (instruction_.opcode == Opcode::kNop ||
        (instruction_.info().IsBranch() && instruction_.offset <= 0)) {
      UseVariant();
    }
    switch (instruction_.info().format) {
      case Format::k11n:
        b_ = literal;
        break;
      case Format::k10t:
        a_ = instruction_.offset;
        b_ = static_cast<uint32_t>(instruction_.offset) >> 8;
        break;
      case Format::k22x:
      case Format::k32x:
        rest_[0] = instruction_.b;
        rest_[1] = instruction_.a;
        break;
      case Format::k23x:
        rest_[0] = instruction_.c;
        break;
      case Format::k31t:
        set_wide(code_ + instruction_.offset);
        break;
      default:
        set_wide(instruction_.opcode == Opcode::kConstWideHigh16 ? literal >> 32
                 : instruction_.info().IsBranch()                ? int64_t{instruction_.offset}
                                                                 : literal);
    }
  }

  void PackArguments() {
    const uint16_t* registers = instruction_.arguments;
    a_ = instruction_.argument_count;
    b_ = registers[4];
    rest_[1] = instruction_.is_range
                   ? registers[0]
                   : registers[0] | registers[1] << 8 | registers[2] << 16 | registers[3] << 24;
    rest_[2] = VariantOf(Opcode::kNop);
  }

  MayThrow<> ResolveIndex(IndexKind kind) {
    const uint32_t index = instruction_.index;
    switch (kind) {
      case IndexKind::kString:
        return UseConstant(
            TRY(InternLiteral(self_, owner_.dex().String(StringIndex(index)), *owner_.loader)));
      case IndexKind::kType:
        return UseType(*TRY(resolver_.ResolveType(ResolvingThread(), TypeIndex(index))));
      case IndexKind::kField:
        return UseField(*TRY(resolver_.ResolveField(ResolvingThread(), FieldIndex(index),
                                                    FieldAccessOf(instruction_.opcode))));
      case IndexKind::kMethod:
        if (IsStaticPolymorphic()) return UseLinkedCall(TRY(Link()));
        return UseMethod(InvokeKindOf(instruction_.opcode));
      case IndexKind::kMethodHandle:
        if (ahead_) return Thrown{};
        return UseConstant(TRY(ResolveMethodHandle(self_, owner_, MethodHandleIndex(index))));
      case IndexKind::kProto:
        if (ahead_) return Thrown{};
        return UseConstant(TRY(ResolveMethodType(self_, owner_, ProtoIndex(index))));
      default:
        return UseLinkedCall(TRY(Link()));
    }
  }

  MayThrow<> UseConstant(Object* constant) {
    op_ = OpOf(instruction_.size == 2 ? Opcode::kConst16 : Opcode::kConst);
    rest_[0] = Ref(constant).bits();
    return {};
  }

  // A thread that runs a static method has initialised its class, or is doing so.
  bool NeedsNoInitialization(const Class& klass) const {
    return klass.IsInitialized() || (&klass == &owner_ && method_.IsStatic());
  }

  // Initialising now lets the instruction take its unchecked form.
  MayThrow<bool> InitializeNow(Class& klass) {
    if (!ahead_) TRY(self_->runtime->linker->EnsureInitialized(self_, &klass));
    return NeedsNoInitialization(klass);
  }

  MayThrow<> UseType(Class& klass) {
    rest_[0] = LowPtr(&klass).bits();
    switch (instruction_.opcode) {
      case Opcode::kConstClass:
        return UseConstant(klass.mirror);
      case Opcode::kNewInstance:
        if (!IsPlainlyAllocated(klass) || !TRY(InitializeNow(klass))) UseVariant();
        break;
      case Opcode::kCheckCast:
      case Opcode::kInstanceOf:
        if (klass.IsInterface() || klass.IsArray() || klass.depth >= Class::kDisplaySize)
          UseVariant();
        break;
      default:
        break;
    }
    return {};
  }

  MayThrow<> UseField(Field& field) {
    const bool needs_fence = field.IsVolatile() && !instruction_.info().WritesA();
    if (!field.IsStatic()) {
      if (needs_fence) UseVariant();
      rest_[0] = field.offset;
    } else if (TRY(InitializeNow(*field.declaring_class)) && !needs_fence) {
      rest_[0] = field.declaring_class->mirror.bits() + field.offset / kObjectAlignment;
      b_ = field.offset % kObjectAlignment;
    } else {
      UseVariant();
      rest_[0] = LowPtr(&field).bits();
    }
    return {};
  }

  MayThrow<> UseCall(InvokeForm form, const void* operand) {
    if (!operand) return self_->runtime->linker->ThrowOutOfMetadata(self_);
    op_ = InvokeOp(form, instruction_.is_range ? kRangeShape : instruction_.argument_count);
    rest_[0] = LowPtr(static_cast<const uint8_t*>(operand)).bits();
    return {};
  }

  MayThrow<> UseMethod(InvokeKind kind) {
    Method* method =
        TRY(resolver_.ResolveMethod(ResolvingThread(), MethodIndex(instruction_.index), kind));
    if (kind == InvokeKind::kStatic) {
      const bool ready = TRY(InitializeNow(*method->declaring_class));
      return UseCall(ready ? InvokeForm::kStatic : InvokeForm::kCheckedStatic, method);
    }
    if (kind == InvokeKind::kDirect || kind == InvokeKind::kSuper || method->IsStaticallyBound()) {
      return UseCall(InvokeForm::kDirect, method);
    }
    if (ahead_) return UseCall(InvokeForm::kDispatched, method);
    auto* cache = owner_.loader->code_arena().New<ReceiverCache>();
    if (cache) cache->resolved = method;
    return UseCall(InvokeForm::kCached, cache);
  }

  bool IsCallSite() const { return instruction_.info().index_kind == IndexKind::kCallSite; }

  bool IsStaticPolymorphic() const {
    return instruction_.info().index_kind == IndexKind::kMethod &&
           InvokeKindOf(instruction_.opcode) == InvokeKind::kStatic &&
           NamesStaticPolymorphic(owner_.dex(), MethodIndex(instruction_.index));
  }

  MayThrow<LinkedCall> Link() {
    const CallSiteIndex site(instruction_.index);
    const MethodIndex method(instruction_.index);
    const ProtoIndex proto = IsStaticPolymorphic() ? owner_.dex().GetMethodId(method).proto
                                                   : ProtoIndex(instruction_.proto_index);
    if (!ahead_) {
      return IsCallSite() ? LinkCallSite(self_, method_, site)
                          : LinkPolymorphic(self_, owner_, method, proto);
    }
    const std::optional<LinkedCall> call = IsCallSite()
                                               ? PrelinkCallSite(self_, method_, site)
                                               : PrelinkPolymorphic(self_, owner_, method, proto);
    if (!call) return Thrown{};
    return *call;
  }

  MayThrow<> UseLinkedCall(LinkedCall call) {
    const bool has_receiver = !IsCallSite() && !IsStaticPolymorphic();
    if (!call.appendix) {
      return UseCall(has_receiver ? InvokeForm::kDirect : InvokeForm::kStatic, call.target);
    }
    auto* record = owner_.loader->code_arena().New<AppendixCall>();
    if (record) *record = {call.target, call.appendix, has_receiver};
    TRY(UseCall(InvokeForm::kStatic, record));
    op_ = OpOf(instruction_.is_range ? Opcode::kInvokeCustomRange : Opcode::kInvokeCustom);
    return {};
  }

  Thread* self_;
  bool ahead_;
  Method& method_;
  Class& owner_;
  Resolver resolver_;
  Cell* pc_;
  const uint16_t* code_;
  Instruction instruction_;

  // The cells so far.
  Op op_;
  uint32_t a_;
  uint32_t b_;
  Cell rest_[4] = {};
};

}  // namespace

MayThrow<> DecodeAt(Thread* self, Frame& frame) {
  Decoder decoder(self, *frame.body, DexPcOf(frame), false);
  return decoder.PostponeNullTest(frame.registers()) ? MayThrow<>() : decoder.Run();
}

}  // namespace morula::interpreter

namespace morula {

void Predecode(Thread* self, Method& method) {
  const CodeItem* code = method.code();
  if (!code || method.entry() != InterpreterBridge) return;
  MethodBody* body = EnsureBody(self, method);
  if (!body) return;
  body->predecoded = true;
  for (uint32_t dex_pc = 0; dex_pc < code->insns_size;
       dex_pc += InstructionSize(code->insns() + dex_pc)) {
    if (body->HasRun(dex_pc) || IsPayload(code->insns() + dex_pc)) continue;
    if (interpreter::Decoder(self, *body, dex_pc, true).Run().threw()) self->exception = nullptr;
  }
}

}  // namespace morula
