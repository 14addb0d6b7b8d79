// FindClass, and the classes that no DEX defines: arrays and primitive types.
#include "classlinker/class_linker.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "classlinker/java_errors.h"
#include "classlinker/link_observer.h"
#include "classlinker/loader_constraints.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/hash.h"

namespace morula {
namespace {

bool IsPrimitiveDescriptor(std::string_view descriptor) {
  return descriptor.size() == 1 &&
         std::string_view("ZBCSIJFDV").find(descriptor[0]) != descriptor.npos;
}

bool IsClassDescriptor(std::string_view descriptor) {
  return descriptor.size() > 2 && descriptor.front() == 'L' && descriptor.back() == ';';
}

}  // namespace

ClassLinker::ClassLinker(LinkerHost& host, EntryStubs stubs)
    : host_(host), stubs_(stubs), constraints_(std::make_unique<LoaderConstraints>()) {
  boot_loader_ = &NewLoader(nullptr);
}

ClassLinker::~ClassLinker() = default;

ClassLoader& ClassLinker::NewLoader(Object* peer) {
  const std::scoped_lock lock(mutex_);
  return *loaders_.emplace_back(std::make_unique<ClassLoader>(peer));
}

std::vector<ClassLoader*> ClassLinker::Loaders() const {
  const std::scoped_lock lock(mutex_);
  std::vector<ClassLoader*> loaders;
  loaders.reserve(loaders_.size());
  for (const auto& loader : loaders_) loaders.push_back(loader.get());
  return loaders;
}

void ClassLinker::Unload(const DeadLoaders& dead) {
  constraints_->Forget(dead);
  if (verifier_) verifier_->Forget(dead);
  const std::scoped_lock lock(mutex_);
  std::erase_if(loaders_, [&](const auto& loader) { return dead.contains(loader.get()); });
}

void ClassLinker::Freeze() {
  for (ClassLoader* loader : Loaders()) loader->Freeze();
}

Thrown ClassLinker::ThrowOutOfMetadata(Thread* self) {
  return host_.Throw(self, kOutOfMemoryError, "Metaspace");
}

MayThrow<Class*> ClassLinker::FindClass(Thread* self, std::string_view descriptor,
                                        ClassLoader& loader) {
  if (Class* klass = TryFindClass(self, descriptor, loader).value()) return klass;
  return host_.ThrowNoClassDefFound(self, descriptor);
}

MayThrow<Class*> ClassLinker::TryFindClass(Thread* self, std::string_view descriptor,
                                           ClassLoader& loader) {
  if (!IsClassDescriptor(descriptor)) {
    if (IsPrimitiveDescriptor(descriptor)) return PrimitiveClass(self, JavaTypeOf(descriptor[0]));
    return FindArrayClass(self, descriptor, loader);
  }
  const uint32_t hash = HashDescriptor(descriptor);
  Class* klass = loader.FindLoaded(descriptor, hash);
  if (observer_) [[unlikely]]
    observer_->Probed(loader, klass);
  if (klass) return klass;
  return LoadAndRecord(self, descriptor, hash, loader);
}

MayThrow<Class*> ClassLinker::LoadAndRecord(Thread* self, std::string_view descriptor,
                                            uint32_t hash, ClassLoader& loader) {
  TRY(host_.CheckStack(self));
  const ScopedPhase phase(observer_, self, LinkPhase::kLookup, descriptor, loader);
  Class* klass = TRY(host_.LoadClass(self, loader, descriptor, hash));
  if (!klass || klass->descriptor() != descriptor) return nullptr;
  if (klass->loader == &loader) return klass;

  // The loader delegated. It must give the same answer from now on, and the first answer wins.
  TRY(CheckConstraints(self, loader, *klass));
  std::unique_lock lock(loader.mutex_);
  if (Class* earlier = loader.table_.Lookup(descriptor, hash)) {
    return earlier->status >= ClassStatus::kLinked ? earlier : klass;
  }
  if (loader.table_.Insert(klass)) return klass;
  lock.unlock();
  return ThrowOutOfMetadata(self);
}

MayThrow<> ClassLinker::CheckConstraints(Thread* self, const ClassLoader& loader,
                                         const Class& klass) {
  if (verifier_) TRY(verifier_->Admit(self, loader, klass));
  const Class* other = constraints_->Bind(loader, klass);
  if (!other) return {};
  const std::string_view kind = other->IsInterface() ? "interface" : "class";
  return host_.Throw(
      self, kLinkageError,
      fmt::format("loader constraint violation: loader {} wants to load {} {}. A different {} with "
                  "the same name was previously loaded by {}. ({})",
                  host_.DescribeLoader(loader), kind, klass.Name(), kind,
                  host_.DescribeLoader(*other->loader), host_.DescribeOrigins(*other, *other)));
}

Class* ClassLinker::FindLoadedClass(std::string_view descriptor, const ClassLoader& loader) const {
  if (IsPrimitiveDescriptor(descriptor))
    return primitive_classes_[descriptor[0] - 'A'].LoadAcquire();
  if (!descriptor.starts_with('['))
    return loader.FindLoaded(descriptor, HashDescriptor(descriptor));
  const size_t dimensions = std::min(descriptor.find_first_not_of('['), descriptor.size());
  Class* klass = FindLoadedClass(descriptor.substr(dimensions), loader);
  for (size_t i = 0; i < dimensions && klass; ++i) klass = klass->array_class.LoadAcquire();
  return klass;
}

Class* ClassLinker::PeekClass(std::string_view descriptor, const ClassLoader& loader) const {
  if (Class* klass = FindLoadedClass(descriptor, loader)) return klass;
  // No other loader can define a name that the boot loader has under java/.
  const size_t dimensions = std::min(descriptor.find_first_not_of('['), descriptor.size());
  const bool is_core = descriptor.substr(dimensions).starts_with("Ljava/");
  return is_core ? FindLoadedClass(descriptor, *boot_loader_) : nullptr;
}

MayThrow<Class*> ClassLinker::FindArrayClass(Thread* self, std::string_view descriptor,
                                             ClassLoader& loader) {
  const size_t dimensions = descriptor.find_first_not_of('[');
  if (dimensions == 0 || dimensions > kMaxArrayDimensions || descriptor[dimensions] == 'V') {
    return nullptr;
  }
  Class* klass = TRY(TryFindClass(self, descriptor.substr(dimensions), loader));
  for (size_t i = 0; i < dimensions && klass; ++i) klass = TRY(ArrayClassOf(self, klass));
  return klass;
}

MayThrow<Class*> ClassLinker::NewSyntheticClass(Thread* self, ClassLoader& loader,
                                                std::string_view descriptor) {
  void* memory = loader.class_arena().Allocate(sizeof(Class) + descriptor.size(), alignof(Class));
  if (!memory) return ThrowOutOfMetadata(self);
  auto* klass = new (memory) Class{};
  char* text = reinterpret_cast<char*>(klass + 1);
  std::ranges::copy(descriptor, text);
  klass->descriptor_data = text;
  klass->descriptor_length = descriptor.size();
  klass->descriptor_hash = HashDescriptor(descriptor);
  klass->loader = &loader;
  klass->traits = loader.IsPermanent() ? 0 : kTraitUnloadable;
  klass->access_flags = kAccFinal | kAccAbstract;
  klass->statics = {.mirror_size = host_.StaticsOffset(),
                    .first_reference_offset = host_.StaticsOffset()};
  klass->status = ClassStatus::kInitialized;
  return klass;
}

// Two threads may each build one; the first to store it in `home` wins.
MayThrow<Class*> ClassLinker::PublishSyntheticClass(Thread* self, Class& klass,
                                                    LowPtr<Class>& home) {
  TRY(host_.CreateMirror(self, klass, {}));
  ClassLoader& loader = *klass.loader;
  const std::scoped_lock lock(loader.mutex_);
  if (!home) {
    klass.defined_before = std::exchange(loader.last_defined_, &klass);
    home.StoreRelease(&klass);
  }
  return home.get();
}

MayThrow<Class*> ClassLinker::PrimitiveClass(Thread* self, JavaType type) {
  const char letter = static_cast<char>(type);
  LowPtr<Class>& home = primitive_classes_[letter - 'A'];
  if (Class* klass = home.LoadAcquire()) return klass;
  Class* klass = TRY(NewSyntheticClass(self, *boot_loader_, {&letter, 1}));
  klass->type = type;
  klass->access_flags |= kAccPublic;
  klass->display[0] = klass;
  klass->package = boot_loader_->InternPackage("java/lang");
  return PublishSyntheticClass(self, *klass, home);
}

MayThrow<Class*> ClassLinker::ArrayClassOf(Thread* self, Class* component) {
  if (Class* klass = component->array_class.LoadAcquire()) return klass;
  if (component->type == JavaType::kVoid ||
      component->descriptor().find_first_not_of('[') >= kMaxArrayDimensions) {
    return host_.Throw(self, kIllegalArgumentException,
                       "there is no array type of " + component->PrettyName());
  }
  Class* object = TRY(FindClass(self, "Ljava/lang/Object;", *boot_loader_));
  Class* const interfaces[] = {TRY(FindClass(self, "Ljava/lang/Cloneable;", *boot_loader_)),
                               TRY(FindClass(self, "Ljava/io/Serializable;", *boot_loader_))};
  ClassLoader& loader = *component->loader;
  Class* klass = TRY(NewSyntheticClass(self, loader, "[" + std::string(component->descriptor())));
  klass->type = JavaType::kReference;
  klass->object_kind =
      component->IsPrimitive() ? ObjectKind::kPrimitiveArray : ObjectKind::kReferenceArray;
  klass->instance_size = kArrayDataOffset;
  klass->element_shift = SizeShift(component->type);
  klass->component_type = component;
  klass->access_flags |= component->access_flags & kAccPublic;
  klass->package = component->package;
  klass->super_class = klass->display[0] = object;
  klass->display[1] = klass;
  klass->depth = 1;
  klass->vtable = object->vtable;
  klass->vtable_length = object->vtable_length;

  klass->interface_count = klass->direct_interface_count = std::size(interfaces);
  klass->interface_table = loader.class_arena().NewArray<InterfaceEntry>(std::size(interfaces));
  klass->direct_interface_array =
      loader.class_arena().NewArray<LowPtr<Class>>(std::size(interfaces));
  if (!klass->interface_table || !klass->direct_interface_array) return ThrowOutOfMetadata(self);
  for (size_t i = 0; i < std::size(interfaces); ++i) {
    klass->direct_interface_array[i] = klass->interface_table[i].interface = interfaces[i];
  }
  return PublishSyntheticClass(self, *klass, component->array_class);
}

MayThrow<Method*> ClassLinker::DeriveMethod(Thread* self, ClassLoader& owner, const Method& model,
                                            uint16_t arg_words, JavaType return_type,
                                            EntryPoint entry, size_t extra_bytes) {
  auto* method = static_cast<Method*>(
      owner.method_arena().Allocate(sizeof(Method) + extra_bytes, alignof(Method)));
  if (!method) return ThrowOutOfMetadata(self);
  std::memcpy(static_cast<void*>(method), &model, sizeof(Method));
  method->access_flags |= kAccDerived;
  method->code_offset = 0;
  method->arg_words = arg_words;
  method->return_type = return_type;
  method->set_entry(entry);
  return method;
}

void ClassLinker::AwaitChange(Thread* self, const Class& klass, ClassStatus current) {
  if (klass.status != current) return;
  host_.WhileBlocked(self, [&] {
    std::unique_lock lock(mutex_);
    status_changed_.wait(lock, [&] { return klass.status != current; });
  });
}

void ClassLinker::SetStatusAndWake(Class& klass, ClassStatus status) {
  const std::scoped_lock lock(mutex_);
  klass.status = status;
  status_changed_.notify_all();
}

}  // namespace morula
