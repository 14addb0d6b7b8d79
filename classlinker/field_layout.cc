// LinkFields: packs fields from the largest down, filling gaps with the largest that fits.
#include <algorithm>
#include <array>

#include "classlinker/link_steps.h"

namespace morula {
namespace {

constexpr uint32_t kReferenceSize = sizeof(Ref);

bool IsReference(const Field& field) { return field.type == JavaType::kReference; }

// Places the fields that have no offset yet from `offset` on, and gives the end.
uint32_t Pack(std::span<Field> fields, uint32_t offset) {
  // For each size, the fields before this position are placed.
  std::array<size_t, 4> next{};
  const auto next_of_size = [&](uint32_t shift) -> Field* {
    size_t& i = next[shift];
    while (i < fields.size() && (fields[i].offset != 0 || SizeShift(fields[i].type) != shift)) ++i;
    return i < fields.size() ? &fields[i] : nullptr;
  };
  for (size_t left = std::ranges::count(fields, 0U, &Field::offset); left > 0;) {
    Field* field = nullptr;
    for (int shift = 3; shift >= 0 && !field; --shift) {
      if (offset % (1U << shift) == 0) field = next_of_size(shift);
    }
    if (field) {
      field->offset = offset;
      --left;
    }
    offset += field ? 1U << SizeShift(field->type) : 1;
  }
  return offset;
}

// Places the references side by side from `offset` on, which is aligned, and gives the end.
uint32_t PlaceReferences(std::span<Field> fields, uint32_t offset) {
  for (Field& field : fields) {
    if (!IsReference(field)) continue;
    field.offset = offset;
    offset += kReferenceSize;
  }
  return offset;
}

void LayOutStatics(Class& klass, uint32_t offset) {
  const uint32_t references_end = PlaceReferences(klass.static_fields(), offset);
  klass.statics = {
      .mirror_size = AlignUp(Pack(klass.static_fields(), references_end), kObjectAlignment),
      .first_reference_offset = offset,
      .reference_count = (references_end - offset) / kReferenceSize,
  };
}

bool MapReferences(Class& klass, uint32_t first_injected, uint32_t injected_count) {
  std::span<const uint32_t> inherited;
  if (const Class* super = klass.super_class) {
    inherited = super->reference_offsets();
    klass.reference_offset_array = super->reference_offset_array;
  }
  klass.reference_count = inherited.size() + injected_count +
                          std::ranges::count_if(klass.instance_fields(), IsReference);
  if (klass.reference_count == inherited.size()) return true;

  auto* next = klass.loader->class_arena().NewArray<uint32_t>(klass.reference_count);
  if (!next) return false;
  klass.reference_offset_array = next;
  next = std::ranges::copy(inherited, next).out;
  for (uint32_t i = 0; i < injected_count; ++i) *next++ = first_injected + i * kReferenceSize;
  for (const Field& field : klass.instance_fields()) {
    if (IsReference(field)) *next++ = field.offset;
  }
  return true;
}

}  // namespace

bool LinkFields(Class& klass, InjectedFields injected, uint32_t statics_offset) {
  uint32_t offset = klass.super_class ? klass.super_class->fields_end : kObjectHeaderSize;
  const uint32_t first_injected = AlignUp(offset, kReferenceSize);
  if (injected.references != 0 || injected.bytes != 0) {
    offset = first_injected + injected.references * kReferenceSize + injected.bytes;
  }
  klass.fields_end = Pack(klass.instance_fields(), offset);
  klass.instance_size = AlignUp(klass.fields_end, kObjectAlignment);
  LayOutStatics(klass, statics_offset);
  return MapReferences(klass, first_injected, injected.references);
}

}  // namespace morula
