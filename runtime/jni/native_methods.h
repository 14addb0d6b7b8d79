// Binds native methods to C functions, and calls them.
//
// A binding is kept in a side table, so that binding a method never writes to its method array.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "classlinker/may_throw.h"
#include "dexfmt/result.h"
#include "runtime/threads/thread.h"

struct JavaVM_;

namespace morula {

class Jni {
 public:
  explicit Jni(Runtime& runtime);
  ~Jni();

  // Opens libjava in `library_directory` (JAVA_HOME/lib). It runs no Java code, and must succeed
  // before the first native method is called. The process must already export the JVM_* functions
  // under the name libjvm.so.
  Result<> LoadLibjava(const std::string& library_directory);
  // Null if libjava has no such symbol.
  void* FindInLibjava(const char* symbol) const;

  JavaVM_* java_vm() const;

  // As RegisterNatives. With null code, the next call looks the method up by name. A method whose
  // entry point the runtime supplies goes on running that.
  static MayThrow<> Bind(Thread* self, Method& method, void* code);
  // For a zygote: binds the method by name now, if its library is loaded.
  static void Prebind(Thread* self, Method& method);
  // For a method that is being unloaded.
  static void Forget(const Method& method);

 private:
  struct Machine;

  std::unique_ptr<Machine> machine_;
  void* libjava_ = nullptr;
};

// EntryStubs::native_stub.
uint64_t NativeMethodStub(Thread* self, Method* method, const uint32_t* args);

}  // namespace morula
