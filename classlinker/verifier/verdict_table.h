// The outcome of verifying each class of one DEX file, as plain bytes that the cache stores and
// maps.
//
// It depends on the file alone. What depends on other classes is recorded as assumptions, which
// verifier.h checks against whatever the class's loader gives for their names.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "dexfmt/indices.h"
#include "dexfmt/shared_bytes.h"

namespace morula {

struct Finding {
  enum class Kind : uint32_t {
    // The class is refused, for the reason in `found`.
    kFault,
    // The class `found` extends the class `expected`, unless that is an interface.
    kSubclass,
    // The class `found` extends `expected`, and none of the JDK's constructors lies between them.
    kConstructor,
    // If the member of the class `expected` is protected, `found` may be its receiver
    // (JVMS 4.10.1.8).
    kProtectedField,
    kProtectedMethod,
    // The class uses a field of the class `expected` on one of its own instances. Unless it extends
    // that class, the field is missing to it. Resolution sees to that, so the class is not refused.
    kOwnField,
  };

  Kind kind;
  // Invalid for the initial value of a field.
  MethodIndex method;
  uint32_t pc = 0;
  // These two are for VerdictTable::Text.
  uint32_t found = 0;
  uint32_t expected = 0;
  // A field or method index.
  uint32_t member = 0;
};

// The bytes are words that count the classes, give the number of the first finding of each, and
// count the findings; then the findings; then texts, each ending with a NUL.
class VerdictTable {
 public:
  VerdictTable() = default;
  // `bytes` are aligned to four, and come from VerifyDex.
  explicit VerdictTable(SharedBytes bytes) : bytes_(std::move(bytes)) {}

  bool empty() const { return bytes_.empty(); }
  const SharedBytes& bytes() const { return bytes_; }

  // Faults come first.
  std::span<const Finding> FindingsOf(ClassDefIndex index) const {
    return {findings() + starts()[index.value], findings() + starts()[index.value + 1]};
  }
  std::string_view Text(uint32_t offset) const {
    return reinterpret_cast<const char*>(findings() + starts()[class_count()]) + offset;
  }

 private:
  uint32_t class_count() const { return starts()[-1]; }
  const uint32_t* starts() const { return reinterpret_cast<const uint32_t*>(bytes_.data()) + 1; }
  const Finding* findings() const {
    return reinterpret_cast<const Finding*>(starts() + class_count() + 1);
  }

  SharedBytes bytes_;
};

}  // namespace morula
