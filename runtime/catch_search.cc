#include "runtime/catch_search.h"

#include "classlinker/resolver.h"
#include "dexfmt/dex_file.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// Names are compared first, so that a handler which cannot match loads no class.
bool Catches(Thread* self, Class& owner, TypeIndex caught) {
  const std::string_view descriptor = owner.dex().Descriptor(caught);
  const Class* ancestor = self->exception->klass;
  while (ancestor && ancestor->descriptor() != descriptor) ancestor = ancestor->super_class;
  if (!ancestor) return false;
  if (ancestor->loader == owner.loader) return true;

  const Resolver resolver(*self->runtime->linker, owner);
  if (const Class* loaded = resolver.PeekType(caught)) return loaded == ancestor;
  const ScopedStackReserve reserve(self);
  Object* exception = self->TakeException();
  const Class* loaded = resolver.LoadType(self, caught).value();
  self->exception = exception;
  return loaded == ancestor;
}

}  // namespace

uint32_t FindCatchHandler(Thread* self, const Method& method, uint32_t dex_pc) {
  for (const CatchHandler& handler : method.code()->HandlersAt(dex_pc)) {
    if (!handler.type.IsValid() || Catches(self, *method.declaring_class, handler.type)) {
      return handler.pc;
    }
  }
  return kNoCatchHandler;
}

}  // namespace morula
