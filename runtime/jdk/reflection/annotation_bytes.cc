// Writes annotations and their element values in class-file form, in the order of their
// declaration.
#include "runtime/jdk/reflection/annotation_bytes.h"

#include "dexfmt/extension_annotations.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/reflection/class_attributes.h"

namespace morula {
namespace {

// The tag of an element value that is a constant; 0 for any other.
char ConstantTag(ValueType type) {
  switch (type) {
    case ValueType::kBoolean:
      return 'Z';
    case ValueType::kByte:
      return 'B';
    case ValueType::kChar:
      return 'C';
    case ValueType::kShort:
      return 'S';
    case ValueType::kInt:
      return 'I';
    case ValueType::kLong:
      return 'J';
    case ValueType::kFloat:
      return 'F';
    case ValueType::kDouble:
      return 'D';
    default:
      return 0;
  }
}

class AttributeWriter {
 public:
  AttributeWriter(Thread* self, const Class& klass)
      : self_(self), klass_(klass), dex_(klass.dex()) {}

  void WriteByte(uint64_t byte) { bytes_.push_back(static_cast<uint8_t>(byte)); }
  void WriteShort(size_t value) {
    WriteByte(value >> 8);
    WriteByte(value);
  }

  // Writes the visible ones with their count, and returns that.
  size_t WriteSet(const AnnotationSet& set) {
    std::vector<EncodedAnnotation> visible;
    for (size_t i = 0; i < set.size(); ++i) {
      if (set[i].visibility == AnnotationVisibility::kRuntime) visible.push_back(set[i].annotation);
    }
    order_ = ItemsOf(dex_, set.Find(annotation::kAnnotationOrder), "value");
    next_in_order_ = 0;
    WriteShort(visible.size());
    for (const EncodedAnnotation& item : InDeclaredOrder(visible)) WriteAnnotation(item);
    return visible.size();
  }

  void WriteAnnotation(EncodedAnnotation item) {
    WriteConstant(dex_.Descriptor(item.type()));
    std::vector<AnnotationElement> elements;
    while (item.HasNext()) elements.push_back(item.Next());
    WriteShort(elements.size());
    for (const AnnotationElement& element : InDeclaredOrder(elements)) {
      WriteConstant(dex_.String(element.name));
      WriteValue(element.value);
    }
  }

  // A value that no class file can hold gets the tag 0, which the JDK reports as malformed.
  void WriteValue(const EncodedValue& value) {
    switch (value.type) {
      case ValueType::kString:
        WriteByte('s');
        return WriteConstant(dex_.String(value.AsString()));
      case ValueType::kType:
        WriteByte('c');
        return WriteConstant(dex_.Descriptor(value.AsType()));
      case ValueType::kEnum:
        WriteByte('e');
        WriteConstant(dex_.FieldType(value.AsField()));
        return WriteConstant(dex_.FieldName(value.AsField()));
      case ValueType::kAnnotation:
        WriteByte('@');
        return WriteAnnotation(value.AsAnnotation());
      case ValueType::kArray:
        WriteByte('[');
        WriteShort(value.AsArray().size());
        for (EncodedArray items = value.AsArray(); items.HasNext();) WriteValue(items.Next());
        return;
      default:
        WriteByte(ConstantTag(value.type));
        return WriteConstant(value.bits);
    }
  }

  MayThrow<Array*> Finish() { return NewByteArray(self_, bytes_); }

 private:
  void WriteConstant(ConstantPools::Constant constant) {
    WriteShort(JdkOf(self_).constant_pools.Add(klass_, constant));
  }

  // Applies the next permutation of an AnnotationOrder annotation.
  template <typename T>
  std::vector<T> InDeclaredOrder(const std::vector<T>& items) {
    std::vector<T> ordered;
    while (ordered.size() < items.size() && next_in_order_ < order_.size()) {
      const uint64_t position = order_[next_in_order_++].bits;
      if (position >= items.size()) break;
      ordered.push_back(items[position]);
    }
    return ordered.size() == items.size() ? ordered : items;
  }

  Thread* self_;
  const Class& klass_;
  const DexFile& dex_;
  std::vector<uint8_t> bytes_;
  std::vector<EncodedValue> order_;
  size_t next_in_order_ = 0;
};

}  // namespace

MayThrow<Array*> EncodeAnnotations(Thread* self, const Class& klass, const AnnotationSet& set) {
  if (set.empty()) return nullptr;
  AttributeWriter writer(self, klass);
  if (writer.WriteSet(set) == 0) return nullptr;
  return writer.Finish();
}

MayThrow<Array*> EncodeAnnotations(Thread* self, const Class& klass,
                                   std::span<const EncodedValue> annotations) {
  if (annotations.empty()) return nullptr;
  AttributeWriter writer(self, klass);
  writer.WriteShort(annotations.size());
  for (const EncodedValue& item : annotations) writer.WriteAnnotation(item.AsAnnotation());
  return writer.Finish();
}

MayThrow<Array*> EncodeTypeAnnotations(Thread* self, const Class& klass,
                                       std::optional<EncodedAnnotation> holder) {
  const auto items = ItemsOf(klass.dex(), holder, "value", ValueType::kAnnotation);
  const auto targets = ItemsOf(klass.dex(), holder, "targets", ValueType::kArray);
  if (!items || !targets || items->size() != targets->size()) return nullptr;
  AttributeWriter writer(self, klass);
  writer.WriteShort(items->size());
  for (size_t i = 0; i < items->size(); ++i) {
    for (EncodedArray target = (*targets)[i].AsArray(); target.HasNext();) {
      writer.WriteByte(target.Next().bits);
    }
    writer.WriteAnnotation((*items)[i].AsAnnotation());
  }
  return writer.Finish();
}

MayThrow<Array*> EncodeParameterAnnotations(Thread* self, const Method& method) {
  const Class& klass = *method.declaring_class;
  const std::vector<AnnotationSet> sets =
      ParameterAnnotations(klass.dex(), ClassDefOf(klass), method.index());
  AttributeWriter writer(self, klass);
  writer.WriteByte(sets.size());
  size_t visible = 0;
  for (const AnnotationSet& set : sets) visible += writer.WriteSet(set);
  if (visible == 0) return nullptr;
  return writer.Finish();
}

MayThrow<Array*> EncodeAnnotationDefault(Thread* self, const Method& method) {
  const Class& klass = *method.declaring_class;
  if (!klass.IsInterface()) return nullptr;
  const auto defaults = AnnotationsOf(klass).FindValue(annotation::kAnnotationDefault, "value",
                                                       ValueType::kAnnotation);
  const auto value =
      defaults ? defaults->AsAnnotation().Find(klass.dex(), method.name()) : std::nullopt;
  if (!value) return nullptr;
  AttributeWriter writer(self, klass);
  writer.WriteValue(*value);
  return writer.Finish();
}

}  // namespace morula
