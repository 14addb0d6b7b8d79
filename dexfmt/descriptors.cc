#include "dexfmt/descriptors.h"

#include <algorithm>

namespace morula {
namespace {

constexpr size_t kNotFound = std::string_view::npos;

bool IsReserved(char c) { return c == '.' || c == ';' || c == '[' || c == '/'; }

bool IsBinaryName(std::string_view name) {
  char previous = '/';
  for (const char c : name) {
    if (IsReserved(c) && (c != '/' || previous == '/')) return false;
    previous = c;
  }
  return previous != '/';
}

std::string Replaced(std::string_view text, char from, char to) {
  std::string result(text);
  std::ranges::replace(result, from, to);
  return result;
}

}  // namespace

uint32_t CountArgumentWords(std::string_view shorty) {
  uint32_t words = 0;
  for (const char parameter : shorty.substr(1)) words += IsWideShorty(parameter) ? 2 : 1;
  return words;
}

std::string_view PrimitiveName(char shorty) {
  // clang-format off
  switch (shorty) {
    case 'Z': return "boolean";
    case 'B': return "byte";
    case 'C': return "char";
    case 'S': return "short";
    case 'I': return "int";
    case 'J': return "long";
    case 'F': return "float";
    case 'D': return "double";
    case 'V': return "void";
    default: return {};
  }
  // clang-format on
}

std::string DescriptorToDotted(std::string_view descriptor) {
  if (descriptor.size() == 1) return std::string(PrimitiveName(descriptor[0]));
  return Replaced(DescriptorToInternalName(descriptor), '/', '.');
}

std::string NameToDescriptor(std::string_view name) {
  std::string slashed = Replaced(name, '.', '/');
  return name.starts_with('[') ? slashed : 'L' + slashed + ';';
}

std::string_view DescriptorToInternalName(std::string_view descriptor) {
  const bool is_class = descriptor.starts_with('L') && descriptor.ends_with(';');
  return is_class ? descriptor.substr(1, descriptor.size() - 2) : descriptor;
}

std::string_view PackageOfDescriptor(std::string_view descriptor) {
  const size_t last_slash = descriptor.rfind('/');
  if (last_slash == kNotFound) return {};
  const size_t start = descriptor.find_first_not_of('[') + 1;
  return start < last_slash ? descriptor.substr(start, last_slash - start) : std::string_view();
}

std::string PrettyDescriptor(std::string_view descriptor) {
  const size_t dimensions = std::min(descriptor.find_first_not_of('['), descriptor.size());
  std::string name = DescriptorToDotted(descriptor.substr(dimensions));
  for (size_t i = 0; i < dimensions; ++i) name += "[]";
  return name;
}

std::string PrettyMethod(std::string_view owner_descriptor, std::string_view name,
                         std::string_view signature) {
  std::string text = DescriptorToDotted(owner_descriptor) + '.' + std::string(name);
  const std::optional<MethodSignature> parsed = ParseMethodSignature(signature);
  if (!parsed) return text + std::string(signature);
  text += '(';
  std::string_view separator;
  for (const std::string_view parameter : parsed->parameters) {
    text += separator;
    text += PrettyDescriptor(parameter);
    separator = ", ";
  }
  return PrettyDescriptor(parsed->return_type) + ' ' + text + ')';
}

bool IsValidDescriptor(std::string_view descriptor) {
  return descriptor == "V" || IsValidFieldDescriptor(descriptor);
}

bool IsValidFieldDescriptor(std::string_view descriptor) {
  return !descriptor.empty() && FieldDescriptorLength(descriptor) == descriptor.size();
}

bool IsValidInternalName(std::string_view name) {
  return name.starts_with('[') ? IsValidFieldDescriptor(name) : IsBinaryName(name);
}

bool IsValidFieldName(std::string_view name) {
  return !name.empty() && std::ranges::none_of(name, IsReserved);
}

bool IsValidMethodName(std::string_view name) {
  if (name == "<init>" || name == "<clinit>") return true;
  return !name.empty() &&
         std::ranges::none_of(name, [](char c) { return IsReserved(c) || c == '<' || c == '>'; });
}

size_t FieldDescriptorLength(std::string_view text) {
  const size_t dimensions = text.find_first_not_of('[');
  if (dimensions > kMaxArrayDimensions || text[dimensions] == 'V') return 0;
  if (text[dimensions] != 'L') return PrimitiveName(text[dimensions]).empty() ? 0 : dimensions + 1;
  const size_t end = text.find(';', dimensions);
  if (end == kNotFound) return 0;
  return IsBinaryName(text.substr(dimensions + 1, end - dimensions - 1)) ? end + 1 : 0;
}

std::string MethodSignature::Shorty() const {
  std::string shorty(1, ShortyOf(return_type));
  for (const std::string_view parameter : parameters) shorty += ShortyOf(parameter);
  return shorty;
}

std::optional<MethodSignature> ParseMethodSignature(std::string_view signature) {
  if (!signature.starts_with('(')) return std::nullopt;
  signature.remove_prefix(1);
  MethodSignature parsed;
  while (!signature.starts_with(')')) {
    const size_t length = FieldDescriptorLength(signature);
    if (length == 0) return std::nullopt;
    parsed.parameters.push_back(signature.substr(0, length));
    signature.remove_prefix(length);
  }
  parsed.return_type = signature.substr(1);
  if (!IsValidDescriptor(parsed.return_type)) return std::nullopt;
  return parsed;
}

}  // namespace morula
