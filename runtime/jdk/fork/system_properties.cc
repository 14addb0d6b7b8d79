#include "runtime/jdk/fork/system_properties.h"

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

using PropertyNodes = std::map<std::string, Object*>;

// HashMap and ConcurrentHashMap both chain their nodes, even where they also make a tree of them.
PropertyNodes NodesOf(Thread* self, Object* map) {
  PropertyNodes nodes;
  auto* table = static_cast<Array*>(FieldNamed(map, "table"));
  if (table == nullptr) return nodes;
  for (Object* bin : table->elements<Ref>()) {
    Object* first = FieldNamed(bin, "first");
    for (Object* node = first ? first : bin; node; node = FieldNamed(node, "next")) {
      Object* key = FieldNamed(node, "key");
      if (key && key->klass == jdk_class::string(self)) nodes[ToUtf8(self, key)] = node;
    }
  }
  return nodes;
}

PropertyNodes CurrentNodes(Thread* self) {
  static constinit JdkClass system{"Ljava/lang/System;"};
  return NodesOf(self, FieldNamed(StaticNamed(system(self), "props"), "map"));
}

PropertyNodes SavedNodes(Thread* self) {
  static constinit JdkClass machine{"Ljdk/internal/misc/VM;"};
  return NodesOf(self, StaticNamed(machine(self), "savedProps"));
}

}  // namespace

std::vector<std::string> ChangedProperties(Thread* self) {
  PropertyNodes now = CurrentNodes(self);
  for (const auto& [name, node] : SavedNodes(self)) {
    if (FieldNamed(now[name], "val") == FieldNamed(node, "value")) now.erase(name);
  }
  std::vector<std::string> names;
  names.reserve(now.size());
  for (const auto& entry : now) names.push_back(entry.first);
  return names;
}

PropertyCell::PropertyCell(Thread* self, const std::string& name)
    : node_(CurrentNodes(self)[name]), saved_node_(SavedNodes(self)[name]) {
  if (!node_ || !saved_node_) return;
  offset_ = node_->klass->FindField("val")->offset;
  saved_offset_ = saved_node_->klass->FindField("value")->offset;
}

bool PropertyCell::Set(Object* value) const {
  if (offset_ == 0) return false;
  node_->SetRef(offset_, value);
  saved_node_->SetRef(saved_offset_, value);
  return true;
}

}  // namespace morula
