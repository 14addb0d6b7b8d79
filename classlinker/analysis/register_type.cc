#include "classlinker/analysis/register_type.h"

#include <algorithm>
#include <iterator>

#include "dexfmt/descriptors.h"

namespace morula {

using enum RegisterType::Kind;

void WorkBudget::Exhaust() {
  left_ = 0;
  throw Error{"the code is too complex: verifying it passes the limit on work"};
}

TypeLattice::TypeLattice(const DexFile& dex) : dex_(dex), by_index_(dex.num_types()) {
  object_ = Of("Ljava/lang/Object;");
}

RegisterType TypeLattice::Of(std::string_view descriptor) {
  // clang-format off
  switch (descriptor[0]) {
    case 'V': return kUndefined;
    case 'F': return kFloat;
    case 'J': return kLong;
    case 'D': return kDouble;
    case 'L': case '[': break;
    default: return kInt;
  }
  // clang-format on
  const auto [entry, is_new] = by_descriptor_.try_emplace(descriptor, kClass, descriptors_.size());
  if (is_new) descriptors_.push_back(descriptor);
  return entry->second;
}

std::span<const RegisterType> TypeLattice::ClassesIn(const RegisterType& type) const {
  if (type.kind() == kUnion) return unions_[type.detail()];
  return {&type, type.kind() == kClass ? 1U : 0U};
}

RegisterType TypeLattice::Merge(RegisterType first, RegisterType second, WorkBudget& budget) {
  if (first == second) return first;
  const auto [low, high] = std::minmax(
      first, second, [](RegisterType a, RegisterType b) { return a.kind() < b.kind(); });
  if (low == kUndefined) return kUndefined;
  if ((low == kZero || low == kConstant) && high.IsNarrow()) return high;
  if (low == kWideConstant && high.IsWide()) return high;
  if (!low.IsReference() || !high.IsReference() || high.IsUninitialized()) return kConflict;
  if (low.IsNull()) return high;
  return first == object_ || second == object_ ? object_ : Unite(first, second, budget);
}

// Gives `first` itself if it includes `second`, which is how a fixed point is recognised.
RegisterType TypeLattice::Unite(RegisterType first, RegisterType second, WorkBudget& budget) {
  constexpr uint64_t kCostOfEntry = 64;
  constexpr uint64_t kCostOfMember = 4;
  const auto [entry, is_new] = united_.try_emplace(uint64_t{first.bits()} << 32 | second.bits());
  if (!is_new) return entry->second;
  const std::span<const RegisterType> firsts = ClassesIn(first);
  const std::span<const RegisterType> seconds = ClassesIn(second);
  budget.Spend(kCostOfEntry + kCostOfMember * (firsts.size() + seconds.size()));
  std::vector<RegisterType> both;
  both.reserve(firsts.size() + seconds.size());
  std::ranges::set_union(firsts, seconds, std::back_inserter(both), {}, &RegisterType::bits,
                         &RegisterType::bits);
  if (both.size() == firsts.size()) return entry->second = first;
  if (both.size() == seconds.size()) return entry->second = second;
  unions_.push_back(std::move(both));
  return entry->second = RegisterType(kUnion, unions_.size() - 1);
}

void TypeLattice::ForgetUnions() {
  unions_.clear();
  if (!united_.empty()) united_ = decltype(united_)();
}

std::string TypeLattice::Describe(RegisterType type) const {
  // clang-format off
  switch (type.kind()) {
    case kUndefined: return "an undefined value";
    case kConflict: return "a value whose type depends on the path";
    case kZero: return "the constant zero";
    case kConstant: return "a 32-bit constant";
    case kInt: return "int";
    case kFloat: return "float";
    case kWideConstant: return "a 64-bit constant";
    case kLong: return "long";
    case kDouble: return "double";
    case kHighHalf: return "the high half of a pair";
    case kNull: return "null";
    case kUninitialized: return "an uninitialized object";
    case kUninitializedThis: return "uninitialized this";
    case kClass: case kUnion: break;
  }
  // clang-format on
  constexpr size_t kLongest = 200;
  std::string text;
  for (const RegisterType member : ClassesIn(type)) {
    if (text.size() > kLongest) return text + " or others";
    text += (text.empty() ? "" : " or ") + PrettyDescriptor(DescriptorOf(member));
  }
  return text;
}

}  // namespace morula
