// The JVM's rules for names and descriptors (JVMS 4.2 and 4.3).
#include "dexfmt/classfile/names.h"

#include <algorithm>
#include <cstdint>

namespace morula::classfile {
namespace {

constexpr size_t kMaxArrayDimensions = 255;

bool IsReserved(char c) { return c == '.' || c == ';' || c == '[' || c == '/'; }

bool IsBinaryName(std::string_view name) {
  char previous = '/';
  for (char c : name) {
    if (IsReserved(c) && (c != '/' || previous == '/')) return false;
    previous = c;
  }
  return previous != '/';
}

// The length of the shortest-form sequence of two or three bytes that starts `text`, or 0.
size_t MultiByteLength(std::string_view text) {
  auto lead = static_cast<uint8_t>(text[0]);
  size_t length = (lead & 0xe0) == 0xc0 ? 2 : (lead & 0xf0) == 0xe0 ? 3 : 0;
  if (length == 0 || length > text.size()) return 0;
  uint32_t unit = lead & (length == 2 ? 0x1f : 0x0f);
  for (char c : text.substr(1, length - 1)) {
    if ((c & 0xc0) != 0x80) return 0;
    unit = unit << 6 | (c & 0x3f);
  }
  bool shortest = length == 2 ? unit == 0 || unit >= 0x80 : unit >= 0x800;
  return shortest ? length : 0;
}

}  // namespace

bool IsModifiedUtf8(std::string_view text) {
  // Nearly all text is ASCII, and this loop is vectorised.
  bool ascii = true;
  for (char c : text) ascii &= static_cast<int8_t>(c) > 0;
  if (ascii) return true;
  while (!text.empty()) {
    size_t length = static_cast<int8_t>(text[0]) > 0 ? 1 : MultiByteLength(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

bool IsClassName(std::string_view name) {
  return name.starts_with('[') ? IsFieldDescriptor(name) : IsBinaryName(name);
}

bool IsFieldName(std::string_view name) {
  return !name.empty() && std::ranges::none_of(name, IsReserved);
}

bool IsMethodName(std::string_view name) {
  if (name == "<init>" || name == "<clinit>") return true;
  return !name.empty() &&
         std::ranges::none_of(name, [](char c) { return IsReserved(c) || c == '<' || c == '>'; });
}

bool IsFieldDescriptor(std::string_view descriptor) {
  return !descriptor.empty() && FieldDescriptorLength(descriptor) == descriptor.size();
}

size_t FieldDescriptorLength(std::string_view text) {
  size_t dimensions = text.find_first_not_of('[');
  if (dimensions > kMaxArrayDimensions) return 0;
  if (text[dimensions] != 'L') {
    bool primitive = std::string_view("ZBCSIJFD").find(text[dimensions]) != std::string_view::npos;
    return primitive ? dimensions + 1 : 0;
  }
  size_t end = text.find(';', dimensions);
  if (end == std::string_view::npos) return 0;
  return IsBinaryName(text.substr(dimensions + 1, end - dimensions - 1)) ? end + 1 : 0;
}

}  // namespace morula::classfile
