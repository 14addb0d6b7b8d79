#include "runtime/jdk/trusted_fields.h"

#include <algorithm>

#include "classlinker/class_loader.h"

namespace morula {
namespace {

// The starts of the descriptors of boot classes whose final fields can be trusted.
constexpr std::string_view kTrustedClasses[] = {
    "Ljava/lang/invoke/",    "Ljava/lang/String;", "Ljava/lang/Enum;",
    "Ljava/lang/Integer;",   "Ljava/lang/Long;",   "Ljava/lang/Boolean;",
    "Ljava/lang/Character;", "Ljava/lang/Double;", "Ljava/util/concurrent/atomic/Atomic",
};

bool IsBootField(const Field& field, std::string_view owner, std::string_view name) {
  const Class& klass = *field.declaring_class;
  return klass.descriptor() == owner && klass.loader->IsBoot() && field.name() == name;
}

}  // namespace

bool NeverChanges(const Field& field) {
  if (!field.IsFinal()) return false;
  const Class& klass = *field.declaring_class;
  // System.setOut and its like change final fields.
  if (field.IsStatic()) return klass.descriptor() != "Ljava/lang/System;";
  if (klass.IsHidden() || klass.super_class->descriptor() == "Ljava/lang/Record;") return true;
  if (!klass.loader->IsBoot() || IsBootField(field, "Ljava/lang/invoke/CallSite;", "target") ||
      IsBootField(field, "Ljava/lang/invoke/MethodHandle;", "form")) {
    return false;
  }
  return std::ranges::any_of(kTrustedClasses, [&](std::string_view start) {
    return klass.descriptor().starts_with(start);
  });
}

bool IsNeverNull(const Field& field) {
  return IsBootField(field, "Ljava/lang/String;", "value") ||
         IsBootField(field, "Ljava/lang/AbstractStringBuilder;", "value");
}

bool IsChangedByCollector(const Field& field) {
  return IsBootField(field, "Ljava/lang/ref/Reference;", "referent");
}

}  // namespace morula
