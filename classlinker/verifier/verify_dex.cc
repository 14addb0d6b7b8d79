#include "classlinker/verifier/verify_dex.h"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "classlinker/analysis/type_inference.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/encoded_value.h"

namespace morula {
namespace {

class DexVerifier final : TypeObligations {
 public:
  DexVerifier(const DexFile& dex, Dialect dialect)
      : dex_(dex),
        dialect_(dialect),
        types_(dex),
        work_left_(2 * kMaxWorkPerMethod + kMaxWorkPerByte * dex.header().file_size),
        superclasses_(dex.num_types()) {
    for (const ClassDef& def : dex.class_defs()) superclasses_[def.type.value] = def.superclass;
  }

  VerdictTable Run() {
    std::vector<uint8_t> bytes;
    AppendRecord(bytes, dex_.num_class_defs());
    for (const ClassDef& def : dex_.class_defs()) {
      AppendRecord(bytes, static_cast<uint32_t>(findings_.size()));
      VerifyClass(def);
    }
    AppendRecord(bytes, static_cast<uint32_t>(findings_.size()));
    for (const Finding& finding : findings_) AppendRecord(bytes, finding);
    AppendBytes(bytes, AsBytes(texts_));
    return VerdictTable(SharedBytes(std::move(bytes)));
  }

 private:
  // Bounds the table's size as the work budget bounds time.
  static constexpr uint64_t kCostOfAssumption = 1024;

  void VerifyClass(const ClassDef& def) {
    assumed_.clear();
    assumptions_.clear();
    own_fields_.clear();
    own_type_ = def.type;
    FindAncestors(def);
    ClassData data = dex_.GetClassData(def);
    EncodedArray values = StaticValues(dex_, def);
    method_ = {};
    for (uint32_t i = 0; data.HasNextField(); ++i) {
      const FieldIndex field = data.NextField().index;
      if (i >= data.num_static_fields()) own_fields_.push_back(field.value);
      if (values.HasNext()) VerifyInitialValue(field, values.Next().type);
    }
    while (data.HasNextMethod()) {
      const EncodedMethod method = data.NextMethod();
      method_ = method.index;
      if (const CodeItem* code = dex_.GetCode(method.code_offset)) VerifyMethod(def, method, *code);
    }
    findings_.insert(findings_.end(), assumptions_.begin(), assumptions_.end());
  }

  // The nearest superclasses, as far as this file tells.
  void FindAncestors(const ClassDef& def) {
    constexpr size_t kMostAncestors = 16;
    ancestors_.clear();
    for (TypeIndex type = def.superclass; type.IsValid() && ancestors_.size() < kMostAncestors;
         type = superclasses_[type.value]) {
      ancestors_.push_back(type);
    }
  }

  void VerifyInitialValue(FieldIndex field, ValueType value) {
    if (value != ValueType::kString && value != ValueType::kType) return;
    const RegisterType found =
        types_.Of(value == ValueType::kString ? "Ljava/lang/String;" : "Ljava/lang/Class;");
    const RegisterType expected = types_.Of(dex_.GetFieldId(field).type);
    if (types_.DescriptorOf(expected)[0] == '[') {
      AddFault({0, "expected " + types_.Describe(expected) + ", found " + types_.Describe(found)});
    } else if (found != expected && expected != types_.object()) {
      budget_ = WorkBudget(kCostOfAssumption);
      RequireSubclass(0, found, expected);
    }
  }

  void VerifyMethod(const ClassDef& def, EncodedMethod method, const CodeItem& code) {
    constexpr uint64_t kCostOfCodeUnit = 32;
    const uint64_t allowed = std::min(work_left_, kMaxWorkPerMethod);
    budget_ = WorkBudget(allowed);
    std::optional<CodeFault> fault;
    try {
      budget_.Spend(kCostOfCodeUnit * (std::min(code.insns_size, kMaxCodeUnits) + code.tries_size));
      fault = CheckInstructions(dex_, code);
    } catch (Error& error) {
      fault = {0, std::move(error.message)};
    }
    if (!fault) {
      auto types = InferTypes({types_, *this, budget_, dialect_, def, own_fields_, method, code},
                              ControlFlowGraph(code));
      if (!types) fault = std::move(types.error());
    }
    if (fault) AddFault(*fault);
    work_left_ -= allowed - budget_.left();
  }

