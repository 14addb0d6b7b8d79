#include "runtime/profile/class_layout.h"

#include <fmt/core.h>

#include <algorithm>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/disassembler.h"
#include "dexfmt/mutf8.h"
#include "runtime/profile/method_activity.h"

namespace morula {
namespace {

using FieldSlot = ClassLayout::FieldSlot;
using MethodSlot = ClassLayout::MethodSlot;

constexpr std::string_view kPadding = "(padding)";

std::string NameOf(const Class& klass) { return Mutf8ToUtf8(klass.Name()); }
std::string NameOf(const Method& method) {
  return Mutf8ToUtf8(std::string(method.name()) + method.Signature());
}

MethodSlot SlotOf(const Runtime& runtime, const Method& method) {
  const std::string_view kind = method.IsCopied()   ? "copied"
                                : method.IsDirect() ? "direct"
                                                    : "virtual";
  return {reinterpret_cast<uintptr_t>(&method),
          Mutf8ToUtf8(method.name()),
          Mutf8ToUtf8(method.Signature()),
          kind,
          NameOf(*method.declaring_class),
          method.vtable_index == kNoVtableIndex ? -1 : method.vtable_index,
          reinterpret_cast<uintptr_t>(method.entry()),
          DescribeEntry(runtime, method)};
}

void AddFields(std::span<const Field> fields, std::vector<FieldSlot>& slots) {
  for (const Field& field : fields) {
    slots.push_back({field.offset, 1U << SizeShift(field.type),
                     Mutf8ToUtf8(PrettyDescriptor(field.type_descriptor())),
                     Mutf8ToUtf8(field.name()), NameOf(*field.declaring_class)});
  }
}

// Sorts the slots, and adds one for each gap between `begin` and `end`.
void FillGaps(std::vector<FieldSlot>& slots, uint32_t begin, uint32_t end) {
  std::ranges::sort(slots, {}, &FieldSlot::offset);
  std::vector<FieldSlot> filled;
  slots.push_back({end, 0});
  for (FieldSlot& slot : slots) {
    if (slot.offset > begin) filled.push_back({begin, slot.offset - begin, "", kPadding.data()});
    begin = slot.offset + slot.size;
    if (slot.size != 0) filled.push_back(std::move(slot));
  }
  slots = std::move(filled);
}

std::vector<FieldSlot> InstanceSlots(LinkerHost& host, const Class& klass) {
  if (klass.IsInterface() || klass.IsPrimitive()) return {};
  std::vector<FieldSlot> slots = {{0, 4, "", "(class)"}, {4, 4, "", "(lock word)"}};
  if (klass.IsArray()) slots.push_back({kObjectHeaderSize, 4, "", "(length)"});
  for (const Class* owner = &klass; owner->super_class; owner = owner->super_class) {
    AddFields(owner->instance_fields(), slots);
    if (!owner->loader->IsBoot()) continue;
    const InjectedFields injected = host.ShapeOfBootClass(owner->descriptor()).injected;
    if (const uint32_t size = injected.references * sizeof(Ref) + injected.bytes; size != 0) {
      slots.push_back({AlignUp(owner->super_class->fields_end, sizeof(Ref)), size, "",
                       "(the runtime's fields)"});
    }
  }
  FillGaps(slots, 0, klass.instance_size);
  return slots;
}

ClassLayout::InterfaceTable TableOf(const InterfaceEntry& entry) {
  ClassLayout::InterfaceTable table{NameOf(*entry.interface)};
  if (!entry.vtable_slots) return table;
  for (const Method& method : entry.interface->virtual_methods()) {
    table.slots.emplace_back(NameOf(method), entry.vtable_slots[method.vtable_index]);
  }
  return table;
}

// A name may hold anything, a terminal's escape sequences included.
template <typename... Args>
void Line(std::string& text, fmt::format_string<Args...> format, Args&&... args) {
  const std::string line = fmt::format(format, std::forward<Args>(args)...);
  const bool is_plain =
      std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~' && c != '\\'; });
  text.append(is_plain ? line : PrintableText(line)) += '\n';
}

template <typename... Args>
void Heading(std::string& text, fmt::format_string<Args...> format, Args&&... args) {
  Line(text += '\n', format, std::forward<Args>(args)...);
}

void PrintMethods(const ClassLayout& layout, std::string& text) {
  if (layout.methods.empty()) return;
  const uint64_t first = layout.methods.front().address;
  const uint64_t last = layout.methods.back().address;
  Heading(text, "Methods: {}, stride {}, {} bytes in {} cache line(s) on {} page(s)",
          layout.methods.size(), sizeof(Method), layout.methods.size() * sizeof(Method),
          last / kCacheLineSize - first / kCacheLineSize + 1,
          last / kPageSize - first / kPageSize + 1);
  Line(text, "  {:<10}  {:<7}  {:>6}  {:<26}  method", "address", "kind", "vtable", "entry point");
  for (const MethodSlot& method : layout.methods) {
    if (method.address != first && method.address % kCacheLineSize == 0) {
      Line(text, "  /* --- {} boundary --- */",
           method.address % kPageSize == 0 ? "page" : "cache line");
    }
    Line(text, "  {:#010x}  {:<7}  {:>6}  {:#014x} {:<11}  {}{}{}", method.address, method.kind,
         method.vtable_index < 0 ? "-" : std::to_string(method.vtable_index), method.entry_point,
         method.entry_kind, method.declared_by == layout.name ? "" : method.declared_by + ".",
         method.name, method.signature);
  }
}

void PrintFields(const ClassLayout& layout, std::string_view title,
                 const std::vector<FieldSlot>& slots, std::string& text) {
  if (slots.empty()) return;
  uint32_t padding = 0;
  for (const FieldSlot& slot : slots) padding += slot.name == kPadding ? slot.size : 0;
  Heading(text, "{}: {} bytes, {} of them padding", title,
          slots.back().offset + slots.back().size - slots.front().offset, padding);
  Line(text, "  offset  size  field");
  for (const FieldSlot& slot : slots) {
    if (slot.type.empty()) {
      Line(text, "  {:>6}  {:>4}  {}", slot.offset, slot.size, slot.name);
    } else {
      Line(text, "  {:>6}  {:>4}  {} {}{}", slot.offset, slot.size, slot.type, slot.name,
           slot.declared_by == layout.name ? "" : "  /* from " + slot.declared_by + " */");
    }
  }
}

}  // namespace

ClassLayout::ClassLayout(const Runtime& runtime, const Class& klass)
    : name(NameOf(klass)),
      descriptor(Mutf8ToUtf8(klass.descriptor())),
      super_class(klass.super_class && !klass.IsInterface() ? NameOf(*klass.super_class) : ""),
      is_interface(klass.IsInterface()),
      address(reinterpret_cast<uintptr_t>(&klass)),
      metadata_bytes(MetadataBytes(klass)),
      instance_size(klass.instance_size),
      fields(InstanceSlots(runtime.linker->host(), klass)) {
  for (const Method& method : klass.methods()) methods.push_back(SlotOf(runtime, method));
  AddFields(klass.static_fields(), static_fields);
  FillGaps(static_fields, klass.statics.first_reference_offset, klass.statics.mirror_size);
  for (const Method* method : klass.vtable_methods()) {
    vtable.push_back(NameOf(*method->declaring_class) + "." + NameOf(*method));
  }
  for (const InterfaceEntry& entry : klass.interfaces()) interface_tables.push_back(TableOf(entry));
}

std::string ClassLayout::ToText() const {
  std::string text;
  Line(text, "{} {}{}", is_interface ? "interface" : "class", name,
       super_class.empty() ? "" : " extends " + super_class);
  Line(text, "  at {:#010x}, with {} bytes of metadata", address, metadata_bytes);
  PrintMethods(*this, text);
  PrintFields(*this, "Instance", fields, text);
  PrintFields(*this, "Static fields, within the Class object", static_fields, text);
  if (!vtable.empty()) Heading(text, "Vtable: {} slots", vtable.size());
  for (size_t i = 0; i < vtable.size(); ++i) Line(text, "  {:>6}  {}", i, vtable[i]);
  if (!interface_tables.empty()) Heading(text, "Interface tables, with each method's vtable slot");
  for (const InterfaceTable& table : interface_tables) {
    Line(text, "  {}", table.interface);
    for (const auto& [method, slot] : table.slots) Line(text, "  {:>6}  {}", slot, method);
  }
  return text;
}

uint32_t MetadataBytes(const Class& klass) {
  static const Class none{};
  const Class& super = klass.super_class ? *klass.super_class : none;
  size_t bytes = sizeof(Class) + klass.methods().size_bytes() + klass.fields().size_bytes() +
                 klass.direct_interfaces().size_bytes();
  if (klass.vtable != super.vtable) bytes += klass.vtable_methods().size_bytes();
  if (klass.reference_offset_array != super.reference_offset_array) {
    bytes += klass.reference_offsets().size_bytes();
  }
  if (klass.interface_table == super.interface_table) return bytes;
  for (const InterfaceEntry& entry : klass.interfaces()) {
    bytes += sizeof(entry);
    if (entry.vtable_slots && !super.FindInterface(entry.interface)) {
      bytes += entry.interface->virtual_method_count * sizeof(uint16_t);
    }
  }
  return bytes;
}

}  // namespace morula
