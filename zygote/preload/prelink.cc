#include "zygote/preload/prelink.h"

#include <algorithm>

#include "classlinker/class_linker.h"
#include "dexfmt/code_item.h"
#include "dexfmt/instruction.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/fork/hazards.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jni/native_methods.h"
#include "runtime/runtime.h"
#include "zygote/preload/class_path_classes.h"

namespace morula {
namespace {

// Without a profile, all the methods of a program this small are taken to be likely.
constexpr long kSmallProgramClasses = 200;

void LinkSites(Thread* self, Method& method) {
  const CodeItem& code = *method.code();
  for (uint32_t pc = 0; pc < code.insns_size; pc += InstructionSize(code.insns() + pc)) {
    const Instruction instruction = DecodeInstruction(code.insns() + pc);
    if (instruction.info().index_kind == IndexKind::kCallSite) {
      PrelinkCallSite(self, method, CallSiteIndex(instruction.index));
    } else if (instruction.info().index_kind == IndexKind::kMethodAndProto) {
      PrelinkPolymorphic(self, *method.declaring_class, MethodIndex(instruction.index),
                         ProtoIndex(instruction.proto_index));
    }
  }
}

void PrelinkMethod(Thread* self, Method& method) {
  if (!method.code() || (method.access_flags & kAccReplaced)) return;
  const bool is_initializer = method.IsStatic() && method.IsConstructor();
  if (is_initializer && method.declaring_class->IsInitialized()) return;
  LinkSites(self, method);
  Predecode(self, method);
}

}  // namespace

void Prelink(Thread* self, const UsageProfile& profile, bool is_program_unknown) {
  const std::vector<Class*> classes = AllClasses(self);
  const bool takes_program =
      is_program_unknown && std::ranges::count_if(classes, [](const Class* klass) {
                              return IsProgramClass(*klass);
                            }) <= kSmallProgramClasses;
  for (const Class* klass : classes) {
    if (klass->status < ClassStatus::kVerified) continue;
    const bool takes_all = takes_program && IsProgramClass(*klass);
    if (!takes_all && !profile.HasClass(klass->descriptor())) continue;
    for (Method& method : klass->declared_methods()) {
      if (takes_all || profile.FlagsOf(klass->descriptor(), method.name(), method.Signature())) {
        PrelinkMethod(self, method);
      }
    }
  }
  // No profile names the JDK's natives, or the classes that linking has just made.
  for (const Class* klass : AllClasses(self)) {
    const bool has_library = klass->IsInitialized() && klass->loader->IsBoot();
    for (Method& method : klass->declared_methods()) {
      if (klass->IsHidden() && klass->status >= ClassStatus::kVerified) PrelinkMethod(self, method);
      if (has_library && method.entry() == NativeMethodStub && !method.IsSignaturePolymorphic()) {
        Jni::Prebind(self, method);
      }
    }
  }
}

}  // namespace morula
