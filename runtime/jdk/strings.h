// Making and reading java.lang.String objects.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// A string's characters where they lie: Latin-1 bytes, or UTF-16.
struct StringChars {
  const uint8_t* bytes;
  int32_t length;
  bool is_latin1;

  char16_t operator[](int32_t index) const {
    return is_latin1 ? bytes[index] : reinterpret_cast<const char16_t*>(bytes)[index];
  }
};

StringChars CharsOf(Thread* self, Object* string);
// The form of names in DEX files and JNI.
std::string ToMutf8(Thread* self, Object* string);
// For people to read.
std::string ToUtf8(Thread* self, Object* string);
std::u16string ToUtf16(Thread* self, Object* string);

// From MUTF-8 or UTF-8.
MayThrow<Object*> NewString(Thread* self, std::string_view text);
MayThrow<Object*> NewString(Thread* self, std::u16string_view text);
// Around a byte array that nothing else will change. UTF-16 only if Latin-1 cannot hold the text.
MayThrow<Object*> NewStringAround(Thread* self, Array* bytes, bool is_latin1);

// The canonical string with this MUTF-8 text. It lives for ever, so code may embed it.
MayThrow<Object*> InternLiteral(Thread* self, std::string_view text);
// The same, but it lasts only as long as `owner`.
MayThrow<Object*> InternLiteral(Thread* self, std::string_view text, ClassLoader& owner);
// The same again, but it lasts only while something refers to it. For names from classes that may
// be unloaded.
MayThrow<Object*> InternText(Thread* self, std::string_view text);
// String.intern. The table does not keep the result alive.
Object* InternString(Thread* self, Object* string);

}  // namespace morula
