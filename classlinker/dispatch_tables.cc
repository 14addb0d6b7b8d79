// LinkMethods. The vtable starts as the superclass's; an override replaces each slot that it
// overrides, and any other virtual method takes a new one. Then every method of an interface that
// the superclass lacks gets a slot too: the class's own method if it has one, or else the most
// specific default, recorded by a copied method. An interface table only maps to those slots.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "classlinker/java_errors.h"
#include "classlinker/link_steps.h"
#include "classlinker/loader_constraints.h"
#include "classlinker/member_lookup.h"
#include "dexfmt/descriptors.h"

namespace morula {
namespace {

// Finds methods by name and signature, and gives a number that was stored with each.
class SelectorMap {
 public:
  static constexpr uint32_t kMissing = UINT32_MAX;

  explicit SelectorMap(size_t most) : entries_(std::bit_ceil(2 * most + 1)) {}

  void Set(const Method& method, uint32_t value) { Seek(method) = {&method, value}; }
  uint32_t Get(const Method& method) { return Seek(method).value; }

 private:
  struct Entry {
    const Method* method = nullptr;
    uint32_t value = kMissing;
  };

  Entry& Seek(const Method& method) {
    for (size_t i = method.selector;; ++i) {
      Entry& entry = entries_[i & (entries_.size() - 1)];
      if (!entry.method || entry.method->HasSameNameAndSignature(method)) return entry;
    }
  }

  std::vector<Entry> entries_;
};

class TableBuilder {
 public:
  TableBuilder(Thread* self, ClassLinker& linker, Class& klass, MethodDrafts& drafts)
      : self_(self),
        linker_(linker),
        klass_(klass),
        super_(klass.super_class),
        declared_(drafts.all()),
        virtuals_(declared_.subspan(klass.direct_method_count)) {}

  MayThrow<> Build() {
    if (super_) vtable_.assign(super_->vtable_methods().begin(), super_->vtable_methods().end());
    TRY(CollectInterfaces());
    if (klass_.IsInterface()) {
      for (size_t i = 0; i < virtuals_.size(); ++i) virtuals_[i].vtable_index = i;
    } else {
      TRY(AssignVirtualSlots());
      TRY(AssignInterfaceSlots());
    }
    if (std::max(vtable_.size(), virtuals_.size()) >= kNoVtableIndex) return TooLarge("methods");
    TRY(CommitMethods());
    return CommitVtable();
  }

 private:
  // A slot that now holds a default or abstract method of an interface.
  struct Copy {
    uint32_t slot;
    bool conflict;
  };

  Thrown TooLarge(std::string_view what) {
    return linker_.host().Throw(
        self_, kLinkageError, fmt::format("class {} has more than 65534 {}", klass_.Name(), what));
  }

  size_t InheritedInterfaceCount() const { return super_ ? super_->interface_count : 0; }

  MayThrow<> CollectInterfaces() {
    if (super_) {
      klass_.interface_table = super_->interface_table;
      klass_.interface_count = super_->interface_count;
    }
    std::vector<InterfaceEntry> entries(klass_.interfaces().begin(), klass_.interfaces().end());
    const auto add = [&](Class* interface) {
      const auto same = [&](const InterfaceEntry& entry) { return entry.interface == interface; };
      if (std::ranges::none_of(entries, same)) entries.push_back({.interface = interface});
    };
    for (Class* direct : klass_.direct_interfaces()) {
      for (const InterfaceEntry& inherited : direct->interfaces()) add(inherited.interface);
      add(direct);
    }
    if (entries.size() == klass_.interface_count) return {};
    if (entries.size() >= UINT16_MAX) return TooLarge("interfaces");

    klass_.interface_table = klass_.loader->class_arena().NewArray<InterfaceEntry>(entries.size());
    if (!klass_.interface_table) return linker_.ThrowOutOfMetadata(self_);
    std::ranges::copy(entries, klass_.interface_table.get());
    klass_.interface_count = entries.size();
    return {};
  }

  MayThrow<> AssignVirtualSlots() {
    if (virtuals_.empty()) return {};
    SelectorMap own(virtuals_.size());
    for (size_t i = 0; i < virtuals_.size(); ++i) own.Set(virtuals_[i], i);

    for (size_t slot = 0; slot < vtable_.size(); ++slot) {
      const Method& inherited = *vtable_[slot];
      const uint32_t position = own.Get(inherited);
      if (position == SelectorMap::kMissing || !CanOverride(inherited)) continue;
      Method& method = virtuals_[position];
      TRY(CheckOverride(method, inherited));
      vtable_[slot] = &method;
      method.vtable_index = slot;
    }
    for (Method& method : virtuals_) {
      if (method.vtable_index != kNoVtableIndex) continue;
      method.vtable_index = vtable_.size();
      vtable_.push_back(&method);
    }
    return {};
  }

  bool CanOverride(const Method& inherited) const {
    return inherited.IsPublic() || inherited.IsProtected() ||
           inherited.declaring_class->package == klass_.package;
  }

