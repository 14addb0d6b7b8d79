// Loads a class's superclass and interfaces, and checks that it may have them (JVMS 5.3.5).
#pragma once

#include <span>
#include <vector>

#include "classlinker/class_linker.h"

namespace morula {

// The superclass, unless this is Object, and then the direct interfaces.
MayThrow<std::vector<Class*>> LoadSupertypes(Thread* self, ClassLinker& linker, ClassLoader& loader,
                                             DexClass definition);

// Sets the supertypes of `klass` and what it inherits from them, if they are fit.
MayThrow<> AttachSupertypes(Thread* self, ClassLinker& linker, Class& klass,
                            std::span<Class* const> supertypes);

}  // namespace morula
