// A linked class. It lives in its loader's arena and, once linked, changes only in `status`,
// `array_class` and `nest_host`. What Java sees is its mirror, which also holds the static fields.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "classlinker/field.h"
#include "classlinker/java_type.h"
#include "classlinker/low_memory.h"
#include "classlinker/method.h"

namespace morula {

class ClassLoader;
struct IndexedDex;
struct Package;

enum class ClassStatus : uint8_t {
  // In its class table, while the thread that put it there loads and links its members.
  kLoading,
  // Linking failed and the class has left its table; only threads that waited for it see this.
  kAbandoned,
  // Members, layout, tables, code and mirror are ready.
  kLinked,
  // Its code has passed the verifier, or is trusted.
  kVerified,
  // Its initialiser threw; every use is a NoClassDefFoundError.
  kErroneous,
  // One thread is running its initialiser, and others wait.
  kInitializing,
  kInitialized,
};

// How the collector finds an instance's size and references.
enum class ObjectKind : uint8_t {
  kPlain,
  kPrimitiveArray,
  kReferenceArray,
  // An instance of java.lang.Class, followed by static fields.
  kMirror,
  // Subclasses of java.lang.ref.Reference. `reference_offsets` includes the referent.
  kSoftReference,
  kWeakReference,
  kFinalReference,
  kPhantomReference,
};

// Bits of Class::traits.
// It overrides Object.finalize with a method that does something.
inline constexpr uint8_t kTraitFinalizable = 1;
// It is in no class table, and no other class can name it.
inline constexpr uint8_t kTraitHidden = 2;
// It is exempt from verification and access checks, as are its subclasses.
inline constexpr uint8_t kTraitUnchecked = 4;
// An interface that declares a method with a body, so its implementors initialise it.
inline constexpr uint8_t kTraitDeclaresDefaults = 8;
// Stack traces leave its frames out.
inline constexpr uint8_t kTraitHiddenFrames = 16;
// Its loader was not permanent when it was defined, so its instances keep that loader alive.
inline constexpr uint8_t kTraitUnloadable = 32;

// Where a class keeps its implementations of one interface's methods. The entries are vtable
// slots, so a subclass shares them whatever it overrides.
struct InterfaceEntry {
  LowPtr<Class> interface;
  // Indexed by the interface method's vtable_index. Null in an interface's own table.
  LowPtr<uint16_t> vtable_slots;
};

// The shape of a run of static fields within a mirror.
struct StaticsLayout {
  // The mirror's whole size.
  uint32_t mirror_size;
  // The static references are contiguous.
  uint32_t first_reference_offset;
  uint32_t reference_count;
};

struct Class {
  static constexpr uint32_t kDisplaySize = 8;

  // A default method's slot holds the interface's own Method, so that it is compiled once.
  LowPtr<LowPtr<Method>> vtable;
  // With the header, a multiple of 8. For an array class, the offset of the elements.
  uint32_t instance_size;
  std::atomic<ClassStatus> status;
  ObjectKind object_kind;
  // For an array class, SizeShift of its elements.
  uint8_t element_shift;
  uint8_t traits;
  // The number of superclasses. An interface has Object as its superclass.
  uint16_t depth;
  // kReference unless this is a primitive type.
  JavaType type;
  // False for a class that is trusted.
  bool needs_verifier;
  // display[d] is the ancestor at depth d (this class at its own depth), and null beyond.
  LowPtr<Class> display[kDisplaySize];
  LowPtr<Class> component_type;
  // Every interface, inherited ones included, each after its own superinterfaces.
  LowPtr<InterfaceEntry> interface_table;
  uint16_t interface_count;
  uint16_t vtable_length;
  Ref mirror;

  // The offsets of an instance's references, inherited ones included, ascending.
  LowPtr<uint32_t> reference_offset_array;
  uint32_t reference_count;
  LowPtr<Class> super_class;
  LowPtr<Class> array_class;
  LowPtr<Class> nest_host;
  LowPtr<Package> package;
  // The class that the same loader defined before this one.
  LowPtr<Class> defined_before;
  uint32_t access_flags;
  uint32_t descriptor_hash;

  // One array: direct methods, then virtual, then copied.
  LowPtr<Method> method_array;
  uint32_t direct_method_count;
  uint32_t virtual_method_count;
  uint32_t copied_method_count;
  // One array: static fields, then instance fields, each in DEX order.
  LowPtr<Field> field_array;
  uint32_t static_field_count;
  uint32_t instance_field_count;
  LowPtr<LowPtr<Class>> direct_interface_array;
  uint32_t direct_interface_count;
  // Where the instance fields end, before alignment.
  uint32_t fields_end;
  StaticsLayout statics;