  MayThrow<> CheckOverride(const Method& method, const Method& inherited) {
    if (inherited.IsFinal()) {
      return linker_.host().Throw(
          self_, kIncompatibleClassChangeError,
          fmt::format("class {} overrides final method {}.{}{}", klass_.Name(),
                      inherited.declaring_class->Name(), method.name(), method.Signature()));
    }
    return CheckLoadersAgree(method, inherited);
  }

  MayThrow<> CheckLoadersAgree(const Method& selected, const Method& inherited) {
    const Class& first = *selected.declaring_class;
    const Class& second = *inherited.declaring_class;
    if (first.loader == second.loader) return {};
    const std::string_view disputed =
        linker_.constraints().ImposeOnSignature(selected, *first.loader, *second.loader);
    if (disputed.empty()) return {};
    LinkerHost& host = linker_.host();
    return host.Throw(
        self_, kLinkageError,
        fmt::format("loader constraint violation for class {}: when selecting overriding method "
                    "'{}' the class loader {} of the selected method's type {} and the class "
                    "loader {} for its super type {} have different Class objects for the type {} "
                    "used in the signature ({})",
                    klass_.Name(), selected.PrettyName(), host.DescribeLoader(*first.loader),
                    first.Name(), host.DescribeLoader(*second.loader), second.Name(),
                    PrettyDescriptor(disputed), host.DescribeOrigins(first, second)));
  }

  MayThrow<> AssignInterfaceSlots() {
    const std::span<InterfaceEntry> added =
        std::span(klass_.interface_table.get(), klass_.interface_count)
            .subspan(InheritedInterfaceCount());
    size_t method_count = 0;
    for (const InterfaceEntry& entry : added) method_count += entry.interface->virtual_method_count;
    if (method_count == 0) return {};

    auto* next = klass_.loader->class_arena().NewArray<uint16_t>(method_count);
    if (!next) return linker_.ThrowOutOfMetadata(self_);
    SelectorMap slots(vtable_.size() + method_count);
    for (size_t slot = 0; slot < vtable_.size(); ++slot) slots.Set(*vtable_[slot], slot);

    for (InterfaceEntry& entry : added) {
      entry.vtable_slots = next;
      for (Method& method : entry.interface->virtual_methods()) {
        const uint32_t slot = SlotFor(method, slots);
        TRY(CheckLoadersAgree(*vtable_[slot], method));
        *next++ = slot;
      }
    }
    return {};
  }

  uint32_t SlotFor(Method& method, SelectorMap& slots) {
    uint32_t slot = slots.Get(method);
    if (slot == SelectorMap::kMissing) {
      slot = vtable_.size();
      slots.Set(method, slot);
      vtable_.push_back(&method);
      copies_.push_back({slot, false});
    } else if (vtable_[slot]->declaring_class->IsInterface()) {
      const InterfaceChoice choice = ChooseInterfaceMethod(klass_, MethodKey(method));
      vtable_[slot] = choice.method;
      std::erase_if(copies_, [&](const Copy& copy) { return copy.slot == slot; });
      copies_.push_back({slot, choice.conflict});
    }
    return slot;
  }

  MayThrow<> CommitMethods() {
    auto* array = klass_.loader->method_arena().NewArray<Method>(declared_.size() + copies_.size());
    if (!array) return linker_.ThrowOutOfMetadata(self_);
    klass_.method_array = array;
    klass_.copied_method_count = copies_.size();
    if (!declared_.empty()) {
      std::memcpy(static_cast<void*>(array), declared_.data(), declared_.size_bytes());
    }
    for (Method*& method : vtable_) {
      if (method->declaring_class == &klass_) method = array + (method - declared_.data());
    }

    Method* next = array + declared_.size();
    for (const Copy& copy : copies_) {
      Method& method = *next++;
      std::memcpy(static_cast<void*>(&method), vtable_[copy.slot], sizeof(Method));
      method.access_flags |= kAccCopied;
      method.vtable_index = copy.slot;
      if (copy.conflict) {
        method.access_flags |= kAccDefaultConflict | kAccAbstract;
        vtable_[copy.slot] = &method;
      }
    }
    return {};
  }

  MayThrow<> CommitVtable() {
    klass_.vtable_length = vtable_.size();
    if (super_ && (klass_.IsInterface() || (virtuals_.empty() && copies_.empty()))) {
      klass_.vtable = super_->vtable;
      return {};
    }
    klass_.vtable = klass_.loader->class_arena().NewArray<LowPtr<Method>>(vtable_.size());
    if (!klass_.vtable) return linker_.ThrowOutOfMetadata(self_);
    std::ranges::copy(vtable_, klass_.vtable.get());
    return {};
  }

  Thread* self_;
  ClassLinker& linker_;
  Class& klass_;
  const Class* super_;
  std::span<Method> declared_;
  std::span<Method> virtuals_;
  std::vector<Method*> vtable_;
  std::vector<Copy> copies_;
};

}  // namespace

MayThrow<> LinkMethods(Thread* self, ClassLinker& linker, Class& klass, MethodDrafts& methods) {
  return TableBuilder(self, linker, klass, methods).Build();
}

}  // namespace morula
