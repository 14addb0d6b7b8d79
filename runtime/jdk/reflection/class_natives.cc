// The natives of java.lang.Class that describe the class itself.
#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/extension_annotations.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/annotation_bytes.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/jdk/reflection/reflection_objects.h"

namespace morula {
namespace {

constinit JdkClass pool_class{"Ljdk/internal/reflect/ConstantPool;"};
constinit JdkField pool_owner{"Ljdk/internal/reflect/ConstantPool;", "constantPoolOop"};

bool IsInstance(Thread*, Class* klass, Object* object) {
  return object != nullptr && object->IsInstanceOf(klass);
}

MayThrow<bool> IsAssignableFrom(Thread* self, Class* klass, Class* other) {
  if (other == nullptr) return ThrowNullPointer(self);
  return other->IsSubtypeOf(klass);
}

template <bool (Class::*kTest)() const>
bool Test(Thread*, Class* klass) {
  return (klass->*kTest)();
}

bool IsRecordClass(Thread*, Class* klass) { return IsRecord(*klass); }

Class* GetSuperclass(Thread*, Class* klass) {
  return klass->IsInterface() ? nullptr : klass->super_class.get();
}

MayThrow<Array*> GetInterfaces(Thread* self, Class* klass) {
  return NewClassArray(self, klass->direct_interfaces());
}

uint32_t GetModifiers(Thread*, Class* klass) { return ModifiersOf(*klass); }

uint32_t GetAccessFlags(Thread*, Class* klass) {
  return klass->IsPrimitive() ? ModifiersOf(*klass) : klass->access_flags & kAccJavaMask;
}

MayThrow<Object*> GetSigners(Thread* self, Class* klass) {
  Object* signers = MirrorOf(klass)->signers;
  return signers ? CloneObject(self, signers) : nullptr;
}

void SetSigners(Thread*, Class* klass, Object* signers) {
  if (klass->indexed_dex) klass->mirror->SetRef(offsetof(Mirror, signers), signers);
}

MayThrow<Class*> GetPrimitiveClass(Thread* self, Object* name) {
  const std::string text = ToMutf8(self, name);
  for (const char letter : std::string_view("ZBCSIJFDV")) {
    if (PrimitiveName(letter) == text) {
      return self->runtime->linker->PrimitiveClass(self, JavaTypeOf(letter));
    }
  }
  return ThrowNew(self, kClassNotFoundException, text);
}

MayThrow<Object*> GetGenericSignature(Thread* self, Class* klass) {
  if (!klass->indexed_dex) return nullptr;
  return NewSignature(self, *klass, AnnotationsOf(*klass).Find(annotation::kSignature));
}

MayThrow<Array*> GetAnnotations(Thread* self, Class* klass) {
  return klass->indexed_dex ? EncodeAnnotations(self, *klass, AnnotationsOf(*klass)) : nullptr;
}

MayThrow<Array*> GetTypeAnnotations(Thread* self, Class* klass) {
  if (!klass->indexed_dex) return nullptr;
  return EncodeTypeAnnotations(self, *klass,
                               AnnotationsOf(*klass).Find(annotation::kTypeAnnotations));
}

MayThrow<Object*> GetConstantPool(Thread* self, Class* klass) {
  if (!klass->indexed_dex) return nullptr;
  Object* pool = TRY(Instantiate(self, pool_class(self)));
  pool_owner.SetRef(self, pool, klass->mirror);
  return pool;
}

constexpr VmNative kClass[] = {
    {"registerNatives", "", kDoNothing},
    {"isInstance", "", kLeafNative<IsInstance>},
    {"isAssignableFrom", "", kNative<IsAssignableFrom>},
    {"isInterface", "", kLeafNative<Test<&Class::IsInterface>>},
    {"isArray", "", kLeafNative<Test<&Class::IsArray>>},
    {"isPrimitive", "", kLeafNative<Test<&Class::IsPrimitive>>},
    {"isHidden", "", kLeafNative<Test<&Class::IsHidden>>},
    {"isRecord0", "", kLeafNative<IsRecordClass>},
    {"initClassName", "", kNative<NameStringOf>},
    {"getSuperclass", "", kLeafNative<GetSuperclass>},
    {"getInterfaces0", "", kNative<GetInterfaces>},
    {"getModifiers", "", kLeafNative<GetModifiers>},
    {"getSigners", "", kNative<GetSigners>},
    {"setSigners", "", kLeafNative<SetSigners>},
    {"getProtectionDomain0", "", kNative<ProtectionDomainOf>},
    {"getPrimitiveClass", "", kNative<GetPrimitiveClass>},
    {"getGenericSignature0", "", kNative<GetGenericSignature>},
    {"getRawAnnotations", "", kNative<GetAnnotations>},
    {"getRawTypeAnnotations", "", kNative<GetTypeAnnotations>},
    {"getConstantPool", "", kNative<GetConstantPool>},
};

constexpr VmNative kReflection[] = {{"getClassAccessFlags", "", kLeafNative<GetAccessFlags>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Class;", kClass},
    {"Ljdk/internal/reflect/Reflection;", kReflection},
};

}  // namespace

std::span<const VmNativeClass> ClassNatives() { return kClasses; }

}  // namespace morula
