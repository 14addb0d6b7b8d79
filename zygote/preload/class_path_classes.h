// Questions about the application loader's class path and the classes that came from it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/threads/thread.h"
#include "zygote/os/file_stamps.h"

namespace morula {

// Every class that a loader has defined, oldest first within each loader.
std::vector<Class*> AllClasses(Thread* self);

// The descriptors of its first `most` classes.
std::vector<std::string> ListClassPath(Thread* self, size_t most);
// Whether any of its archives has this string constant.
bool ClassPathHasString(Thread* self, std::string_view text);
// Changes with its archives, and with the other loaded classes from outside the JDK.
uint64_t HashProgramClasses(Thread* self, uint64_t seed);

// Adds the files on which it depends that the loaded classes are the ones that the class path
// gives. False if one of them is seen to have changed already.
bool StampClassPath(Thread* self, FileStamps& stamps);

}  // namespace morula
