// The steps of ClassLinker::DefineClass that fill a class in. None loads a class or runs Java.
#pragma once

#include <span>
#include <vector>

#include "classlinker/class_linker.h"

namespace morula {

// A class's methods before their number is final: linking may append copied ones.
class MethodDrafts {
 public:
  // New methods are zeroed.
  void Resize(size_t count) { storage_.resize(count); }
  std::span<Method> all() { return {reinterpret_cast<Method*>(storage_.data()), storage_.size()}; }

 private:
  // Method itself cannot be moved, as its entry point is atomic.
  struct alignas(Method) Storage {
    uint8_t bytes[sizeof(Method)];
  };
  std::vector<Storage> storage_;
};

// Reads the class data into the field array and `methods`. False if the arena is full.
[[nodiscard]] bool LoadMembers(Class& klass, MethodDrafts& methods);

// Gives each field its offset. False if the arena is full.
[[nodiscard]] bool LinkFields(Class& klass, InjectedFields injected, uint32_t statics_offset);

// Makes the method array, the vtable and the interface table.
MayThrow<> LinkMethods(Thread* self, ClassLinker& linker, Class& klass, MethodDrafts& methods);

// Picks each method's entry point.
void LinkCode(const EntryStubs& stubs, LinkerHost& host, Class& klass);

}  // namespace morula
