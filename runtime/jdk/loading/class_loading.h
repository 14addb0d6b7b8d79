// Asks a loader for a class: natively where the loader behaves as the JDK wrote it, and otherwise
// through its loadClass method.
#pragma once

#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// LinkerHost::LoadClass.
MayThrow<Class*> LoadThrough(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash);

// Class.forName, without initialisation. `name` is modified UTF-8.
MayThrow<Class*> ClassForName(Thread* self, std::string_view name, ClassLoader& loader);

}  // namespace morula
