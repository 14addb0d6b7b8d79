#include "runtime/oat/oat_selection.h"

#include <unordered_set>

#include "classlinker/class_linker.h"
#include "classlinker/class_listing.h"
#include "classlinker/jdk_image.h"
#include "classlinker/resolver.h"
#include "dexfmt/code_item.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/instruction.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/interpreter/method_body.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/loading/loader_state.h"
#include "runtime/oat/oat_keys.h"
#include "runtime/usage/usage_profile.h"

namespace morula {
namespace {

// How many calls deep the compiler is likely to inline, and how long a callee, in code units.
constexpr int kCalleeDepth = 2;
constexpr uint32_t kMaxCalleeSize = 60;
constexpr size_t kMostFilesListed = 1'000'000;

using Descriptors = std::vector<std::string>;

class OatSelector {
 public:
  OatSelector(Thread* self, const OatRequest& request)
      : self_(self),
        request_(request),
        linker_(*self->runtime->linker),
        app_(*JdkOf(self).loaders.app()),
        by_profile_(request.filter == oat::Filter::kSpeedProfile) {}

  Result<OatSelection> Run() {
    // Before anything else runs Java code.
    for (Class* klass : linker_.boot_loader().DefinedClasses()) NoteBootMethods(*klass);
    const Result<Descriptors> descriptors = ListCandidates();
    if (!descriptors) return Fail(descriptors.error());
    for (const std::string& descriptor : *descriptors) Consider(descriptor);
    for (Method* method : selection_.methods) LoadOperands(*method, 0);
    return std::move(selection_);
  }

 private:
  void NoteBootMethods(Class& klass) {
    if (request_.module.empty() || JdkModuleOf(klass) != request_.module || klass.IsHidden())
      return;
    boot_classes_.emplace_back(klass.descriptor());
    for (const Method& method : klass.declared_methods()) {
      if (MethodBody::Of(&method)) boot_methods_.insert(&method);
    }
  }

  Result<Descriptors> ListAll() const {
    Descriptors all;
    if (!request_.module.empty()) {
      const Result<const DexContainer*> module =
          JdkOf(self_).store.image->OpenModule(request_.module);
      if (!module) return Fail(module.error());
      ListClasses(**module, all);
      return all;
    }
    SearchPath& path = *StateOf(app_).class_path;
    for (ClassSource* source = nullptr; (source = path.Next(self_, source)) != nullptr;) {
      if (source->container) {
        ListClasses(*source->container, all);
      } else if (source->kind == PathEntry::Kind::kFolder) {
        ListFolderClasses(source->path, kMostFilesListed, all);
      }
    }
    return all;
  }

  // It may name a class twice.
  Result<Descriptors> ListCandidates() const {
    Descriptors candidates = boot_classes_;
    const UsageProfile* profile = request_.profile;
    if (profile)
      candidates.insert(candidates.end(), profile->classes().begin(), profile->classes().end());
    if (by_profile_ && !(profile && profile->has_wildcards())) return candidates;
    Result<Descriptors> all = ListAll();
    if (!all) return all;
    for (const std::string& descriptor : *all) {
      if (!by_profile_ || profile->HasClass(descriptor)) candidates.push_back(descriptor);
    }
    return candidates;
  }

  void Consider(const std::string& descriptor) {
    if (!IsValidDescriptor(descriptor) || descriptor[0] != 'L' ||
        !seen_.insert(descriptor).second) {
      return;
    }
    const std::string_view module =
        JdkOf(self_).store.image->ModuleOfPackage(PackageOfDescriptor(descriptor));
    if (!request_.module.empty() && module != request_.module) return;
    Class* klass = linker_.FindClass(self_, descriptor, app_).value();
    if (!klass || linker_.EnsureVerified(self_, klass).threw()) {
      self_->TakeException();
      ++selection_.skipped_classes;
      return;
    }
    selection_.classes.push_back(klass);
    const bool takes_all = request_.filter == oat::Filter::kSpeed && module == request_.module;
    for (Method& method : klass->declared_methods()) {
      if (IsCompilable(method) && (takes_all || IsUsed(method)))
        selection_.methods.push_back(&method);
    }
  }

  // A static initialiser runs once, and mostly stores constants.
  bool IsCompilable(const Method& method) const {
    return request_.filter != oat::Filter::kVerify && method.code() &&
           method.entry() == InterpreterBridge && !(method.IsStatic() && method.IsConstructor());
  }

  bool IsUsed(const Method& method) const {
    return boot_methods_.contains(&method) ||
           (request_.profile && request_.profile->FlagsOf(method.declaring_class->descriptor(),
                                                          method.name(), method.Signature()) != 0);
  }

  // The compiler loads nothing, and leaves to a slot whatever it does not find loaded.
  void LoadOperands(Method& method, int depth) {
    const CodeItem* code = method.code();
    if (!code || (depth > 0 && code->insns_size > kMaxCalleeSize)) return;
    const auto [visit, is_new] = visited_.try_emplace(&method, depth);
    if (!is_new && std::exchange(visit->second, std::min(depth, visit->second)) <= depth) return;
    const Resolver resolver(linker_, *method.declaring_class);
    for (uint32_t pc = 0; pc < code->insns_size; pc += InstructionSize(code->insns() + pc)) {
      const Instruction instruction = DecodeInstruction(code->insns() + pc);
      Method* callee = LoadOperand(resolver, instruction);
      const bool is_sound = callee && linker_.EnsureVerified(self_, callee->declaring_class).ok();
      self_->TakeException();
      if (is_sound && depth < kCalleeDepth) LoadOperands(*callee, depth + 1);
    }
  }

  // Gives the method that a call names.
  Method* LoadOperand(const Resolver& resolver, const Instruction& instruction) const {
    const uint32_t index = instruction.index;
    switch (instruction.info().index_kind) {
      case IndexKind::kType:
        (void)resolver.ResolveType(self_, TypeIndex(index));
        return nullptr;
      case IndexKind::kField:
        (void)resolver.ResolveField(self_, FieldIndex(index), FieldAccessOf(instruction.opcode));
        return nullptr;
      case IndexKind::kMethod:
        return resolver.ResolveMethod(self_, MethodIndex(index), InvokeKindOf(instruction.opcode))
            .value();
      default:
        return nullptr;
    }
  }

  Thread* const self_;
  const OatRequest& request_;
  ClassLinker& linker_;
  ClassLoader& app_;
  const bool by_profile_;
  Descriptors boot_classes_;
  std::unordered_set<const Method*> boot_methods_;
  std::unordered_set<std::string> seen_;
  std::unordered_map<const Method*, int> visited_;
  OatSelection selection_;
};

}  // namespace

Result<OatSelection> SelectForOat(Thread* self, const OatRequest& request) {
  return OatSelector(self, request).Run();
}

}  // namespace morula
