// The JNI functions for strings.
#include <cstdlib>
#include <cstring>

#include "dexfmt/mutf8.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/strings.h"
#include "runtime/jni/function_table.h"

namespace morula {
namespace {

// The characters stay where they are while the caller holds its reference.
StringChars CharsBehind(JNIEnv* env, jstring string) {
  const JniScope scope(env);
  return CharsOf(scope.self(), Decode(string));
}

void WriteUtf16(StringChars chars, jsize start, jsize count, jchar* out) {
  for (jsize i = 0; i < count; ++i) out[i] = chars[start + i];
}

// Ends the text with a zero byte.
void WriteMutf8(StringChars chars, jsize start, jsize count, char* out) {
  std::u16string units(count, u'\0');
  WriteUtf16(chars, start, count, reinterpret_cast<jchar*>(units.data()));
  const std::string text = Utf16ToMutf8(units);
  std::memcpy(out, text.c_str(), text.size() + 1);
}

std::string Mutf8Behind(JNIEnv* env, jstring string) {
  const JniScope scope(env);
  return ToMutf8(scope.self(), Decode(string));
}

jstring NewUtf16String(JNIEnv* env, const jchar* units, jsize length) {
  return FromNative<jstring>(env, [&](Thread* self) {
    return NewString(self, std::u16string_view(reinterpret_cast<const char16_t*>(units), length));
  });
}

jstring NewStringUtf(JNIEnv* env, const char* text) {
  if (!text) return nullptr;
  return FromNative<jstring>(env, [&](Thread* self) { return NewString(self, text); });
}

jsize GetStringLength(JNIEnv* env, jstring string) { return CharsBehind(env, string).length; }

jsize GetStringUtfLength(JNIEnv* env, jstring string) {
  return static_cast<jsize>(Mutf8Behind(env, string).size());
}

const jchar* GetStringChars(JNIEnv* env, jstring string, jboolean* is_copy) {
  const StringChars chars = CharsBehind(env, string);
  auto* copy = static_cast<jchar*>(std::calloc(size_t{1} + chars.length, sizeof(jchar)));
  if (copy) WriteUtf16(chars, 0, chars.length, copy);
  if (is_copy) *is_copy = JNI_TRUE;
  return copy;
}

const char* GetStringUtfChars(JNIEnv* env, jstring string, jboolean* is_copy) {
  if (is_copy) *is_copy = JNI_TRUE;
  return strdup(Mutf8Behind(env, string).c_str());
}

template <typename Unit>
void ReleaseCopy(JNIEnv*, jstring, const Unit* copy) {
  std::free(const_cast<Unit*>(copy));
}

const jchar* GetStringCritical(JNIEnv* env, jstring string, jboolean* is_copy) {
  const StringChars chars = CharsBehind(env, string);
  if (chars.is_latin1) return GetStringChars(env, string, is_copy);
  if (is_copy) *is_copy = JNI_FALSE;
  return reinterpret_cast<const jchar*>(chars.bytes);
}

void ReleaseStringCritical(JNIEnv* env, jstring string, const jchar* units) {
  if (CharsBehind(env, string).is_latin1) ReleaseCopy(env, string, units);
}

template <typename Unit, void (*kWrite)(StringChars, jsize, jsize, Unit*)>
void GetRegion(JNIEnv* env, jstring string, jsize start, jsize count, Unit* buffer) {
  FromNative(env, [&](Thread* self) -> MayThrow<> {
    const StringChars chars = CharsOf(self, Decode(string));
    if (start < 0 || count < 0 || start > chars.length - count) {
      return ThrowNew(self, kStringIndexOutOfBoundsException);
    }
    if (buffer) kWrite(chars, start, count, buffer);
    return {};
  });
}

}  // namespace

void AddStringFunctions(JniFunctions& table) {
  table.NewString = NewUtf16String;
  table.NewStringUTF = NewStringUtf;
  table.GetStringLength = GetStringLength;
  table.GetStringUTFLength = GetStringUtfLength;
  table.GetStringChars = GetStringChars;
  table.GetStringUTFChars = GetStringUtfChars;
  table.ReleaseStringChars = ReleaseCopy<jchar>;
  table.ReleaseStringUTFChars = ReleaseCopy<char>;
  table.GetStringCritical = GetStringCritical;
  table.ReleaseStringCritical = ReleaseStringCritical;
  table.GetStringRegion = GetRegion<jchar, WriteUtf16>;
  table.GetStringUTFRegion = GetRegion<char, WriteMutf8>;
}

}  // namespace morula
