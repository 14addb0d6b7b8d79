// Strings from the bytes that the operating system deals in: paths, options and arguments.
#pragma once

#include <string>

#include <span>
#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// Decodes by the locale, as the JDK's C code does. The JDK must have read its platform properties.
MayThrow<Object*> NewPlatformString(Thread* self, const std::string& bytes);
MayThrow<Array*> NewPlatformStrings(Thread* self, std::span<const std::string> texts);

}  // namespace morula
