// Who may use what (JVMS 5.4.4).
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "classlinker/class_linker.h"

namespace morula {

// True for the JDK's own classes, and for the accessors that it generates for reflection.
bool SkipsAccessChecks(const Class& from);

// False if `super` is sealed against `klass` (JVMS 5.3.5).
bool PermitsSubtype(const Class& super, const Class& klass);

// The message of the IllegalAccessError, or nothing if `from` may use `target`.
std::optional<std::string> WhyClassIsInaccessible(LinkerHost& host, const Class& from,
                                                  const Class& target);

// `named` is the class through which the member of `declaring` was named. With a null `self`
// nothing is loaded, and a nest whose host is not loaded yet gives false.
MayThrow<bool> CanAccessMember(Thread* self, ClassLinker& linker, Class& from, const Class& named,
                               Class& declaring, uint32_t access_flags);

// The class itself if it claims no host, or one that does not load or does not list it. With a
// null `self` nothing is loaded, and the result may be null.
MayThrow<Class*> NestHostOf(Thread* self, ClassLinker& linker, Class& klass);

}  // namespace morula
