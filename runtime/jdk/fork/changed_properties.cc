#include "runtime/jdk/fork/changed_properties.h"

#include <map>

#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"

namespace morula {
namespace {

// Null if the object, or such a field in it, is missing.
Object* FieldNamed(Object* object, std::string_view name) {
  const Field* field = object ? object->klass->FindField(name) : nullptr;
  return field ? object->GetRef(field->offset) : nullptr;
}

Object* StaticNamed(Class* klass, std::string_view name) {
  return klass->mirror->GetRef(klass->FindField(name)->offset);
}

// HashMap and ConcurrentHashMap both chain their nodes, even where they also make a tree of them.
std::map<std::string, Object*> EntriesOf(Thread* self, Object* map, std::string_view value_field) {
  std::map<std::string, Object*> entries;
  auto* table = static_cast<Array*>(FieldNamed(map, "table"));
  if (table == nullptr) return entries;
  for (Object* bin : table->elements<Ref>()) {
    Object* first = FieldNamed(bin, "first");
    for (Object* node = first ? first : bin; node; node = FieldNamed(node, "next")) {
      Object* key = FieldNamed(node, "key");
      if (key && key->klass == jdk_class::string(self)) {
        entries[ToUtf8(self, key)] = FieldNamed(node, value_field);
      }
    }
  }
  return entries;
}

}  // namespace

std::vector<std::string> ChangedProperties(Thread* self) {
  static constinit JdkClass system{"Ljava/lang/System;"};
  static constinit JdkClass machine{"Ljdk/internal/misc/VM;"};
  auto now = EntriesOf(self, FieldNamed(StaticNamed(system(self), "props"), "map"), "val");
  for (const auto& [name, value] :
       EntriesOf(self, StaticNamed(machine(self), "savedProps"), "value")) {
    if (now[name] == value) now.erase(name);
  }
  std::vector<std::string> names;
  names.reserve(now.size());
  for (const auto& entry : now) names.push_back(entry.first);
  return names;
}

}  // namespace morula
