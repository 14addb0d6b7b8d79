#include "runtime/compiler/register_types.h"

#include "classlinker/class.h"
#include "classlinker/verifier/verify_dex.h"

namespace morula::compiler {
namespace {

static_assert(kFrameResult == 0);

// The class has been verified, or is trusted.
class NoObligations final : public TypeObligations {
  void RequireSubclass(uint32_t, RegisterType, RegisterType) override {}
  void RequireConstructor(uint32_t, RegisterType, RegisterType) override {}
  bool DeferOwnField(uint32_t, FieldIndex) override { return true; }
  void RequireReceiver(uint32_t, const Instruction&, TypeIndex, RegisterType) override {}
};

}  // namespace

RegisterTypes::RegisterTypes(const Method& method, const ControlFlowGraph& graph,
                             TypeLattice& lattice)
    : lattice_(lattice) {
  const Class& owner = *method.declaring_class;
  const ClassDef& definition = owner.dex().GetClassDef(owner.class_def_index);
  if (owner.IsHidden()) unnameable_ = lattice.Of(definition.type);
  std::vector<uint32_t> own_fields;
  for (const Field& field : owner.instance_fields()) own_fields.push_back(field.dex_field_index);
  NoObligations obligations;
  WorkBudget budget(kMaxWorkPerMethod);
  // Android's rules admit all that the JVM's do.
  types_ = InferTypes({lattice,
                       obligations,
                       budget,
                       Dialect::kAndroid,
                       definition,
                       own_fields,
                       {method.index(), method.access_flags, method.code_offset},
                       graph.code()},
                      graph)
               .value_or(BlockTypes());
}

bool RegisterTypes::IsFloating(BlockIndex block, uint32_t reg) const {
  const RegisterType type = types_.AtStartOf(block, reg);
  return type == RegisterType::kFloat || type == RegisterType::kDouble;
}

std::string_view RegisterTypes::ClassOf(BlockIndex block, uint32_t reg) const {
  const RegisterType type = types_.AtStartOf(block, reg);
  const bool is_known = type.kind() == RegisterType::kClass && type != unnameable_;
  return is_known ? lattice_.DescriptorOf(type) : std::string_view();
}

}  // namespace morula::compiler
