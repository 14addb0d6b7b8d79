#include "runtime/jit/code_unit.h"

#include <algorithm>

#include "runtime/jit/jit.h"

namespace morula {

const ReturnSite* CodeUnit::SiteAt(uintptr_t return_address) const {
  const auto offset = static_cast<uint32_t>(return_address - code_.begin);
  const auto site = std::ranges::lower_bound(call_sites_, offset, {}, &ReturnSite::return_offset);
  return site != call_sites_.end() && site->return_offset == offset ? &*site : nullptr;
}

const InlinePosition* CodeUnit::PositionAt(uintptr_t return_address) const {
  const ReturnSite* site = SiteAt(return_address);
  return site ? &positions_[site->position] : nullptr;
}

std::span<const ExitValue> CodeUnit::ExitValuesAt(uintptr_t return_address) const {
  const ReturnSite* site = SiteAt(return_address);
  const size_t end = site == &call_sites_.back() ? exit_values_.size() : site[1].first_value;
  return exit_values_.subspan(site->first_value, end - site->first_value);
}

void CodeUnit::OnExit(Thread* self, const InlinePosition& position) {
  if (position.role == InlinePosition::Role::kExitForProfile) return;
  const InlinePosition* outermost = &position;
  while (const InlinePosition* caller = CallerOf(*outermost)) outermost = caller;
  Jit::Of(self).OnOatExit(self, *MethodOf(*outermost));
}

MayThrow<uint32_t> CodeUnit::Fill(Thread* self, uint32_t& slot, const Symbol& symbol) {
  const SymbolValue value = TRY(ResolveSymbol(self, symbol));
  if (value.is_lasting) __atomic_store_n(&slot, value.bits, __ATOMIC_RELEASE);
  return value.bits;
}

}  // namespace morula
