// Loops of the JDK that C++ does several bytes at a time, and Math's functions. They serve every
// tier. A call with a range that is out of bounds runs the Java code, which throws.
#include <emmintrin.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <optional>

#include "dexfmt/shared_bytes.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jdk/natives/vm_natives.h"

namespace morula {
namespace {

// Nothing if the Java code must run.
using Attempt = std::optional<int32_t>;

template <auto kFunction>
uint64_t TryThenInterpret(Thread* self, Method* method, const uint32_t* args) {
  const Attempt result = kFunction(args);
  return result ? ToBits(*result) : InterpreterBridge(self, method, args);
}

// `count` elements of type T from `start`, in an array whose own elements may be smaller. Null if
// they are not all there.
template <typename T>
T* RangeIn(uint32_t reference, uint32_t start, uint32_t count) {
  auto* array = static_cast<Array*>(Ref::Decode(reference));
  if (!array) return nullptr;
  const uint64_t bytes = static_cast<uint64_t>(array->length) << array->klass->element_shift;
  const bool fits =
      static_cast<int32_t>(start | count) >= 0 && (uint64_t{start} + count) * sizeof(T) <= bytes;
  return fits ? array->data<T>() + start : nullptr;
}

// The index of the first byte that differs, or `size`.
size_t Mismatch(const uint8_t* first, const uint8_t* second, size_t size) {
  constexpr size_t kBlock = 256;
  size_t at = 0;
  while (at + kBlock <= size && std::memcmp(first + at, second + at, kBlock) == 0) at += kBlock;
  for (; at + sizeof(uint64_t) <= size; at += sizeof(uint64_t)) {
    if (const uint64_t bits =
            LoadUnaligned<uint64_t>(first + at) ^ LoadUnaligned<uint64_t>(second + at))
      return at + std::countr_zero(bits) / 8;
  }
  while (at < size && first[at] == second[at]) ++at;
  return at;
}

// The arrays of strings: never null, and padded with zeros to a multiple of 8 bytes.
bool SameBytes(Thread*, Array* first, Array* second) {
  constexpr int32_t kShort = 32;
  if (first->length != second->length) return false;
  const uint8_t* ours = first->data<uint8_t>();
  const uint8_t* theirs = second->data<uint8_t>();
  if (first->length > kShort) return std::memcmp(ours, theirs, first->length) == 0;
  for (int32_t at = 0; at < first->length; at += sizeof(uint64_t)) {
    if (LoadUnaligned<uint64_t>(ours + at) != LoadUnaligned<uint64_t>(theirs + at)) return false;
  }
  return true;
}

template <typename Unit>
int32_t CompareUnits(Thread*, Array* first, Array* second) {
  const size_t common = std::min(first->length, second->length);
  const size_t at = Mismatch(first->data<uint8_t>(), second->data<uint8_t>(), common);
  if (at == common) return (first->length - second->length) / static_cast<int32_t>(sizeof(Unit));
  return first->data<Unit>()[at / sizeof(Unit)] - second->data<Unit>()[at / sizeof(Unit)];
}

// The complement of the number of elements left unchecked, which is none, says that all are equal.
int32_t VectorizedMismatch(Thread*, Object* first, int64_t first_offset, Object* second,
                           int64_t second_offset, int32_t length, int32_t shift) {
  const auto address = [](const Object* base, int64_t offset) {
    return reinterpret_cast<const uint8_t*>(reinterpret_cast<uintptr_t>(base) + offset);
  };
  const size_t size = static_cast<size_t>(std::max(length, 0)) << shift;
  const size_t at = Mismatch(address(first, first_offset), address(second, second_offset), size);
  return at == size ? ~0 : static_cast<int32_t>(at >> shift);
}

// (bytes, character, from, end)
Attempt FindByte(const uint32_t* args) {
  const uint8_t* start = RangeIn<uint8_t>(args[0], args[2], args[3] - args[2]);
  if (!start) return std::nullopt;
  const uint32_t count = args[3] - args[2];
  // A short range takes one comparison, if reading beyond it stays within the page.
  if (count <= sizeof(__m128i) && count != 0 &&
      reinterpret_cast<uintptr_t>(start) % kPageSize <= kPageSize - sizeof(__m128i)) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(start));
    const uint32_t matches =
        _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(static_cast<char>(args[1]))));
    const auto index = static_cast<uint32_t>(std::countr_zero(matches));
    return index < count ? static_cast<int32_t>(args[2] + index) : -1;
  }
  const auto* found =
      static_cast<const uint8_t*>(std::memchr(start, static_cast<uint8_t>(args[1]), count));
  return found ? static_cast<int32_t>(args[2] + (found - start)) : -1;
}

// (bytes, count, wanted, wanted count, from)
Attempt FindBytes(const uint32_t* args) {
  const uint8_t* text = RangeIn<uint8_t>(args[0], 0, args[1]);
  const uint8_t* wanted = RangeIn<uint8_t>(args[2], 0, args[3]);
  if (!text || !wanted || args[3] == 0 || static_cast<int32_t>(args[4]) < 0) return std::nullopt;
  const auto view = [](const uint8_t* bytes, size_t size) {
    return std::string_view(reinterpret_cast<const char*>(bytes), size);
  };
  return static_cast<int32_t>(view(text, args[1]).find(view(wanted, args[3]), args[4]));
}

