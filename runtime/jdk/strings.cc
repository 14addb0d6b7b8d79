#include "runtime/jdk/strings.h"

#include <algorithm>

#include "classlinker/class_loader.h"
#include "dexfmt/mutf8.h"
#include "runtime/heap/allocation.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/intern_table.h"
#include "runtime/jdk/members.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constinit JdkField value_field{"Ljava/lang/String;", "value"};
constinit JdkField coder_field{"Ljava/lang/String;", "coder"};

// The values of String.coder.
constexpr int8_t kLatin1 = 0;
constexpr int8_t kUtf16 = 1;

MayThrow<Array*> NewBytes(Thread* self, size_t count) {
  if (count > INT32_MAX) return ThrowNew(self, kOutOfMemoryError, "String size is out of range");
  return AllocateArray(self, jdk_class::byte_array(self), static_cast<int32_t>(count));
}

// The string's own bytes, if they read the same in every encoding.
std::optional<std::string_view> AsAscii(StringChars chars) {
  const std::string_view bytes(reinterpret_cast<const char*>(chars.bytes), chars.length);
  if (chars.is_latin1 && IsAscii(bytes) && bytes.find('\0') == bytes.npos) return bytes;
  return std::nullopt;
}

MayThrow<Object*> Intern(Thread* self, std::string_view text, bool is_literal) {
  InternTable& table = *self->runtime->strings;
  if (IsAscii(text)) {
    const StringChars chars{reinterpret_cast<const uint8_t*>(text.data()),
                            static_cast<int32_t>(text.size()), true};
    if (Object* known = table.Intern(self, chars, nullptr, is_literal)) return known;
  }
  Object* string = TRY(NewString(self, text));
  return table.Intern(self, CharsOf(self, string), string, is_literal);
}

}  // namespace

StringChars CharsOf(Thread* self, Object* string) {
  auto* bytes = static_cast<Array*>(value_field.GetRef(self, string));
  const bool is_latin1 = coder_field.Get<int8_t>(self, string) == kLatin1;
  return {bytes->data<uint8_t>(), is_latin1 ? bytes->length : bytes->length / 2, is_latin1};
}

std::u16string ToUtf16(Thread* self, Object* string) {
  const StringChars chars = CharsOf(self, string);
  if (chars.is_latin1) return {chars.bytes, chars.bytes + chars.length};
  return {reinterpret_cast<const char16_t*>(chars.bytes), static_cast<size_t>(chars.length)};
}

std::string ToMutf8(Thread* self, Object* string) {
  if (const auto ascii = AsAscii(CharsOf(self, string))) return std::string(*ascii);
  return Utf16ToMutf8(ToUtf16(self, string));
}

std::string ToUtf8(Thread* self, Object* string) {
  if (const auto ascii = AsAscii(CharsOf(self, string))) return std::string(*ascii);
  return Utf16ToUtf8(ToUtf16(self, string));
}

MayThrow<Object*> NewStringAround(Thread* self, Array* bytes, bool is_latin1) {
  Object* string = TRY(AllocateObject(self, jdk_class::string(self)));
  value_field.SetRef(self, string, bytes);
  coder_field.Set<int8_t>(self, string, is_latin1 ? kLatin1 : kUtf16);
  return string;
}

MayThrow<Object*> NewString(Thread* self, std::string_view text) {
  if (!IsAscii(text)) return NewString(self, Mutf8ToUtf16(text));
  Array* bytes = TRY(NewBytes(self, text.size()));
  std::ranges::copy(text, bytes->data<char>());
  return NewStringAround(self, bytes, true);
}

MayThrow<Object*> NewString(Thread* self, std::u16string_view text) {
  const bool is_latin1 = std::ranges::all_of(text, [](char16_t unit) { return unit <= 0xff; });
  Array* bytes = TRY(NewBytes(self, is_latin1 ? text.size() : 2 * text.size()));
  if (is_latin1) {
    std::ranges::copy(text, bytes->data<uint8_t>());
  } else {
    std::ranges::copy(text, bytes->data<char16_t>());
  }
  return NewStringAround(self, bytes, is_latin1);
}

MayThrow<Object*> InternLiteral(Thread* self, std::string_view text) {
  return Intern(self, text, true);
}

MayThrow<Object*> InternText(Thread* self, std::string_view text) {
  return Intern(self, text, false);
}

MayThrow<Object*> InternLiteral(Thread* self, std::string_view text, ClassLoader& owner) {
  if (owner.IsPermanent()) return InternLiteral(self, text);
  Object* string = TRY(InternText(self, text));
  KeepAlive(self, owner, string);
  return string;
}

Object* InternString(Thread* self, Object* string) {
  return self->runtime->strings->Intern(self, CharsOf(self, string), string, false);
}

}  // namespace morula