  void AddFault(const CodeFault& fault) {
    constexpr size_t kLongestMessage = 1000;
    findings_.push_back({Finding::Kind::kFault, method_, fault.pc,
                         AddText(std::string_view(fault.message).substr(0, kLongestMessage))});
  }

  void RequireSubclass(uint32_t pc, RegisterType found, RegisterType expected) override {
    Assume({Finding::Kind::kSubclass, method_, pc}, found, expected);
  }

  void RequireConstructor(uint32_t pc, RegisterType found, RegisterType owner) override {
    Assume({Finding::Kind::kConstructor, method_, pc}, found, owner);
  }

  bool DeferOwnField(uint32_t pc, FieldIndex field) override {
    const TypeIndex owner = dex_.GetFieldId(field).owner;
    if (dialect_ != Dialect::kAndroid || owner == own_type_ || dex_.Descriptor(owner)[0] != 'L' ||
        std::ranges::find(ancestors_, owner) != ancestors_.end()) {
      return false;
    }
    Assume({.kind = Finding::Kind::kOwnField, .method = method_, .pc = pc, .member = field.value},
           types_.Of(own_type_), types_.Of(owner));
    return true;
  }

  void RequireReceiver(uint32_t pc, const Instruction& instruction, TypeIndex owner,
                       RegisterType receiver) override {
    const bool is_call = instruction.info().IsInvoke();
    if (types_.Of(owner) == types_.object()) {
      const std::string_view name = is_call ? dex_.MethodName(MethodIndex(instruction.index)) : "";
      if (name != "clone" && name != "finalize") return;
    } else if (std::ranges::find(ancestors_, owner) == ancestors_.end()) {
      return;
    }
    const auto kind = is_call ? Finding::Kind::kProtectedMethod : Finding::Kind::kProtectedField;
    Assume({.kind = kind, .method = method_, .pc = pc, .member = instruction.index}, receiver,
           types_.Of(owner));
  }

  void Assume(Finding finding, RegisterType found, RegisterType expected) {
    if (!assumed_.emplace(finding.kind, finding.member, found.bits(), expected.bits()).second) {
      return;
    }
    budget_.Spend(kCostOfAssumption);
    finding.found = TextOf(found);
    finding.expected = TextOf(expected);
    assumptions_.push_back(finding);
  }

  uint32_t TextOf(RegisterType type) {
    const auto [entry, is_new] = text_offsets_.try_emplace(type.bits());
    if (is_new) entry->second = AddText(types_.DescriptorOf(type));
    return entry->second;
  }

  uint32_t AddText(std::string_view text) {
    const auto offset = static_cast<uint32_t>(texts_.size());
    texts_.append(text).push_back('\0');
    return offset;
  }

  const DexFile& dex_;
  const Dialect dialect_;
  TypeLattice types_;
  uint64_t work_left_;
  // By type index; invalid for a class of another file.
  std::vector<TypeIndex> superclasses_;
  std::vector<Finding> findings_;
  std::string texts_;
  std::unordered_map<uint32_t, uint32_t> text_offsets_;

  // Of the class at hand.
  TypeIndex own_type_;
  std::vector<TypeIndex> ancestors_;
  std::vector<uint32_t> own_fields_;
  std::vector<Finding> assumptions_;
  std::set<std::tuple<Finding::Kind, uint32_t, uint32_t, uint32_t>> assumed_;
  // Of the method at hand.
  MethodIndex method_;
  WorkBudget budget_{0};
};

}  // namespace

VerdictTable VerifyDex(const DexFile& dex, Dialect dialect) {
  return DexVerifier(dex, dialect).Run();
}

}  // namespace morula
