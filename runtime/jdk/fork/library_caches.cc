#include "runtime/jdk/fork/library_caches.h"

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr LibraryCache kLibraryCaches[] = {
    {"Ljava/text/DecimalFormatSymbols;", "Ljava/text/DecimalFormatSymbols;", "getInstance",
     "()Ljava/text/DecimalFormatSymbols;"},
    {"Ljava/text/DecimalFormat;", "Ljava/text/NumberFormat;", "getInstance",
     "()Ljava/text/NumberFormat;"},
    {"Ljava/text/DateFormatSymbols;", "Ljava/text/DateFormatSymbols;", "getInstance",
     "()Ljava/text/DateFormatSymbols;"},
    {"Ljava/text/RuleBasedCollator;", "Ljava/text/Collator;", "getInstance",
     "()Ljava/text/Collator;"},
    {"Ljdk/internal/module/SystemModules$all;", "Ljava/lang/module/ModuleFinder;", "ofSystem",
     "()Ljava/lang/module/ModuleFinder;"},
};

}  // namespace

MayThrow<> LibraryCache::Fill(Thread* self) const {
  ClassLinker& linker = *self->runtime->linker;
  const Class* klass = TRY(linker.FindClass(self, owner, linker.boot_loader()));
  Method* method = klass->FindDeclaredMethod(name, signature);
  return method ? Call(self, method) : MayThrow<>();
}

std::span<const LibraryCache> LibraryCaches() { return kLibraryCaches; }

}  // namespace morula