// (bytes, start, count)
Attempt HasNegatives(const uint32_t* args) {
  const int8_t* bytes = RangeIn<int8_t>(args[0], args[1], args[2]);
  if (!bytes) return std::nullopt;
  constexpr uint32_t kBlock = 1024;
  int8_t all = 0;
  for (uint32_t block = 0; block < args[2] && all >= 0; block += kBlock) {
    for (const int8_t byte : std::span(bytes + block, std::min(kBlock, args[2] - block)))
      all |= byte;
  }
  return all < 0;
}

// These take (source, start, target, start, count).
Attempt Inflate(const uint32_t* args) {
  const uint8_t* from = RangeIn<uint8_t>(args[0], args[1], args[4]);
  auto* to = RangeIn<uint16_t>(args[2], args[3], args[4]);
  if (!from || !to) return std::nullopt;
  std::copy_n(from, args[4], to);
  return 0;
}

// Copies the characters before the first that is above the limit, and counts them.
template <uint16_t kLimit>
Attempt Narrow(const uint32_t* args) {
  const uint16_t* from = RangeIn<uint16_t>(args[0], args[1], args[4]);
  auto* to = RangeIn<uint8_t>(args[2], args[3], args[4]);
  if (!from || !to) return std::nullopt;
  constexpr uint32_t kBlock = 16;
  const uint32_t count = args[4];
  uint32_t done = 0;
  for (; done + kBlock <= count; done += kBlock) {
    uint16_t block[kBlock];
    std::memcpy(block, from + done, sizeof block);
    uint16_t all = 0;
    for (const uint16_t unit : block) all |= unit;
    if (all > kLimit) break;
    std::ranges::copy(block, to + done);
  }
  for (; done < count && from[done] <= kLimit; ++done) to[done] = static_cast<uint8_t>(from[done]);
  return done;
}

Attempt Compress(const uint32_t* args) {
  const Attempt done = Narrow<0xff>(args);
  return done && static_cast<uint32_t>(*done) != args[4] ? 0 : done;
}

// C differs from Java for a base of 1 or -1.
double Power(Thread*, double base, double exponent) {
  if (std::fabs(base) == 1 && !std::isfinite(exponent))
    return std::numeric_limits<double>::quiet_NaN();
  return exponent == 2 ? base * base : std::pow(base, exponent);
}

template <double (*kFunction)(double)>
double Apply(Thread*, double value) {
  return kFunction(value);
}

constexpr VmNative kLatin1Intrinsics[] = {
    {"equals", "([B[B)Z", kLeafNative<SameBytes>},
    {"compareTo", "([B[B)I", kLeafNative<CompareUnits<uint8_t>>},
    {"indexOfChar", "([BIII)I", TryThenInterpret<FindByte>},
    {"indexOf", "([BI[BII)I", TryThenInterpret<FindBytes>},
    {"inflate", "", TryThenInterpret<Inflate>},
};

constexpr VmNative kUtf16Intrinsics[] = {
    {"equals", "([B[B)Z", kLeafNative<SameBytes>},
    {"compareTo", "([B[B)I", kLeafNative<CompareUnits<uint16_t>>},
    {"compress", "([CI[BII)I", TryThenInterpret<Compress>},
    {"compress", "([BI[BII)I", TryThenInterpret<Compress>},
};

constexpr VmNative kCodingIntrinsics[] = {
    {"hasNegatives", "([BII)Z", TryThenInterpret<HasNegatives>},
    {"implEncodeAsciiArray", "([CI[BII)I", TryThenInterpret<Narrow<0x7f>>},
    {"implEncodeISOArray", "([BI[BII)I", TryThenInterpret<Narrow<0xff>>},
};

constexpr VmNative kArraysIntrinsics[] = {
    {"vectorizedMismatch", "", kLeafNative<VectorizedMismatch>}};

// HotSpot does not use StrictMath for these either. Both it and the C library nearly always give
// the correctly rounded result.
constexpr VmNative kMathIntrinsics[] = {
    {"sin", "", kLeafNative<Apply<std::sin>>}, {"cos", "", kLeafNative<Apply<std::cos>>},
    {"tan", "", kLeafNative<Apply<std::tan>>}, {"exp", "", kLeafNative<Apply<std::exp>>},
    {"log", "", kLeafNative<Apply<std::log>>}, {"pow", "", kLeafNative<Power>},
};

constexpr VmNativeClass kIntrinsicClasses[] = {
    {"Ljava/lang/StringLatin1;", kLatin1Intrinsics},
    {"Ljava/lang/StringUTF16;", kUtf16Intrinsics},
    {"Ljava/lang/StringCoding;", kCodingIntrinsics},
    {"Ljdk/internal/util/ArraysSupport;", kArraysIntrinsics},
    {"Ljava/lang/Math;", kMathIntrinsics},
};

}  // namespace

std::span<const VmNativeClass> IntrinsicNatives() { return kIntrinsicClasses; }

}  // namespace morula
