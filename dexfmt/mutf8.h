// Conversions among UTF-16, UTF-8 and the modified UTF-8 of class files, DEX and JNI, which spells
// NUL with two bytes and each half of a surrogate pair with three.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace morula {

bool IsAscii(std::string_view text);

// The number of UTF-16 units in well-formed modified UTF-8, or nothing if it is malformed.
std::optional<size_t> ValidateMutf8(std::string_view mutf8);

// The decoders take any bytes. They also accept UTF-8's four-byte form, which native code passes
// to JNI, and read a malformed byte as U+FFFD.
size_t Utf16LengthOfMutf8(std::string_view mutf8);
// `out` has room for Utf16LengthOfMutf8(mutf8) units.
void DecodeMutf8(std::string_view mutf8, char16_t* out);
std::u16string Mutf8ToUtf16(std::string_view mutf8);

std::string Utf16ToMutf8(std::u16string_view utf16);

// A surrogate without its partner becomes '?', as it does in Java.
std::string Utf16ToUtf8(std::u16string_view utf16);
inline std::u16string Utf8ToUtf16(std::string_view utf8) { return Mutf8ToUtf16(utf8); }
std::string Mutf8ToUtf8(std::string_view mutf8);
std::string Utf8ToMutf8(std::string_view utf8);

// Orders by UTF-16 units, as a DEX file sorts its strings. Negative, zero or positive.
int CompareMutf8(std::string_view left, std::string_view right);

}  // namespace morula
