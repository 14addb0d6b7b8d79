// When one of the JDK's loaders defines a class, its Java code also makes a Package and a
// ProtectionDomain. The runtime defines such classes without that code, notes where each came from,
// and has the loader make those objects only when something asks for them.
#pragma once

#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/jdk/loading/search_path.h"
#include "runtime/threads/thread.h"

namespace morula {

// Defines a class that a search found, and checks that its package is not sealed against it.
MayThrow<Class*> DefineFoundClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                  const FoundClass& found);

// Null unless the class came through DefineFoundClass.
ClassSource* SourceOf(const Class& klass);

// Null for a class of the boot loader, an array or a primitive type.
MayThrow<Object*> ProtectionDomainOf(Thread* self, Class* klass);

// Makes sure that the Java loader has heard of the package ("a/b"), or of all its packages.
MayThrow<> AnnouncePackage(Thread* self, ClassLoader& loader, std::string_view name);
MayThrow<> AnnouncePackages(Thread* self, ClassLoader& loader);

}  // namespace morula
