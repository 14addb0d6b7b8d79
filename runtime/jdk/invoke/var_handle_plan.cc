#include "runtime/jdk/invoke/var_handle_plan.h"

#include <string>

#include "classlinker/class_loader.h"
#include "dexfmt/hash.h"

namespace morula {
namespace {

using enum VarHandleAccess::Operation;
using Order = VarHandleAccess::Order;
using Place = VarHandleAccess::Place;

template <typename T>
struct Named {
  std::string_view name;
  T value;
};

// The first whose name begins the access mode's.
constexpr Named<VarHandleAccess::Operation> kOperations[] = {
    {"getAndSet", kGetAndSet},
    {"getAndAdd", kGetAndAdd},
    {"getAndBitwiseOr", kGetAndOr},
    {"getAndBitwiseAnd", kGetAndAnd},
    {"getAndBitwiseXor", kGetAndXor},
    {"compareAndExchange", kCompareAndExchange},
    {"compareAndSet", kCompareAndSet},
    {"weakCompareAndSet", kCompareAndSet},
    {"get", kGet},
    {"set", kSet},
};

// The JDK has a class VarHandle<name>, with nested classes, for each type of variable.
constexpr Named<JavaType> kFamilies[] = {
    {"References", JavaType::kReference}, {"Ints", JavaType::kInt},
    {"Longs", JavaType::kLong},           {"Booleans", JavaType::kBoolean},
    {"Bytes", JavaType::kByte},           {"Chars", JavaType::kChar},
    {"Shorts", JavaType::kShort},         {"Floats", JavaType::kFloat},
    {"Doubles", JavaType::kDouble},
};

bool Consume(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

template <typename T, size_t kCount>
std::optional<T> ConsumeName(std::string_view& text, const Named<T> (&names)[kCount]) {
  for (const Named<T>& named : names) {
    if (Consume(text, named.name)) return named.value;
  }
  return std::nullopt;
}

template <typename T>
T FieldValue(Object* handle, std::string_view name) {
  return handle->Get<T>(handle->klass->FindField(name)->offset);
}

Class* ClassField(Object* handle, std::string_view name) {
  return ClassOfMirror(FieldValue<Ref>(handle, name));
}

// Null while no such array has been made.
Class* PrimitiveArrayClass(const Object* handle, JavaType element) {
  const std::string descriptor = {'[', static_cast<char>(element)};
  return handle->klass->loader->FindLoaded(descriptor, HashDescriptor(descriptor));
}

// `sort` is the name of the handle's nested class.
bool PlanField(std::string_view sort, Object* handle, VarHandleAccess& access) {
  if (Consume(sort, "$FieldInstance")) {
    access.place = Place::kInstanceField;
    access.holder_class = ClassField(handle, "receiverType");
  } else if (Consume(sort, "$FieldStatic")) {
    access.place = Place::kStaticField;
    access.static_base = FieldValue<Ref>(handle, "base");
  } else {
    return false;
  }
  access.offset = static_cast<uint32_t>(FieldValue<int64_t>(handle, "fieldOffset"));
  if (access.type == JavaType::kReference) access.value_class = ClassField(handle, "fieldType");
  return sort == "ReadWrite;" || access.operation == kGet;
}

bool PlanPlace(Object* handle, VarHandleAccess& access) {
  std::string_view name = handle->klass->descriptor();
  if (!Consume(name, "Ljava/lang/invoke/VarHandle")) return false;
  const bool is_view = Consume(name, "ByteArrayAs");
  const std::optional<JavaType> type = ConsumeName(name, kFamilies);
  if (!type) return false;
  access.type = *type;
  if (is_view) {
    access.place = Place::kByteArrayView;
    access.holder_class = PrimitiveArrayClass(handle, JavaType::kByte);
    access.big_endian = FieldValue<bool>(handle, "be");
    return name == "$ArrayHandle;" && access.operation <= kSet && access.order == Order::kPlain;
  }
  if (name != "$Array;") return PlanField(name, handle, access);
  access.place = Place::kArrayElement;
  access.holder_class = *type == JavaType::kReference ? ClassField(handle, "arrayType")
                                                      : PrimitiveArrayClass(handle, *type);
  if (!access.holder_class) return false;
  if (*type == JavaType::kReference) access.value_class = access.holder_class->component_type;
  return true;
}

bool Supports(const VarHandleAccess& access) {
  if (access.operation < kGetAndAdd) return true;
  const std::string_view types = access.operation == kGetAndAdd ? "BCSIJ" : "ZBCSIJ";
  return types.find(static_cast<char>(access.type)) != std::string_view::npos;
}

bool TypesMatch(const AccessShape& shape, const VarHandleAccess& access) {
  const auto value = static_cast<char>(access.type);
  std::string parameters = access.place == Place::kStaticField     ? ""
                           : access.place == Place::kInstanceField ? "L"
                                                                   : "LI";
  const bool compares =
      access.operation == kCompareAndSet || access.operation == kCompareAndExchange;
  parameters.append(access.operation == kGet ? 0 : (compares ? 2 : 1), value);
  if (shape.shorty.substr(1) != parameters) return false;
  const char result = shape.shorty.front();
  if (access.operation == kCompareAndSet) return result == 'Z';
  return result == 'V' || (access.operation != kSet && result == value);
}

}  // namespace

AccessShape ShapeOfAccess(std::string_view mode, std::string_view shorty, Class* result) {
  static constexpr Named<Order> kOrders[] = {{"Volatile", Order::kVolatile},
                                             {"Opaque", Order::kOpaque},
                                             {"Acquire", Order::kAcquireOrRelease},
                                             {"Release", Order::kAcquireOrRelease}};
  const VarHandleAccess::Operation operation = ConsumeName(mode, kOperations).value_or(kGet);
  const Order order =
      operation > kSet ? Order::kVolatile : ConsumeName(mode, kOrders).value_or(Order::kPlain);
  return {operation, order, shorty, result};
}

std::optional<VarHandleAccess> PlanAccess(const AccessShape& shape, Object* handle) {
  VarHandleAccess access{.operation = shape.operation, .order = shape.order};
  if (!PlanPlace(handle, access) || FieldValue<bool>(handle, "exact") || !Supports(access) ||
      !TypesMatch(shape, access)) {
    return std::nullopt;
  }
  if (const Class* held = access.value_class) {
    if (!shape.result->IsPrimitive() && !held->IsSubtypeOf(shape.result)) {
      access.result_class = shape.result;
    }
    if (!held->super_class) access.value_class = nullptr;
  }
  return access;
}

}  // namespace morula
