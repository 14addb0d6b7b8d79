// The natives that list a class's fields, methods, constructors and record components, and that
// describe parameters and type annotations.
#include "classlinker/resolver.h"
#include "dexfmt/extension_annotations.h"
#include "runtime/jdk/invoke/linkage.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/annotation_bytes.h"
#include "runtime/jdk/reflection/class_attributes.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constinit JdkClass field_class{"Ljava/lang/reflect/Field;"};
constinit JdkClass method_class{"Ljava/lang/reflect/Method;"};
constinit JdkClass constructor_class{"Ljava/lang/reflect/Constructor;"};
constinit JdkMethod new_parameter{"Ljava/lang/reflect/Parameter;", "<init>",
                                  "(Ljava/lang/String;ILjava/lang/reflect/Executable;I)V"};

constexpr const char* kComponent = "Ljava/lang/reflect/RecordComponent;";
constinit JdkClass component_class{kComponent};
constinit JdkField component_record{kComponent, "clazz"};
constinit JdkField component_name{kComponent, "name"};
constinit JdkField component_type{kComponent, "type"};
constinit JdkField component_accessor{kComponent, "accessor"};
constinit JdkField component_signature{kComponent, "signature"};
constinit JdkField component_annotations{kComponent, "annotations"};
constinit JdkField component_type_annotations{kComponent, "typeAnnotations"};

// As on HotSpot, listing a class's members verifies it.
MayThrow<> PrepareToList(Thread* self, Class* klass) {
  return klass->indexed_dex ? self->runtime->linker->EnsureVerified(self, klass) : MayThrow<>();
}

MayThrow<Array*> GetDeclaredFields(Thread* self, Class* klass, bool public_only) {
  TRY(PrepareToList(self, klass));
  std::vector<Field*> fields = DeclaredFieldsInOrder(*klass);
  std::erase_if(fields,
                [&](const Field* f) { return public_only && !(f->access_flags & kAccPublic); });
  return NewArrayFrom(self, field_class(self), fields,
                      [self](Field* field) { return ReflectField(self, *field); });
}

template <bool kConstructors>
MayThrow<Array*> GetDeclaredExecutables(Thread* self, Class* klass, bool public_only) {
  TRY(PrepareToList(self, klass));
  std::vector<Method*> methods = DeclaredMethodsInOrder(*klass);
  std::erase_if(methods, [&](const Method* method) {
    return method->IsConstructor() != kConstructors || (kConstructors && method->IsStatic()) ||
           (public_only && !method->IsPublic()) ||
           (klass->IsHidden() && method->name() == kLambdaFactoryName);
  });
  return NewArrayFrom(self, kConstructors ? constructor_class(self) : method_class(self), methods,
                      [self](Method* method) { return ReflectMethod(self, *method); });
}

// One array of a Record annotation, with an entry for each component.
class Column {
 public:
  Column(const Class& klass, std::string_view annotation, std::string_view element)
      : items_(ItemsOf(klass.dex(), AnnotationsOf(klass).Find(annotation), element)) {}

  size_t size() const { return items_.size(); }
  const EncodedValue* Get(size_t index, ValueType type) const {
    return index < items_.size() && items_[index].type == type ? &items_[index] : nullptr;
  }
  std::optional<EncodedAnnotation> Annotation(size_t index) const {
    const EncodedValue* value = Get(index, ValueType::kAnnotation);
    return value ? std::optional(value->AsAnnotation()) : std::nullopt;
  }
  std::vector<EncodedValue> List(size_t index) const {
    const EncodedValue* value = Get(index, ValueType::kArray);
    return value ? value->AsArray().ToVector() : std::vector<EncodedValue>();
  }

 private:
  std::vector<EncodedValue> items_;
};

struct RecordColumns {
  Class& klass;
  Column names{klass, annotation::kRecord, "componentNames"};
  Column types{klass, annotation::kRecord, "componentTypes"};
  Column signatures{klass, annotation::kRecord, "componentSignatures"};
  Column annotations{klass, annotation::kRecord, "componentAnnotations"};
  Column visibilities{klass, annotation::kRecord, "componentAnnotationVisibilities"};
  Column type_annotations{klass, annotation::kComponentTypeAnnotations, "value"};
};

