// Makes Method, Constructor and Field objects. Their `slot` is the member's place in its class's
// method array or field array.
#include "runtime/jdk/reflection/reflection_objects.h"

#include "classlinker/resolver.h"
#include "dexfmt/extension_annotations.h"
#include "runtime/call.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/reflection/annotation_bytes.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// The fields that Method, Constructor and Field each declare under the same names.
struct MemberFields {
  constexpr explicit MemberFields(const char* type)
      : klass(type),
        declaring_class(type, "clazz"),
        slot(type, "slot"),
        name(type, "name"),
        modifiers(type, "modifiers"),
        signature(type, "signature"),
        annotations(type, "annotations"),
        parameter_types(type, "parameterTypes"),
        exception_types(type, "exceptionTypes"),
        parameter_annotations(type, "parameterAnnotations") {}

  JdkClass klass;
  JdkField declaring_class, slot, name, modifiers, signature, annotations;
  JdkField parameter_types, exception_types, parameter_annotations;
};

constinit MemberFields method_fields{"Ljava/lang/reflect/Method;"};
constinit MemberFields constructor_fields{"Ljava/lang/reflect/Constructor;"};
constinit MemberFields field_fields{"Ljava/lang/reflect/Field;"};
constinit JdkField method_return_type{"Ljava/lang/reflect/Method;", "returnType"};
constinit JdkField method_default{"Ljava/lang/reflect/Method;", "annotationDefault"};
constinit JdkField field_type{"Ljava/lang/reflect/Field;", "type"};
constinit JdkField field_trusted_final{"Ljava/lang/reflect/Field;", "trustedFinal"};
constinit JdkField class_name{"Ljava/lang/Class;", "name"};

MayThrow<Class*> LoadType(Thread* self, Class& referrer, TypeIndex type) {
  return Resolver(*self->runtime->linker, referrer).LoadType(self, type);
}

MayThrow<Object*> NewMember(Thread* self, MemberFields& fields, const Class& klass, ptrdiff_t slot,
                            uint32_t modifiers, const AnnotationSet& annotations) {
  Object* member = TRY(Instantiate(self, fields.klass(self)));
  fields.declaring_class.SetRef(self, member, klass.mirror);
  fields.slot.Set<int32_t>(self, member, static_cast<int32_t>(slot));
  fields.modifiers.Set<uint32_t>(self, member, modifiers);
  fields.signature.SetRef(self, member,
                          TRY(NewSignature(self, klass, annotations.Find(annotation::kSignature))));
  fields.annotations.SetRef(self, member, TRY(EncodeAnnotations(self, klass, annotations)));
  return member;
}

template <typename Member>
Member* MemberOf(Thread* self, MemberFields& fields, Object* member,
                 LowPtr<Member> Class::* array) {
  const Class* klass = ClassOfMirror(fields.declaring_class.GetRef(self, member));
  return klass->*array + fields.slot.Get<int32_t>(self, member);
}

}  // namespace

MayThrow<Object*> ReflectMethod(Thread* self, Method& method) {
  if (method.IsCopied()) return ReflectMethod(self, *method.Original());
  Class& klass = *method.declaring_class;
  MemberFields& fields = method.IsConstructor() ? constructor_fields : method_fields;
  const AnnotationSet annotations = AnnotationsOf(method);
  const ptrdiff_t slot = &method - klass.method_array;
  Object* member = TRY(NewMember(self, fields, klass, slot, method.JavaModifiers(), annotations));
  fields.parameter_types.SetRef(self, member, TRY(ParameterTypesOf(self, method)));
  fields.parameter_annotations.SetRef(self, member, TRY(EncodeParameterAnnotations(self, method)));
  if (!method.IsConstructor()) {
    fields.name.SetRef(self, member, TRY(InternText(self, method.name())));
    method_return_type.SetRef(self, member, TRY(ReturnTypeOf(self, method))->mirror);
    method_default.SetRef(self, member, TRY(EncodeAnnotationDefault(self, method)));
  }
  const auto thrown = ItemsOf(klass.dex(), annotations.Find(annotation::kThrows), "value");
  fields.exception_types.SetRef(self, member, TRY(LoadTypes(self, klass, thrown)));
  return member;
}

MayThrow<Object*> ReflectField(Thread* self, Field& field) {
  Class& klass = *field.declaring_class;
  Object* member = TRY(NewMember(self, field_fields, klass, &field - klass.field_array,
                                 ModifiersOf(field), AnnotationsOf(field)));
  field_fields.name.SetRef(self, member, TRY(InternText(self, field.name())));
  field_type.SetRef(self, member, TRY(LoadType(self, klass, field.type_index()))->mirror);
  field_trusted_final.Set<bool>(self, member, IsTrustedFinal(field));
  return member;
}

Method* MethodOfReflection(Thread* self, Object* executable) {
  const bool is_method = executable->klass == method_fields.klass(self);
  return MemberOf(self, is_method ? method_fields : constructor_fields, executable,
                  &Class::method_array);
}

Field* FieldOfReflection(Thread* self, Object* field) {
  return MemberOf(self, field_fields, field, &Class::field_array);
}

MayThrow<Array*> ParameterTypesOf(Thread* self, const Method& method) {
  return NewArrayFrom(
      self, jdk_class::klass(self), method.dex().Parameters(method.proto()),
      [&](TypeIndex type) { return LoadType(self, *method.declaring_class, type); });
}

MayThrow<Class*> ReturnTypeOf(Thread* self, const Method& method) {
  return LoadType(self, *method.declaring_class, method.dex().ReturnType(method.proto()));
}

MayThrow<Array*> LoadTypes(Thread* self, Class& referrer, std::span<const EncodedValue> types) {
  std::vector<Class*> classes;
  for (const EncodedValue& type : types) {
    if (type.type == ValueType::kType)
      classes.push_back(TRY(LoadType(self, referrer, type.AsType())));
  }
  return NewClassArray(self, classes);
}

MayThrow<Object*> NewSignature(Thread* self, const Class& klass,
                               std::optional<EncodedAnnotation> signature) {
  const std::optional<std::string> text = JoinSignature(klass.dex(), signature);
  return text ? NewString(self, *text) : nullptr;
}

MayThrow<Object*> NameStringOf(Thread* self, Class* klass) {
  Object* name = class_name.GetRef(self, klass->mirror);
  if (name == nullptr) {
    name = TRY(InternText(self, klass->Name()));
    class_name.SetRef(self, klass->mirror, name);
  }
  return name;
}

MayThrow<Object*> InstantiateAnyClass(Thread* self, Class* klass) {
  if (klass == nullptr) return ThrowNullPointer(self);
  if (klass->IsPrimitive()) return ThrowNew(self, kInstantiationException);
  if (klass->IsArray() || klass->IsAbstract() || klass->IsInterface()) {
    return ThrowNew(self, kInstantiationException, klass->Name());
  }
  if (klass->object_kind == ObjectKind::kMirror) {
    return ThrowNew(self, "Ljava/lang/IllegalAccessException;", klass->Name());
  }
  return Instantiate(self, klass);
}

}  // namespace morula
