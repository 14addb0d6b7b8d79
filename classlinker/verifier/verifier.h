// The part of verification that needs loaded classes: it checks the assumptions in a class's
// verdict, which for a file in the cache is all that is left to do.
//
// As on Android, a class that does not load is no fault: the code that names it fails only when it
// gets there.
#pragma once

#include <optional>
#include <string>

#include "classlinker/class_linker.h"
#include "classlinker/verifier/missing_classes.h"
#include "classlinker/verifier/open_assumptions.h"
#include "classlinker/verifier/verdict_table.h"

namespace morula {

class Verifier final : public ClassVerifier {
 public:
  // The class that a finding is about.
  struct Subject {
    ClassLoader& loader;
    DexClass definition;
    const VerdictTable& verdicts;
    // Null if it did not link.
    Class* klass;
  };

  explicit Verifier(ClassLinker& linker) : linker_(linker) {}

  MayThrow<> Verify(Thread* self, Class& klass) override;
  MayThrow<> Admit(Thread* self, const ClassLoader& loader, const Class& klass) override;
  void Forget(const DeadLoaders& dead) override { open_.Forget(dead); }
  // The message of the VerifyError, or nothing if all is well.
  MayThrow<std::optional<std::string>> Judge(Thread* self, const Subject& subject,
                                             const Finding& finding);

 private:
  MayThrow<Class*> LoadOrNull(Thread* self, const Subject& subject, std::string_view descriptor);
  MayThrow<std::string> WhyUnmet(Thread* self, const Subject& subject, const Finding& finding);
  MayThrow<bool> IsAssignable(Thread* self, const Subject& subject, std::string_view found,
                              std::string_view expected);
  // The classes are null if they are missing.
  bool MayPass(std::string_view found, const Class* actual, std::string_view expected,
               const Class* wanted);

  ClassLinker& linker_;
  MissingClasses missing_;
  OpenAssumptions open_;
};

// "a.B.run(I)V at offset 0x001c", the place that a message is about.
std::string DescribeCodePlace(const DexFile& dex, MethodIndex method, uint32_t pc);

}  // namespace morula