std::vector<EncodedValue> VisibleAnnotations(const RecordColumns& record, size_t index) {
  const std::vector<EncodedValue> all = record.annotations.List(index);
  const std::vector<EncodedValue> visibilities = record.visibilities.List(index);
  std::vector<EncodedValue> visible;
  for (size_t i = 0; i < all.size(); ++i) {
    const bool is_visible = i >= visibilities.size() ||
                            visibilities[i].bits == uint64_t(AnnotationVisibility::kRuntime);
    if (is_visible && all[i].type == ValueType::kAnnotation) visible.push_back(all[i]);
  }
  return visible;
}

MayThrow<Object*> NewComponent(Thread* self, const RecordColumns& record, size_t index) {
  Class& klass = record.klass;
  const std::string_view name =
      klass.dex().String(record.names.Get(index, ValueType::kString)->AsString());
  const TypeIndex type = record.types.Get(index, ValueType::kType)->AsType();
  Object* component = TRY(Instantiate(self, component_class(self)));
  component_record.SetRef(self, component, klass.mirror);
  component_name.SetRef(self, component, TRY(InternText(self, name)));
  const Class* loaded = TRY(Resolver(*self->runtime->linker, klass).LoadType(self, type));
  component_type.SetRef(self, component, loaded->mirror);
  if (Method* accessor =
          klass.FindDeclaredMethod(name, "()" + std::string(klass.dex().Descriptor(type)))) {
    component_accessor.SetRef(self, component, TRY(ReflectMethod(self, *accessor)));
  }
  component_signature.SetRef(self, component,
                             TRY(NewSignature(self, klass, record.signatures.Annotation(index))));
  component_annotations.SetRef(
      self, component, TRY(EncodeAnnotations(self, klass, VisibleAnnotations(record, index))));
  component_type_annotations.SetRef(
      self, component,
      TRY(EncodeTypeAnnotations(self, klass, record.type_annotations.Annotation(index))));
  return component;
}

MayThrow<Array*> GetRecordComponents(Thread* self, Class* klass) {
  if (!IsRecord(*klass)) return nullptr;
  const RecordColumns record{*klass};
  std::vector<size_t> indices;
  for (size_t i = 0; i < record.names.size(); ++i) {
    if (record.names.Get(i, ValueType::kString) && record.types.Get(i, ValueType::kType)) {
      indices.push_back(i);
    }
  }
  return NewArrayFrom(self, component_class(self), indices,
                      [&](size_t index) { return NewComponent(self, record, index); });
}

MayThrow<Array*> GetParameters(Thread* self, Object* executable) {
  const Method& method = *MethodOfReflection(self, executable);
  const auto parameters = AnnotationsOf(method).Find(annotation::kMethodParameters);
  if (!parameters) return nullptr;
  const std::vector<EncodedValue> flags = ItemsOf(method.dex(), parameters, "accessFlags");
  int32_t next = 0;
  const auto make = [&](const EncodedValue& name) -> MayThrow<Object*> {
    const int32_t index = next++;
    Object* text = name.type == ValueType::kString
                       ? TRY(NewString(self, method.dex().String(name.AsString())))
                       : nullptr;
    const int32_t modifiers = index < std::ssize(flags) ? flags[index].AsInt() : 0;
    return Construct(self, new_parameter(self), text, modifiers, executable, index);
  };
  return NewArrayFrom(self, new_parameter(self)->declaring_class,
                      ItemsOf(method.dex(), parameters, "names"), make);
}

template <auto kMemberOf>
MayThrow<Array*> GetTypeAnnotations(Thread* self, Object* reflected) {
  const auto& member = *kMemberOf(self, reflected);
  return EncodeTypeAnnotations(self, *member.declaring_class,
                               AnnotationsOf(member).Find(annotation::kTypeAnnotations));
}

constexpr VmNative kClass[] = {
    {"getDeclaredFields0", "", kNative<GetDeclaredFields>},
    {"getDeclaredMethods0", "", kNative<GetDeclaredExecutables<false>>},
    {"getDeclaredConstructors0", "", kNative<GetDeclaredExecutables<true>>},
    {"getRecordComponents0", "", kNative<GetRecordComponents>},
};

constexpr VmNative kExecutable[] = {
    {"getParameters0", "", kNative<GetParameters>},
    {"getTypeAnnotationBytes0", "", kNative<GetTypeAnnotations<MethodOfReflection>>},
};

constexpr VmNative kField[] = {
    {"getTypeAnnotationBytes0", "", kNative<GetTypeAnnotations<FieldOfReflection>>},
};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Class;", kClass},
    {"Ljava/lang/reflect/Executable;", kExecutable},
    {"Ljava/lang/reflect/Field;", kField},
};

}  // namespace

std::span<const VmNativeClass> MemberNatives() { return kClasses; }

}  // namespace morula
