#include "classlinker/verifier/verifier.h"

#include <fmt/core.h>

#include "classlinker/indexed_dex.h"
#include "classlinker/java_errors.h"
#include "classlinker/member_lookup.h"
#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

// A hidden class's own descriptor has a suffix that its code does not know.
std::string_view DescriptorInCode(DexClass definition) {
  const DexFile& dex = definition.dex->file;
  return dex.Descriptor(dex.GetClassDef(definition.index).type);
}

// The class itself, or the superclass of that name; null if there is none.
const Class* FindSuperclass(const Class* klass, std::string_view descriptor) {
  while (klass && klass->descriptor() != descriptor) klass = klass->super_class;
  return klass;
}

// Whether the member is a protected one that the class inherits from another package.
bool IsForeignProtected(const Verifier::Subject& subject, const Finding& finding) {
  const Class* named = FindSuperclass(subject.klass, subject.verdicts.Text(finding.expected));
  if (named == nullptr) return false;
  const auto is_so = [&](const auto* member) {
    return member && (member->access_flags & kAccProtected) &&
           member->declaring_class->package != subject.klass->package;
  };
  const IndexedDex& dex = *subject.definition.dex;
  return finding.kind == Finding::Kind::kProtectedField
             ? is_so(LookUpField(*named, dex.file, FieldIndex(finding.member)))
             : is_so(LookUpMethod(*named, MethodKey(dex, MethodIndex(finding.member))));
}

}  // namespace

MayThrow<Class*> Verifier::LoadOrNull(Thread* self, const Subject& subject,
                                      std::string_view descriptor) {
  if (descriptor == DescriptorInCode(subject.definition)) return subject.klass;
  const MayThrow<Class*> loaded = linker_.TryFindClass(self, descriptor, subject.loader);
  if (loaded.threw()) TRY(linker_.host().IgnoreFailure(self));
  return loaded.value();
}

MayThrow<bool> Verifier::IsAssignable(Thread* self, const Subject& subject, std::string_view found,
                                      std::string_view expected) {
  const Class* wanted = TRY(LoadOrNull(self, subject, expected));
  if (wanted && wanted->IsInterface()) return true;
  const Class* actual = TRY(LoadOrNull(self, subject, found));
  if (!MayPass(found, actual, expected, wanted)) return false;
  for (const auto& [name, klass] : {std::pair(found, actual), {expected, wanted}}) {
    if (!klass) open_.Add(name, {&subject.loader, std::string(found), std::string(expected)});
  }
  return true;
}

bool Verifier::MayPass(std::string_view found, const Class* actual, std::string_view expected,
                       const Class* wanted) {
  // As on HotSpot, anything passes for an interface: a call through it checks the receiver.
  if (wanted && wanted->IsInterface()) return true;
  if (wanted && actual) return actual->IsSubclassOf(wanted);
  return missing_.AllowFlow(actual ? "" : found, wanted ? "" : expected);
}

MayThrow<> Verifier::Admit(Thread* self, const ClassLoader& loader, const Class& klass) {
  const auto peek = [&](std::string_view descriptor) {
    return descriptor == klass.descriptor() ? &klass : linker_.FindLoadedClass(descriptor, loader);
  };
  for (const auto& [owner, found, expected] : open_.About(loader, klass.descriptor())) {
    const Class* actual = peek(found);
    const Class* wanted = peek(expected);
    // A superclass that another loader gave is judged when this one is asked for it.
    if (!wanted && FindSuperclass(actual, expected)) continue;
    if (MayPass(found, actual, expected, wanted)) continue;
    return linker_.host().Throw(
        self, kVerifyError,
        fmt::format("{} was missing when code that needs it was verified: expected {}, found {}",
                    klass.Name(), PrettyDescriptor(expected), PrettyDescriptor(found)));
  }
  return {};
}

// Empty if the finding is an assumption that holds.
MayThrow<std::string> Verifier::WhyUnmet(Thread* self, const Subject& subject,
                                         const Finding& finding) {
  const std::string_view found = subject.verdicts.Text(finding.found);
  if (finding.kind == Finding::Kind::kFault) return std::string(found);
  if (finding.kind == Finding::Kind::kOwnField) return "";
  const std::string_view expected = subject.verdicts.Text(finding.expected);
  if (finding.kind == Finding::Kind::kSubclass) {
    if (TRY(IsAssignable(self, subject, found, expected))) return "";
    return fmt::format("expected {}, found {}", PrettyDescriptor(expected),
                       PrettyDescriptor(found));
  }
  if (finding.kind == Finding::Kind::kConstructor) {
    // The runtime relies on what the JDK's constructors set up.
    const Class* owner = TRY(LoadOrNull(self, subject, expected));
    const Class* klass = TRY(LoadOrNull(self, subject, found));
    if (owner == nullptr || klass == nullptr) return "";
    while (klass != owner && !klass->loader->IsBoot()) klass = klass->super_class;
    if (klass == owner) return "";
    return fmt::format("expected a constructor of {}, found one of {}", klass->Name(),
                       PrettyDescriptor(expected));
  }
  const std::string_view own = DescriptorInCode(subject.definition);
  if (!IsForeignProtected(subject, finding) || TRY(IsAssignable(self, subject, found, own)))
    return "";
  return fmt::format("expected {} as the receiver of a protected member, found {}",
                     PrettyDescriptor(own), PrettyDescriptor(found));
}

MayThrow<std::optional<std::string>> Verifier::Judge(Thread* self, const Subject& subject,
                                                     const Finding& finding) {
  const std::string reason = TRY(WhyUnmet(self, subject, finding));
  if (reason.empty()) return std::nullopt;
  const std::string place =
      finding.method.IsValid()
          ? DescribeCodePlace(subject.definition.dex->file, finding.method, finding.pc)
          : PrettyDescriptor(DescriptorInCode(subject.definition)) +
                ", in the initial value of a field";
  return place + ": " + reason;
}

MayThrow<> Verifier::Verify(Thread* self, Class& klass) {
  const IndexedDex& dex = *klass.indexed_dex;
  // A file without verdicts is one class file that has just been translated.
  const VerdictTable fresh =
      dex.verdicts.empty() ? VerifyDex(dex.file, Dialect::kJvm) : VerdictTable();
  const Subject subject{
      *klass.loader, {&dex, klass.class_def_index}, fresh.empty() ? dex.verdicts : fresh, &klass};
  for (const Finding& finding : subject.verdicts.FindingsOf(klass.class_def_index)) {
    if (const std::optional<std::string> fault = TRY(Judge(self, subject, finding))) {
      return linker_.host().Throw(self, kVerifyError, *fault);
    }
  }
  return {};
}

std::string DescribeCodePlace(const DexFile& dex, MethodIndex method, uint32_t pc) {
  const MethodId& id = dex.GetMethodId(method);
  return fmt::format("{}.{}{} at offset {:#06x}", PrettyDescriptor(dex.Descriptor(id.owner)),
                     dex.String(id.name), dex.Signature(id.proto), pc);
}

}  // namespace morula
