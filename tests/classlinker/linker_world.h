// A ClassLinker with no virtual machine around it, over classes that a test describes.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "classlinker/class_linker.h"
#include "classlinker/indexed_dex.h"

namespace morula {

struct MemberSpec {
  std::string name;
  // A descriptor or a method signature.
  std::string type;
  uint32_t flags = kAccPublic;
};

struct MemberReference {
  std::string owner;
  std::string name;
  std::string type;
};

struct ClassSpec {
  std::string name;
  std::string super = "Ljava/lang/Object;";
  uint32_t flags = kAccPublic;
  std::vector<std::string> interfaces;
  std::vector<MemberSpec> fields;
  std::vector<MemberSpec> methods;
  // Fields and methods that its code could name.
  std::vector<MemberReference> references;
};

inline constexpr uint32_t kInterfaceFlags = kAccPublic | kAccInterface | kAccAbstract;
inline constexpr uint32_t kAbstractFlags = kAccPublic | kAccAbstract;

// All of `classes` in one DEX file.
IndexedDex BuildDex(const std::vector<ClassSpec>& classes);

// A loader finds a class in its own DEX files first, and else asks the boot loader.
class LinkerWorld : public LinkerHost {
 public:
  // The boot loader starts with Object, Cloneable and Serializable.
  LinkerWorld();

  ClassLinker& linker() { return linker_; }
  ClassLoader& boot() { return linker_.boot_loader(); }
  ClassLoader& NewLoader();
  void Add(ClassLoader& loader, IndexedDex dex);
  // Makes `loader` ask `other` for this class.
  void Delegate(const ClassLoader& loader, const std::string& descriptor, ClassLoader& other);

  // A token that is different on each native thread.
  static Thread* Self();
  // What was last thrown on this thread, as "java.lang.Error: message". It is then forgotten.
  static std::string TakeError();

  // Stands in for every class initialiser.
  std::function<MayThrow<>(Class&)> initializer;

  Thrown Throw(Thread* self, std::string_view descriptor, const std::string& message) override;
  MayThrow<Class*> LoadClass(Thread* self, ClassLoader& loader, std::string_view descriptor,
                             uint32_t hash) override;
  Thrown ThrowNoClassDefFound(Thread* self, std::string_view descriptor) override;
  MayThrow<> IgnoreFailure(Thread* self) override;
  BootClassShape ShapeOfBootClass(std::string_view) override { return {}; }
  uint32_t StaticsOffset() override { return kStaticsOffset; }
  MayThrow<> CreateMirror(Thread*, Class&, const DefineOptions&) override { return {}; }
  void BindCode(Class&) override {}
  MayThrow<> RunInitializer(Thread* self, Class& klass) override;
  Thrown ThrowEarlierFailure(Thread* self, Class& klass) override;
  MayThrow<> CheckStack(Thread*) override { return {}; }
  void WhileBlocked(Thread*, const std::function<void()>& wait) override { wait(); }
  std::optional<std::string> WhyModuleDenies(const Class&, const Class&) override { return {}; }
  std::string DescribeOrigins(const Class&, const Class&) override { return "origins"; }
  std::string DescribeLoader(const ClassLoader&) override { return "'test'"; }

  static constexpr uint32_t kStaticsOffset = 64;
  static const EntryStubs kStubs;

 private:
  std::map<const ClassLoader*, std::deque<IndexedDex>> dex_files_;
  std::map<std::pair<const ClassLoader*, std::string>, ClassLoader*> delegations_;
  ClassLinker linker_;
};

}  // namespace morula
