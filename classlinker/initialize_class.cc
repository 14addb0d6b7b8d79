// Verifying and initialising classes, as JVMS 5.5 has it. One lock and one condition stand in for
// the specification's lock per class; threads wait on them only when they truly collide.
#include <algorithm>

#include "classlinker/class_linker.h"
#include "classlinker/link_observer.h"

namespace morula {

MayThrow<> ClassLinker::EnsureVerified(Thread* self, Class* klass) {
  if (klass->status.load(std::memory_order_acquire) >= ClassStatus::kVerified) return {};
  TRY(host_.CheckStack(self));
  if (klass->super_class) TRY(EnsureVerified(self, klass->super_class));
  for (Class* interface : klass->direct_interfaces()) TRY(EnsureVerified(self, interface));
  if (verifier_ && klass->needs_verifier) {
    const ScopedPhase phase(observer_, self, LinkPhase::kVerify, *klass);
    TRY(verifier_->Verify(self, *klass));
  }
  ClassStatus linked = ClassStatus::kLinked;
  klass->status.compare_exchange_strong(linked, ClassStatus::kVerified);
  return {};
}

// True if `self` is now the class's initialiser; false if there is nothing left for it to do.
MayThrow<bool> ClassLinker::ClaimInitialization(Thread* self, Class* klass) {
  for (;;) {
    std::unique_lock lock(mutex_);
    const ClassStatus status = klass->status;
    if (status == ClassStatus::kInitialized) return false;
    if (status == ClassStatus::kVerified) {
      klass->status = ClassStatus::kInitializing;
      initializers_.push_back({klass, self});
      return true;
    }
    if (status == ClassStatus::kInitializing &&
        std::ranges::find(initializers_, klass, &Initializer::klass)->thread == self) {
      return false;
    }
    lock.unlock();
    if (status == ClassStatus::kErroneous) return host_.ThrowEarlierFailure(self, *klass);
    AwaitChange(self, *klass, ClassStatus::kInitializing);
  }
}

// Depth first, in declared order: each interface after its own superinterfaces.
MayThrow<> ClassLinker::InitializeDefaultInterfaces(Thread* self, const Class& klass) {
  const auto initialize = [&](Class* interface) -> MayThrow<> {
    if (!(interface->traits & kTraitDeclaresDefaults)) return {};
    return EnsureInitialized(self, interface);
  };
  for (Class* direct : klass.direct_interfaces()) {
    for (const InterfaceEntry& inherited : direct->interfaces())
      TRY(initialize(inherited.interface));
    TRY(initialize(direct));
  }
  return {};
}

MayThrow<> ClassLinker::Initialize(Thread* self, Class* klass) {
  TRY(EnsureVerified(self, klass));
  TRY(host_.CheckStack(self));
  if (!TRY(ClaimInitialization(self, klass))) return {};

  const MayThrow<> result = [&]() -> MayThrow<> {
    const ScopedPhase phase(observer_, self, LinkPhase::kInitialize, *klass);
    if (!klass->IsInterface() && klass->super_class &&
        (EnsureInitialized(self, klass->super_class).threw() ||
         InitializeDefaultInterfaces(self, *klass).threw())) {
      host_.NoteSupertypeFailure(self, *klass);
      return Thrown{};
    }
    return host_.RunInitializer(self, *klass);
  }();

  const std::scoped_lock lock(mutex_);
  std::erase_if(initializers_, [&](const Initializer& entry) { return entry.klass == klass; });
  klass->status = result.ok() ? ClassStatus::kInitialized : ClassStatus::kErroneous;
  status_changed_.notify_all();
  return result;
}

}  // namespace morula
