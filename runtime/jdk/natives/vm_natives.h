// Binds the methods of the JDK that the runtime supplies itself. They win over JNI and over
// RegisterNatives.
#pragma once

#include <span>

#include "runtime/vm_native.h"

namespace morula {

// One function for each line of the list, defined beside its natives. Several may name one class.
#define VM_NATIVE_TABLE(name) std::span<const VmNativeClass> name();
#include "runtime/jdk/natives/vm_native_tables.inc"
#undef VM_NATIVE_TABLE

// For natives such as registerNatives, which have nothing to do here, and those that always give
// zero, false or null.
inline constexpr EntryPoint kDoNothing = [](Thread*, Method*, const uint32_t*) -> uint64_t {
  return 0;
};

// Sets the entry points of a boot class's methods that a table names. An entry that matches no
// method is passed over, since JDK updates add and remove natives.
void BindVmNatives(Class& klass);

}  // namespace morula
