#include "classlinker/member_lookup.h"

#include <algorithm>
#include <vector>

#include "classlinker/indexed_dex.h"
#include "dexfmt/mutf8.h"

namespace morula {
namespace {

Method* FindIn(std::span<Method> methods, const MethodKey& key) {
  const auto found =
      std::ranges::find_if(methods, [&](const Method& method) { return key.Matches(method); });
  return found == methods.end() ? nullptr : &*found;
}

template <typename FindDeclared>
Field* SearchFields(const Class& start, const FindDeclared& find_declared) {
  for (const Class* klass = &start; klass; klass = klass->super_class) {
    if (Field* field = find_declared(*klass)) return field;
    for (const Class* direct : klass->direct_interfaces()) {
      if (Field* field = find_declared(*direct)) return field;
      // The table has each interface after its own superinterfaces.
      const std::span<const InterfaceEntry> inherited = direct->interfaces();
      for (auto entry = inherited.rbegin(); entry != inherited.rend(); ++entry) {
        if (Field* field = find_declared(*entry->interface)) return field;
      }
    }
  }
  return nullptr;
}

// Each half of a field array is sorted by index, and so by name, since it has one owner.
Field* FindSorted(std::span<Field> fields, std::string_view name, std::string_view type) {
  auto field = std::ranges::partition_point(
      fields, [&](const Field& other) { return CompareMutf8(other.name(), name) < 0; });
  for (; field != fields.end() && field->name() == name; ++field) {
    if (type.empty() || field->type_descriptor() == type) return &*field;
  }
  return nullptr;
}

Field* FindByIndex(std::span<Field> fields, FieldIndex index) {
  const auto field = std::ranges::lower_bound(fields, index.value, {}, &Field::dex_field_index);
  return field != fields.end() && field->index() == index ? &*field : nullptr;
}

}  // namespace

MethodKey::MethodKey(const IndexedDex& dex, MethodIndex index)
    : selector_(dex.Selector(index)), dex_(&dex.file), index_(index) {}

MethodKey::MethodKey(const Method& method)
    : selector_(method.selector), dex_(&method.dex()), index_(method.index()) {}

MethodKey::MethodKey(std::string_view name, std::string_view signature)
    : selector_(SelectorOf(name, signature)), name_(name), signature_(signature) {}

bool MethodKey::MatchesText(const Method& method) const {
  const DexFile& dex = method.dex();
  const MethodId& id = dex.GetMethodId(method.index());
  if (!dex_) return dex.String(id.name) == name_ && dex.SignatureEquals(id.proto, signature_);
  const MethodId& wanted = dex_->GetMethodId(index_);
  if (&dex == dex_) return id.name == wanted.name && id.proto.value == wanted.proto.value;
  return dex.String(id.name) == dex_->String(wanted.name) &&
         dex.SignatureEquals(id.proto, *dex_, wanted.proto);
}

InterfaceChoice ChooseInterfaceMethod(const Class& klass, const MethodKey& key) {
  std::vector<Method*> candidates;
  for (const InterfaceEntry& entry : klass.interfaces()) {
    Method* method = FindIn(entry.interface->virtual_methods(), key);
    if (!method) continue;
    // An interface comes after its superinterfaces, so only earlier candidates can be shadowed.
    std::erase_if(candidates, [&](const Method* earlier) {
      return entry.interface->FindInterface(earlier->declaring_class) != nullptr;
    });
    candidates.push_back(method);
  }
  InterfaceChoice choice;
  for (Method* method : candidates) {
    const bool has_default = choice.method && !choice.method->IsAbstract();
    if (has_default && !method->IsAbstract()) choice.conflict = true;
    if (!has_default) choice.method = method;
  }
  return choice;
}

Method* LookUpMethod(const Class& klass, const MethodKey& key) {
  if (Method* own = FindIn(klass.methods(), key)) return own;
  if (klass.IsInterface()) {
    Method* of_object = FindIn(klass.super_class->virtual_methods(), key);
    if (of_object && of_object->IsPublic()) return of_object;
    return ChooseInterfaceMethod(klass, key).method;
  }
  // A class holds a copy of each interface method that no superclass has.
  for (const Class* super = klass.super_class; super; super = super->super_class) {
    if (Method* inherited = FindIn(super->methods(), key)) return inherited;
  }
  return nullptr;
}

Field* LookUpField(const Class& klass, const DexFile& dex, FieldIndex index) {
  if (klass.indexed_dex && &klass.dex() == &dex) {
    if (Field* field = FindByIndex(klass.instance_fields(), index)) return field;
    if (Field* field = FindByIndex(klass.static_fields(), index)) return field;
  }
  return klass.FindField(dex.FieldName(index), dex.FieldType(index));
}

Method* Class::FindDeclaredMethod(std::string_view name, std::string_view signature) const {
  return FindIn(declared_methods(), MethodKey(name, signature));
}

Method* Class::FindMethod(std::string_view name, std::string_view signature) const {
  return LookUpMethod(*this, MethodKey(name, signature));
}

Method* Class::FindClassInitializer() const {
  for (Method& method : direct_methods()) {
    if (method.IsConstructor() && method.IsStatic() && method.shorty() == "V") return &method;
  }
  return nullptr;
}

Field* Class::FindDeclaredField(std::string_view name, std::string_view type) const {
  Field* field = FindSorted(instance_fields(), name, type);
  return field ? field : FindSorted(static_fields(), name, type);
}

Field* Class::FindField(std::string_view name, std::string_view type) const {
  return SearchFields(*this,
                      [&](const Class& klass) { return klass.FindDeclaredField(name, type); });
}

}  // namespace morula
