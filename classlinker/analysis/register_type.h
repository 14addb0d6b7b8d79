// What a DEX register may hold, and how two possibilities merge where paths meet.
//
// Classes are known by name alone. Two different ones merge into the set of both, not into a common
// superclass, so inference loads nothing and its result holds under any class loader.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "dexfmt/dex_file.h"

namespace morula {

class RegisterType {
 public:
  enum Kind : uint8_t {
    kUndefined,  // On some path it was never written.
    kConflict,   // Paths disagree. It may be copied, but not used.
    kZero,       // An int, a float or null.
    kConstant,   // An int or a float.
    kInt,        // Also boolean, byte, char and short.
    kFloat,
    kWideConstant,  // These three are the low half of a pair.
    kLong,
    kDouble,
    kHighHalf,
    kNull,
    kClass,          // The detail numbers a descriptor, which may be an array's.
    kUnion,          // The detail numbers a set of kClass types.
    kUninitialized,  // The detail is the pc of its new-instance.
    kUninitializedThis,
  };

  constexpr RegisterType(Kind kind = kUndefined, uint32_t detail = 0)
      : bits_(detail << kKindBits | kind) {}

  constexpr Kind kind() const { return static_cast<Kind>(bits_ & ((1 << kKindBits) - 1)); }
  constexpr uint32_t detail() const { return bits_ >> kKindBits; }
  constexpr uint32_t bits() const { return bits_; }
  constexpr bool operator==(const RegisterType&) const = default;

  bool IsNarrow() const { return kind() >= kZero && kind() <= kFloat; }
  bool IsWide() const { return kind() >= kWideConstant && kind() <= kDouble; }
  bool IsInt() const { return kind() >= kZero && kind() <= kInt; }
  bool IsFloat() const { return IsNarrow() && kind() != kInt; }
  bool IsNull() const { return kind() == kZero || kind() == kNull; }
  bool IsUninitialized() const { return kind() >= kUninitialized; }
  // Null or an object, constructed or not.
  bool IsReference() const { return kind() == kZero || kind() >= kNull; }

 private:
  static constexpr int kKindBits = 4;

  uint32_t bits_;
};

// Bounds the time that hostile code can take. A unit is about one register visited.
class WorkBudget {
 public:
  explicit WorkBudget(uint64_t units) : left_(units) {}

  uint64_t left() const { return left_; }
  // Throws an Error when the budget runs out.
  void Spend(uint64_t units) {
    if (units > left_) Exhaust();
    left_ -= units;
  }

 private:
  [[noreturn]] void Exhaust();

  uint64_t left_;
};

// The reference types that the code of one DEX file uses.
class TypeLattice {
 public:
  // `dex` must outlive this.
  explicit TypeLattice(const DexFile& dex);

  const DexFile& dex() const { return dex_; }
  RegisterType object() const { return object_; }

  // A descriptor's text must outlive this. "V" gives kUndefined.
  RegisterType Of(std::string_view descriptor);
  RegisterType Of(TypeIndex index) {
    RegisterType& known = by_index_[index.value];
    if (known == RegisterType::kUndefined) known = Of(dex_.Descriptor(index));
    return known;
  }
  // For a kClass.
  std::string_view DescriptorOf(RegisterType type) const { return descriptors_[type.detail()]; }
  // The kClass types that `type` stands for: itself, the members of a union, or none.
  std::span<const RegisterType> ClassesIn(const RegisterType& type) const;

  RegisterType Merge(RegisterType first, RegisterType second, WorkBudget& budget);
  // Frees the unions, of which none may be used afterwards.
  void ForgetUnions();

  // For messages: "int", "java.lang.String or int[]".
  std::string Describe(RegisterType type) const;

 private:
  RegisterType Unite(RegisterType first, RegisterType second, WorkBudget& budget);

  const DexFile& dex_;
  std::vector<RegisterType> by_index_;
  std::vector<std::string_view> descriptors_;
  std::unordered_map<std::string_view, RegisterType> by_descriptor_;
  RegisterType object_;
  // Each is sorted. Equal sets may have different numbers, which costs a merge and no more.
  std::vector<std::vector<RegisterType>> unions_;
  std::unordered_map<uint64_t, RegisterType> united_;
};

}  // namespace morula
