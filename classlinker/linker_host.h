// What the ClassLinker needs from the world around it. The runtime implements these with the heap,
// the JDK and the compiler; tests and benchmarks implement them with almost nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "classlinker/class_loader.h"
#include "classlinker/may_throw.h"

namespace morula {

// Room for the runtime's own fields, directly after those of the superclass: first the
// references, then the plain bytes.
struct InjectedFields {
  uint32_t references = 0;
  // A multiple of 4.
  uint32_t bytes = 0;
};

// What makes a boot class special. Subclasses inherit `object_kind` and kTraitUnchecked.
struct BootClassShape {
  InjectedFields injected;
  std::optional<ObjectKind> object_kind;
  uint8_t traits = 0;
};

// How a class is being defined. The linker hands the objects on to CreateMirror.
struct DefineOptions {
  Object* protection_domain = nullptr;
  Object* class_data = nullptr;
  // Any of kTraitHidden, kTraitUnchecked and kTraitHiddenFrames.
  uint8_t traits = 0;
  // Skips the verifier for this class alone.
  bool trusted = false;
  // The nest that a hidden class joins.
  Class* nest_host = nullptr;
  // For -verbose:class; the DEX's location if empty.
  std::string_view source;
};

// The entry points among which LinkCode chooses.
struct EntryStubs {
  EntryPoint interpreter_bridge = nullptr;
  // Finds and calls a native method's code.
  EntryPoint native_stub = nullptr;
  // Throws AbstractMethodError or, for a default conflict, IncompatibleClassChangeError.
  EntryPoint abstract_stub = nullptr;
};

class LinkerHost {
 public:
  virtual ~LinkerHost() = default;

  // Makes an exception of the boot class `descriptor` pending.
  virtual Thrown Throw(Thread* self, std::string_view descriptor, const std::string& message) = 0;

  // Called when `loader`'s table has no such class (never an array): finds its DEX and calls
  // ClassLinker::DefineClass, or asks the Java loader. Null, with nothing pending, if the boot
  // loader has none; a Java loader's ClassNotFoundException stays pending.
  virtual MayThrow<Class*> LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                                     uint32_t hash) = 0;

  // Throws NoClassDefFoundError for a class that LoadClass did not give. A pending
  // ClassNotFoundException becomes its cause; any other pending exception stays as it is.
  virtual Thrown ThrowNoClassDefFound(Thread* self, std::string_view descriptor) = 0;

  // Drops the pending exception, unless it is a VirtualMachineError: then it stays, as a throw.
  virtual MayThrow<> IgnoreFailure(Thread* self) = 0;

  // Asked before a boot class is laid out.
  virtual BootClassShape ShapeOfBootClass(std::string_view descriptor) = 0;
  // The offset in a mirror at which static fields may begin, a multiple of 8. It is asked before
  // java.lang.Class is loaded.
  virtual uint32_t StaticsOffset() = 0;

  // Sets `klass.mirror`: the last step before other threads see the class, arrays and primitive
  // types included. Before java.lang.Class is linked the host may put this off.
  virtual MayThrow<> CreateMirror(Thread* self, Class& klass, const DefineOptions& options) = 0;

  // Gives methods better entry points than the stubs: OAT code, the runtime's natives, intrinsics.
  virtual void BindCode(Class& klass) = 0;

  // Stores the static values from the DEX and runs <clinit>, if there is one. An exception that is
  // not an Error comes out wrapped in ExceptionInInitializerError.
  virtual MayThrow<> RunInitializer(Thread* self, Class& klass) = 0;
  // Throws the NoClassDefFoundError for a class whose initialiser failed earlier.
  virtual Thrown ThrowEarlierFailure(Thread* self, Class& klass) = 0;
  // The class cannot be initialised, because of the pending exception from a supertype.
  virtual void NoteSupertypeFailure(Thread* /*self*/, Class& /*klass*/) {}

  // Throws StackOverflowError if the linker should not recurse any deeper.
  virtual MayThrow<> CheckStack(Thread* self) = 0;

  // Runs `wait`, which blocks and touches no object, in a state that lets a collection proceed.
  virtual void WhileBlocked(Thread* self, const std::function<void()>& wait) = 0;

  // Why the module system hides the public class `target` from `from`, as HotSpot words it
  // ("class A (in module m) cannot access class B (in module n) because ..."); nothing if it
  // does not.
  virtual std::optional<std::string> WhyModuleDenies(const Class& from, const Class& target) = 0;

  // "A and B are in unnamed module of loader 'app'", for the brackets that end some messages.
  virtual std::string DescribeOrigins(const Class& first, const Class& second) = 0;
  // "'app'", or "a.MyLoader @1b2c3d".
  virtual std::string DescribeLoader(const ClassLoader& loader) = 0;
};

class ClassVerifier {
 public:
  virtual ~ClassVerifier() = default;
  // Checks the code of a linked class whose supertypes are verified. Two threads may run this on
  // the same class at once.
  virtual MayThrow<> Verify(Thread* self, Class& klass) = 0;
  // Asked before `loader` records `klass` under its name. It loads nothing, and throws if code that
  // was verified while the class was missing took it for something else.
  virtual MayThrow<> Admit(Thread* /*self*/, const ClassLoader& /*loader*/,
                           const Class& /*klass*/) {
    return {};
  }
  virtual void Forget(const DeadLoaders& /*dead*/) {}
};

}  // namespace morula
