#include "runtime/profile/method_activity.h"

#include <unordered_map>
#include <unordered_set>

#include "classlinker/class_linker.h"
#include "dexfmt/dex_file.h"
#include "dexfmt/instruction.h"
#include "dexfmt/mutf8.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jit/jit.h"

namespace morula {
namespace {

constexpr int32_t kNeverRan = INT32_MIN;

int32_t CounterOf(const Method& method) {
  const MethodBody* body = MethodBody::Of(&method);
  return body ? *body->countdown : kNeverRan;
}

using ClassSet = std::unordered_set<const Class*>;
using CompiledMethods = std::unordered_map<const Method*, MethodRecord>;

CompiledMethods ListCompiled(const Runtime& runtime, std::span<const Method* const> ran_as_oat) {
  CompiledMethods compiled;
  for (const Method* method : ran_as_oat) compiled[method].tier = MethodTier::kOat;
  if (runtime.tiering == nullptr) return compiled;
  for (const Jit::Compilation& compilation : static_cast<Jit*>(runtime.tiering)->Compilations()) {
    MethodRecord& record = compiled[compilation.key.method];
    record.tier = MethodTier::kJit;
    ++record.compilations;
    record.compile_time += compilation.duration.count();
  }
  return compiled;
}

TypeIndex ClassNamedBy(const DexFile& dex, const Instruction& instruction) {
  switch (instruction.info().index_kind) {
    case IndexKind::kType:
      return TypeIndex(instruction.index);
    case IndexKind::kField:
      return dex.GetFieldId(FieldIndex(instruction.index)).owner;
    case IndexKind::kMethod:
      return dex.GetMethodId(MethodIndex(instruction.index)).owner;
    default:
      return {};
  }
}

// Code that was resolved before the run looks nothing up, so any class that it names may be in use.
void AddNamedClasses(const ClassLinker& linker, const Method& method, ClassSet& used) {
  const CodeItem& code = *method.code();
  for (uint32_t pc = 0; pc < code.insns_size; pc += InstructionSize(code.insns() + pc)) {
    const TypeIndex type = ClassNamedBy(method.dex(), DecodeInstruction(code.insns() + pc));
    if (!type.IsValid()) continue;
    used.insert(
        linker.FindLoadedClass(method.dex().Descriptor(type), *method.declaring_class->loader));
  }
}

}  // namespace

MethodActivity::MethodActivity(std::span<Class* const> preloaded) {
  for (const Class* klass : preloaded) {
    for (const Method& method : klass->declared_methods()) {
      initial_counters_.push_back(CounterOf(method));
    }
  }
}

void MethodActivity::Collect(const Runtime& runtime, std::span<Class* const> classes,
                             std::span<const Method* const> ran_as_oat, Profile& profile) const {
  const CompiledMethods compiled = ListCompiled(runtime, ran_as_oat);
  ClassSet used;
  auto initial = initial_counters_.begin();
  for (uint32_t number = 0; number < classes.size(); ++number) {
    for (const Method& method : classes[number]->declared_methods()) {
      const int32_t before = initial != initial_counters_.end() ? *initial++ : kNeverRan;
      const auto found = compiled.find(&method);
      if (found == compiled.end() && CounterOf(method) == before) continue;
      MethodRecord record = found != compiled.end() ? found->second : MethodRecord{};
      record.klass = number;
      record.name = Mutf8ToUtf8(std::string(method.name()) + method.Signature());
      const bool was_resolved =
          profile.classes[number].preloaded || record.tier == MethodTier::kOat;
      if (profile.from_zygote && was_resolved) AddNamedClasses(*runtime.linker, method, used);
      used.insert(classes[number]);
      profile.methods.push_back(std::move(record));
    }
  }
  for (size_t i = 0; i < classes.size(); ++i) profile.classes[i].used |= used.contains(classes[i]);
}

std::string_view DescribeEntry(const Runtime& runtime, const Method& method) {
  const EntryStubs& stubs = runtime.linker->stubs();
  const EntryPoint entry = method.entry();
  if (entry == stubs.interpreter_bridge) return "interpreter";
  if (entry == stubs.abstract_stub) return "abstract";
  if (entry == stubs.native_stub) return "jni";
  if (runtime.tiering == nullptr) return "runtime";
  const CodeMap& code = static_cast<Jit*>(runtime.tiering)->code_map();
  const uintptr_t inside = reinterpret_cast<uintptr_t>(entry) + 1;
  if (code.oat_files.Find(inside)) return "oat";
  return code.jit_methods.Find(inside) ? "jit" : "runtime";
}

}  // namespace morula
