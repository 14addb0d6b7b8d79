// A bounds-checked cursor over the big-endian bytes of a class file, and how a fault is reported.
//
// Faults are found deep inside the reader and the translator, so they unwind as a ClassError
// exception. The functions of translator.h catch it; it never leaves this library.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "dexfmt/classfile/class_error.h"

namespace morula::classfile {

using Bytes = std::span<const uint8_t>;

[[noreturn]] inline void Refuse(ClassError::Kind kind, std::string message) {
  throw ClassError{kind, std::move(message)};
}

// The catcher appends " in class file NAME".
[[noreturn]] inline void RefuseFormat(std::string message) {
  Refuse(ClassError::Kind::kClassFormat, std::move(message));
}

inline constexpr const char* kTruncatedMessage = "Truncated class file";

class ClassBytes {
 public:
  explicit ClassBytes(Bytes bytes) : rest_(bytes) {}

  bool empty() const { return rest_.empty(); }
  Bytes rest() const { return rest_; }

  Bytes Take(size_t size) {
    if (size > rest_.size()) [[unlikely]] {
      RefuseTruncated();
    }
    Bytes taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
  }

  uint8_t U1() { return Take(1)[0]; }
  uint16_t U2() {
    Bytes b = Take(2);
    return b[0] << 8 | b[1];
  }
  uint32_t U4() {
    Bytes b = Take(4);
    return uint32_t{b[0]} << 24 | b[1] << 16 | b[2] << 8 | b[3];
  }

 private:
  [[noreturn, gnu::noinline]] static void RefuseTruncated() { RefuseFormat(kTruncatedMessage); }

  Bytes rest_;
};

}  // namespace morula::classfile
