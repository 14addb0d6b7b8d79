// Frees the classes of loaders that a collection has found dead.
#pragma once

#include "classlinker/class_loader.h"
#include "runtime/runtime.h"

namespace morula {

// The world is stopped. Every table that is keyed by a class, a method or a loader is swept here,
// since the next loader will get the same addresses.
void UnloadClasses(Runtime& runtime, const DeadLoaders& dead);

}  // namespace morula