  ClassDefIndex class_def_index;
  uint32_t descriptor_length;
  const char* descriptor_data;
  // Null for arrays and primitive types.
  const IndexedDex* indexed_dex;
  // The defining loader.
  ClassLoader* loader;

  // "Ljava/lang/String;". A hidden class has HotSpot's form, "La/B.0x0000000028001000;".
  std::string_view descriptor() const { return {descriptor_data, descriptor_length}; }
  // As Class.getName has it: "java.lang.String", "[I", "int", "a.B/0x0000000028001000".
  std::string Name() const;
  // As source code has it: "java.lang.String[]".
  std::string PrettyName() const;
  const DexFile& dex() const;
  // Empty if the DEX does not name one.
  std::string_view SourceFile() const;

  bool IsPublic() const { return access_flags & kAccPublic; }
  bool IsFinal() const { return access_flags & kAccFinal; }
  bool IsInterface() const { return access_flags & kAccInterface; }
  bool IsAbstract() const { return access_flags & kAccAbstract; }
  bool IsArray() const { return component_type != nullptr; }
  // "int" for int[][]; the class itself if it is no array.
  const Class& InnermostElement() const {
    const Class* element = this;
    while (element->IsArray()) element = element->component_type;
    return *element;
  }
  bool IsPrimitive() const { return type != JavaType::kReference; }
  bool IsHidden() const { return traits & kTraitHidden; }
  bool IsInitialized() const {
    return status.load(std::memory_order_acquire) == ClassStatus::kInitialized;
  }

  std::span<Method> methods() const {
    return {method_array.get(), direct_method_count + virtual_method_count + copied_method_count};
  }
  std::span<Method> declared_methods() const {
    return methods().first(direct_method_count + virtual_method_count);
  }
  std::span<Method> direct_methods() const { return methods().first(direct_method_count); }
  std::span<Method> virtual_methods() const {
    return methods().subspan(direct_method_count, virtual_method_count);
  }
  std::span<Method> copied_methods() const { return methods().last(copied_method_count); }
  std::span<Field> fields() const {
    return {field_array.get(), static_field_count + instance_field_count};
  }
  std::span<Field> static_fields() const { return fields().first(static_field_count); }
  std::span<Field> instance_fields() const { return fields().last(instance_field_count); }
  std::span<const InterfaceEntry> interfaces() const {
    return {interface_table.get(), interface_count};
  }
  std::span<const LowPtr<Class>> direct_interfaces() const {
    return {direct_interface_array.get(), direct_interface_count};
  }
  std::span<const LowPtr<Method>> vtable_methods() const { return {vtable.get(), vtable_length}; }
  std::span<const uint32_t> reference_offsets() const {
    return {reference_offset_array.get(), reference_count};
  }

  // Follows superclasses only; true for the class itself.
  bool IsSubclassOf(const Class* other) const {
    if (other->depth < kDisplaySize) return display[other->depth] == other;
    const Class* ancestor = this;
    while (ancestor->depth > other->depth) ancestor = ancestor->super_class;
    return ancestor == other;
  }

  const InterfaceEntry* FindInterface(const Class* interface) const {
    for (const InterfaceEntry& entry : interfaces()) {
      if (entry.interface == interface) return &entry;
    }
    return nullptr;
  }

  // True if an instance of this class is an instance of `other`.
  bool IsSubtypeOf(const Class* other) const {
    if (this == other) return true;
    if (other->IsInterface()) return FindInterface(other) != nullptr;
    if (!other->IsArray()) return IsSubclassOf(other);
    return IsArray() && component_type->IsSubtypeOf(other->component_type);
  }

  // What a virtual or interface call of `method` runs on an instance of this class. Null if the
  // class does not implement the method's interface. The entry point of an abstract or
  // conflicting result throws the right error.
  Method* SelectMethod(Method* method) const {
    if (method->IsDirect()) return method;
    if (method->IsCopied() || !method->declaring_class->IsInterface()) {
      return vtable[method->vtable_index];
    }
    const InterfaceEntry* entry = FindInterface(method->declaring_class);
    return entry ? vtable[entry->vtable_slots[method->vtable_index]].get() : nullptr;
  }

  // Look-ups by name, without access checks. The Declared forms search this class alone; the
  // others search as resolution does (JVMS 5.4.3.2 to 5.4.3.4), and may give a copied method.
  Method* FindDeclaredMethod(std::string_view name, std::string_view signature) const;
  Method* FindMethod(std::string_view name, std::string_view signature) const;
  // An empty `type` matches any.
  Field* FindDeclaredField(std::string_view name, std::string_view type = {}) const;
  Field* FindField(std::string_view name, std::string_view type = {}) const;
  Method* FindClassInitializer() const;
};

}  // namespace morula
