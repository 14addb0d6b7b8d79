// Finds, defines, links and initialises classes. Each step has a file of its own:
//
//   FindClass     class_linker.cc    class table, then the host's DEX files or Java loader
//   DefineClass   define_class.cc    supertypes.cc, insertion, then the four steps below
//   LoadMembers   load_members.cc    the field array and the method array
//   LinkFields    field_layout.cc    offsets and reference maps
//   LinkMethods   dispatch_tables.cc vtable, interface table, copied methods
//   LinkCode      link_code.cc       entry points
//   Initialize    initialize_class.cc
//
// Its locks are never held across a call into the host, so no Java code or collection runs under
// them.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

#include "classlinker/class.h"
#include "classlinker/class_loader.h"
#include "classlinker/linker_host.h"
#include "classlinker/may_throw.h"

namespace morula {

class LinkObserver;
class LoaderConstraints;

class ClassLinker {
 public:
  // ReserveLowMemory must have succeeded.
  ClassLinker(LinkerHost& host, EntryStubs stubs);
  ~ClassLinker();

  LinkerHost& host() const { return host_; }
  const EntryStubs& stubs() const { return stubs_; }
  LoaderConstraints& constraints() const { return *constraints_; }
  void set_verifier(ClassVerifier* verifier) { verifier_ = verifier; }
  void set_observer(LinkObserver* observer) { observer_ = observer; }
  LinkObserver* observer() const { return observer_; }

  ClassLoader& boot_loader() const { return *boot_loader_; }
  ClassLoader& NewLoader(Object* peer);
  // One that is not permanent may be gone after the caller's next safepoint.
  std::vector<ClassLoader*> Loaders() const;
  // Destroys them with all their classes. No other thread may be running in the ClassLinker.
  void Unload(const DeadLoaders& dead);

  // Takes any descriptor. Throws NoClassDefFoundError if there is no such class.
  MayThrow<Class*> FindClass(Thread* self, std::string_view descriptor, ClassLoader& loader);
  // The same, but a missing class is as LinkerHost::LoadClass leaves it: null, or a pending
  // ClassNotFoundException.
  MayThrow<Class*> TryFindClass(Thread* self, std::string_view descriptor, ClassLoader& loader);
  // What FindClass would give, if it needs to load nothing; otherwise null. Takes no lock.
  Class* FindLoadedClass(std::string_view descriptor, const ClassLoader& loader) const;
  // The same, but it also gives a class of java.* that `loader` has not been asked for yet.
  Class* PeekClass(std::string_view descriptor, const ClassLoader& loader) const;

  MayThrow<Class*> ArrayClassOf(Thread* self, Class* component);
  MayThrow<Class*> PrimitiveClass(Thread* self, JavaType type);

  // What DefineClass does when the loader already has a class of that name.
  enum class OnDuplicate : uint8_t { kThrow, kUseExisting };
  // The DEX must outlive the loader: see ClassLoader::Own.
  MayThrow<Class*> DefineClass(Thread* self, ClassLoader& loader, DexClass definition,
                               OnDuplicate on_duplicate, const DefineOptions& options = {});

  // Verifies the class and its supertypes: what the JVM specification calls linking.
  MayThrow<> EnsureVerified(Thread* self, Class* klass);
  // JVMS 5.5. Also returns at once while `self` is itself initialising the class, so only
  // Class::IsInitialized says that a later check may be skipped.
  MayThrow<> EnsureInitialized(Thread* self, Class* klass) {
    if (klass->IsInitialized()) [[likely]]
      return {};
    return Initialize(self, klass);
  }

  // A method outside any method array that looks like `model` in stack traces but takes other
  // arguments: one signature of a signature-polymorphic method. `extra_bytes` of zeroed memory
  // follow it, for the entry point's own use. It lasts as long as `owner`.
  MayThrow<Method*> DeriveMethod(Thread* self, ClassLoader& owner, const Method& model,
                                 uint16_t arg_words, JavaType return_type, EntryPoint entry,
                                 size_t extra_bytes = 0);

  // Closes every class table and arena, so that later classes go on fresh pages.
  void Freeze();

  Thrown ThrowOutOfMetadata(Thread* self);

 private:
  struct Initializer {
    const Class* klass;
    const Thread* thread;
  };

  MayThrow<Class*> LoadAndRecord(Thread* self, std::string_view descriptor, uint32_t hash,
                                 ClassLoader& loader);
  MayThrow<Class*> FindArrayClass(Thread* self, std::string_view descriptor, ClassLoader& loader);
  MayThrow<Class*> NewSyntheticClass(Thread* self, ClassLoader& loader,
                                     std::string_view descriptor);
  MayThrow<Class*> PublishSyntheticClass(Thread* self, Class& klass, LowPtr<Class>& home);
  MayThrow<> CheckConstraints(Thread* self, const ClassLoader& loader, const Class& klass);

  struct Insertion {
    Class* klass;
    // False if `klass` was there already.
    bool is_new;
  };
  MayThrow<Insertion> Insert(Thread* self, ClassLoader& loader, DexClass definition, bool hidden);
  MayThrow<> LinkClass(Thread* self, Class& klass, std::span<Class* const> supertypes,
                       const DefineOptions& options);
  Thrown Abandon(Class& klass);
  void Announce(Thread* self, Class& klass, const DefineOptions& options);
  // Blocks while the class has the status `current`.
  void AwaitChange(Thread* self, const Class& klass, ClassStatus current);
  void SetStatusAndWake(Class& klass, ClassStatus status);

  MayThrow<> Initialize(Thread* self, Class* klass);
  MayThrow<bool> ClaimInitialization(Thread* self, Class* klass);
  MayThrow<> InitializeDefaultInterfaces(Thread* self, const Class& klass);

  LinkerHost& host_;
  EntryStubs stubs_;
  ClassVerifier* verifier_ = nullptr;
  LinkObserver* observer_ = nullptr;
  std::unique_ptr<LoaderConstraints> constraints_;
  ClassLoader* boot_loader_ = nullptr;
  // By the type's character, less 'A'.
  LowPtr<Class> primitive_classes_[26];

  // Guards what follows, and every change of a class's status that another thread may await.
  mutable std::mutex mutex_;
  std::condition_variable status_changed_;
  std::vector<std::unique_ptr<ClassLoader>> loaders_;
  std::vector<Initializer> initializers_;
};

}  // namespace morula
