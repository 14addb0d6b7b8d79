#include "classlinker/verifier/verify_container.h"

#include <fmt/core.h>

#include <unordered_set>

#include "classlinker/java_errors.h"
#include "classlinker/resolver.h"
#include "classlinker/verifier/verifier.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/instruction.h"

namespace morula {
namespace {

class ContainerVerifier {
 public:
  ContainerVerifier(OfflineLinker& offline, const DexContainer& classes)
      : offline_(offline), self_(offline.self()), classes_(classes), verifier_(offline.linker()) {}

  VerifyReport Run() && {
    for (const std::string_view descriptor : classes_.FailedClasses()) {
      const ClassError error = *classes_.FindFailure(descriptor);
      const bool names_class =
          error.message.find(DescriptorToInternalName(descriptor)) != std::string::npos;
      AddFault(error.ExceptionDescriptor(),
               names_class ? error.message : PrettyDescriptor(descriptor) + ": " + error.message);
      ++report_.class_count;
    }
    for (const IndexedDex& dex : classes_.dex_files()) {
      for (uint32_t i = 0; i < dex.file.num_class_defs(); ++i) CheckClass(dex, ClassDefIndex(i));
      report_.class_count += dex.file.num_class_defs();
    }
    for (const std::string& descriptor : offline_.missing()) {
      report_.unresolved.insert("class " + PrettyDescriptor(descriptor));
    }
    return std::move(report_);
  }

 private:
  // A class that does not link fails its subclasses in the same words.
  void AddFault(std::string_view error, const std::string& message) {
    std::string fault = PrettyDescriptor(error) + ": " + message;
    if (seen_.insert(fault).second) report_.faults.push_back(std::move(fault));
  }

  void CheckClass(const IndexedDex& dex, ClassDefIndex index) {
    const std::string_view descriptor = dex.file.Descriptor(dex.file.GetClassDef(index).type);
    Class* klass = offline_.linker().FindClass(self_, descriptor, offline_.loader()).value();
    if (klass == nullptr) {
      const OfflineLinker::Failure failure = offline_.TakeFailure();
      if (failure.error != kNoClassDefFoundError) AddFault(failure.error, failure.message);
    }
    // An earlier class of its name hides this one, so it is in no hierarchy.
    const bool is_hidden = klass && klass->indexed_dex != &dex;
    bool is_sound = true;
    for (const Finding& finding : dex.verdicts.FindingsOf(index)) {
      if (is_hidden && finding.kind != Finding::Kind::kFault) break;
      const std::optional<std::string> fault =
          verifier_.Judge(self_, {offline_.loader(), {&dex, index}, dex.verdicts, klass}, finding)
              .value();
      if (fault) AddFault(kVerifyError, *fault);
      is_sound &= finding.kind != Finding::Kind::kFault;
    }
    if (klass == nullptr || is_hidden || !is_sound) return;
    resolved_.clear();
    for (const Method& method : klass->declared_methods()) CheckReferences(method);
  }

  void CheckReferences(const Method& method) {
    const CodeItem* code = method.code();
    for (uint32_t pc = 0; code && pc < code->insns_size;) {
      const Instruction instruction = DecodeInstruction(code->insns() + pc);
      if (instruction.info().index_kind != IndexKind::kNone &&
          resolved_.insert(instruction.index << 8 | static_cast<uint8_t>(instruction.opcode))
              .second &&
          Resolve(method, instruction).threw()) {
        NoteFailure(method, pc, instruction);
      }
      pc += instruction.size;
    }
  }

  MayThrow<> Resolve(const Method& from, const Instruction& instruction) {
    const Resolver resolver(offline_.linker(), *from.declaring_class);
    const uint32_t index = instruction.index;
    const IndexKind kind = instruction.info().index_kind;
    if (kind == IndexKind::kType) {
      TRY(resolver.ResolveType(self_, TypeIndex(index)));
    } else if (kind == IndexKind::kField) {
      TRY(resolver.ResolveField(self_, FieldIndex(index), FieldAccessOf(instruction.opcode)));
    } else if (kind == IndexKind::kMethod) {
      TRY(resolver.ResolveMethod(self_, MethodIndex(index), InvokeKindOf(instruction.opcode)));
    }
    return {};
  }

  void NoteFailure(const Method& from, uint32_t pc, const Instruction& instruction) {
    const OfflineLinker::Failure failure = offline_.TakeFailure();
    const DexFile& dex = from.dex();
    TypeIndex owner(instruction.index);
    std::string member;
    if (instruction.info().index_kind == IndexKind::kField) {
      const FieldId& id = dex.GetFieldId(FieldIndex(instruction.index));
      owner = id.owner;
      member =
          fmt::format("field {}.{}", PrettyDescriptor(dex.Descriptor(owner)), dex.String(id.name));
    } else if (instruction.info().index_kind == IndexKind::kMethod) {
      const MethodId& id = dex.GetMethodId(MethodIndex(instruction.index));
      owner = id.owner;
      member = "method " +
               PrettyMethod(dex.Descriptor(owner), dex.String(id.name), dex.Signature(id.proto));
    }
    const std::string_view descriptor = dex.Descriptor(owner);
    // The failure to load is a fault of that class, or else makes it unresolved.
    if (!offline_.linker().FindLoadedClass(descriptor, offline_.loader())) return;
    // Obfuscators move classes out of the reach of code that never runs, and Android allows it.
    if (!Resolver(offline_.linker(), *from.declaring_class).PeekType(owner)) {
      report_.unresolved.insert(fmt::format("class {}, which {} cannot access",
                                            PrettyDescriptor(descriptor),
                                            from.declaring_class->Name()));
      return;
    }
    // Other files may be of another version, or for another platform, when the code runs.
    const bool is_own = static_cast<bool>(classes_.Find(descriptor, HashDescriptor(descriptor)));
    if (is_own &&
        (failure.error == kIllegalAccessError || failure.error == kIncompatibleClassChangeError)) {
      AddFault(failure.error, DescribeCodePlace(dex, from.index(), pc) + ": " + failure.message);
    } else if (failure.error == kNoSuchFieldError && failure.message.ends_with(" inherit")) {
      report_.unresolved.insert("field " + failure.message);
    } else {
      report_.unresolved.insert(member);
    }
  }

  OfflineLinker& offline_;
  Thread* self_;
  const DexContainer& classes_;
  Verifier verifier_;
  VerifyReport report_;
  std::unordered_set<std::string> seen_;
  // The indices and opcodes of the references that the class at hand has tried.
  std::unordered_set<uint32_t> resolved_;
};

}  // namespace

VerifyReport VerifyContainer(OfflineLinker& offline, const DexContainer& classes) {
  return ContainerVerifier(offline, classes).Run();
}

}  // namespace morula
