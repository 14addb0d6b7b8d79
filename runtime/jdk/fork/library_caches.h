// Caches that the class library fills on first use, and not in a static initialiser. A zygote fills
// those whose classes a program is known to use.
#pragma once

#include <span>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

struct LibraryCache {
  // A program that has loaded this class has use for the cache.
  std::string_view sign;
  // A static method without parameters that fills it.
  std::string_view owner;
  std::string_view name;
  std::string_view signature;

  MayThrow<> Fill(Thread* self) const;
};

std::span<const LibraryCache> LibraryCaches();

}  // namespace morula
