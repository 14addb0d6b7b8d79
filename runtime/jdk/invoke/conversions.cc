#include "runtime/jdk/invoke/conversions.h"

#include <fmt/core.h>

#include <optional>

#include "runtime/jdk/boxing.h"

namespace morula {
namespace {

using enum JavaType;

constexpr std::string_view kPrimitives = "ZBCSIJFD";

// The primitive type that `klass` wraps.
std::optional<JavaType> Unwrapped(const Class& klass) {
  if (klass.IsPrimitive()) return std::nullopt;
  for (const char type : kPrimitives) {
    if (WrapperName(JavaTypeOf(type)) == InternalName(klass)) return JavaTypeOf(type);
  }
  return std::nullopt;
}

bool IsNumeric(JavaType type) { return type != kBoolean && type != kChar; }
bool Widens(JavaType from, JavaType to) { return Widen(from, 0, to).has_value(); }

// Whether the wrapper of `type` is an instance of `klass`, for the supertypes that programs use.
bool WrapperIsA(JavaType type, const Class& klass) {
  const std::string_view name = InternalName(klass);
  return name == WrapperName(type) || name == "java/lang/Object" ||
         name == "java/lang/Comparable" || name == "java/io/Serializable" ||
         (name == "java/lang/Number" && IsNumeric(type));
}

void EmitWidening(ClassBuilder& code, JavaType from, JavaType to) {
  if (from == to) return;
  if (to == kLong) {
    code.Emit(Bytecode::kIntToLong);
  } else if (to == kFloat) {
    code.Emit(from == kLong ? Bytecode::kLongToFloat : Bytecode::kIntToFloat);
  } else if (to == kDouble && from == kFloat) {
    code.Emit(Bytecode::kFloatToDouble);
  } else if (to == kDouble) {
    code.Emit(from == kLong ? Bytecode::kLongToDouble : Bytecode::kIntToDouble);
  }
}

void EmitCast(ClassBuilder& code, std::string_view from, std::string_view to) {
  if (from != to && to != "java/lang/Object") code.EmitWithClass(Bytecode::kCheckCast, to);
}

void EmitValueCall(ClassBuilder& code, std::string_view owner, JavaType type) {
  const auto letter = static_cast<char>(type);
  code.Invoke(Bytecode::kInvokeVirtual, owner, fmt::format("{}Value", PrimitiveName(letter)),
              fmt::format("(){}", letter));
}

void EmitUnboxing(ClassBuilder& code, const Class& from, JavaType to) {
  const std::optional<JavaType> wrapped = Unwrapped(from);
  if (!wrapped) {
    const std::string_view owner = IsNumeric(to) ? "java/lang/Number" : WrapperName(to);
    EmitCast(code, InternalName(from), owner);
    EmitValueCall(code, owner, to);
  } else if (IsNumeric(*wrapped)) {
    EmitValueCall(code, InternalName(from), to);
  } else {
    EmitValueCall(code, InternalName(from), *wrapped);
    EmitWidening(code, *wrapped, to);
  }
}

}  // namespace

bool IsAdaptable(const Class& from, const Class& to) {
  if (&from == &to) return true;
  if (from.type == kVoid || to.type == kVoid) return false;
  if (from.IsPrimitive()) {
    return to.IsPrimitive() ? Widens(from.type, to.type) : WrapperIsA(from.type, to);
  }
  if (!to.IsPrimitive()) return from.IsSubtypeOf(&to);
  const std::optional<JavaType> wrapped = Unwrapped(from);
  return wrapped && Widens(*wrapped, to.type);
}

bool IsAdaptableResult(const Class& from, const Class& to) {
  if (to.type == kVoid || IsAdaptable(from, to)) return true;
  return !from.IsPrimitive() && !(to.IsPrimitive() && Unwrapped(from));
}

void EmitBoxing(ClassBuilder& code, JavaType type) {
  code.Invoke(Bytecode::kInvokeStatic, WrapperName(type), "valueOf",
              fmt::format("({})L{};", static_cast<char>(type), WrapperName(type)));
}

void EmitConversion(ClassBuilder& code, const Class& from, const Class& exact, const Class& to) {
  if (from.type == kVoid || to.type == kVoid) return;
  if (from.IsPrimitive()) {
    const JavaType type = to.IsPrimitive() ? to.type : Unwrapped(to).value_or(from.type);
    EmitWidening(code, from.type, type);
    if (!to.IsPrimitive()) EmitBoxing(code, type);
    return;
  }
  const Class& known = exact.IsPrimitive() ? from : exact;
  EmitCast(code, InternalName(from), InternalName(known));
  if (to.IsPrimitive()) {
    EmitUnboxing(code, known, to.type);
  } else if (!known.IsSubtypeOf(&to)) {
    EmitCast(code, InternalName(known), InternalName(to));
  }
}

}  // namespace morula
