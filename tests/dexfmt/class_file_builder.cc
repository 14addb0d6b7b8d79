#include "tests/dexfmt/class_file_builder.h"

#include <fmt/core.h>

#include <charconv>

#include "dexfmt/translator/translator.h"

namespace morula {
namespace {

std::string WithoutSpaces(std::string_view hex) {
  std::string digits(hex);
  std::erase(digits, ' ');
  return digits;
}

}  // namespace

ClassFileBuilder::ClassFileBuilder(std::string_view name, std::string_view super) {
  types_ = Type(name);
  types_ += Type(super);
}

std::string ClassFileBuilder::Constant(const std::string& entry) {
  const auto [found, is_new] =
      indices_.try_emplace(entry, fmt::format("{:04x}", indices_.size() + 1));
  if (is_new) pool_ += entry;
  return found->second;
}

std::string ClassFileBuilder::Text(std::string_view text) {
  std::string entry = fmt::format("01{:04x}", text.size());
  for (const uint8_t byte : text) entry += fmt::format("{:02x}", byte);
  return Constant(entry);
}

std::string ClassFileBuilder::Type(std::string_view name) { return Constant("07" + Text(name)); }

std::string ClassFileBuilder::String(std::string_view text) { return Constant("08" + Text(text)); }

std::string ClassFileBuilder::Member(std::string_view owner, std::string_view name,
                                     std::string_view descriptor) {
  const std::string name_and_type = Constant("0c" + Text(name) + Text(descriptor));
  return Constant((descriptor[0] == '(' ? "0a" : "09") + Type(owner) + name_and_type);
}

ClassFileBuilder& ClassFileBuilder::Method(std::string_view name, std::string_view descriptor,
                                           std::string_view code, std::string_view handlers) {
  const std::string digits = WithoutSpaces(code);
  const std::string body =
      fmt::format("00080004{:08x}{}{}0000", digits.size() / 2, digits, WithoutSpaces(handlers));
  methods_ += fmt::format("0009{}{}0001{}{:08x}{}", Text(name), Text(descriptor), Text("Code"),
                          body.size() / 2, body);
  ++method_count_;
  return *this;
}

std::vector<uint8_t> ClassFileBuilder::Bytes() const {
  const std::string digits =
      fmt::format("cafebabe00000031{:04x}{}0021{}00000000{:04x}{}0000", indices_.size() + 1, pool_,
                  types_, method_count_, methods_);
  std::vector<uint8_t> bytes(digits.size() / 2);
  for (size_t i = 0; i < bytes.size(); ++i) {
    std::from_chars(digits.data() + 2 * i, digits.data() + 2 * i + 2, bytes[i], 16);
  }
  return bytes;
}

DexFile ClassFileBuilder::Dex() const {
  return DexFile::Open(SharedBytes(TranslateClass(Bytes()).value().dex), "built.dex").value();
}

}  // namespace morula
