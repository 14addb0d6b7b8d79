// The functions of the runtime that compiled code calls. Their addresses lie in a table at a fixed
// place, so the same call instruction serves JIT code and OAT code, and needs no relocation.
//
// Classes, methods and references are passed in 32 bits. A helper that needs to know where it was
// called from looks its return address up.
#pragma once

#include <cstddef>
#include <cstdint>

#include "classlinker/low_memory.h"
#include "dexfmt/result.h"

namespace morula {

// What the optimiser may assume of a helper.
enum class HelperEffect : uint8_t {
  // Its result depends on its arguments alone.
  kPure,
  // It touches only what its arguments point to, and neither fails nor walks the stack.
  kLeaf,
  // It may collect, walk the stack or fail, but changes nothing that Java code had already seen.
  kPrivate,
  // It may run Java code.
  kAnything,
};

enum class HelperUse : uint8_t {
  kCommon,
  kRare,
  // Rare or tiny, and it returns into hot code, whose general registers it therefore preserves.
  kDetour,
};

// Name, result's shorty character, effect, use. helpers.cc has the parameters.
#define MORULA_HELPERS(HELPER)                     \
  HELPER(Enter, 'I', kPrivate, kDetour)            \
  HELPER(Poll, 'V', kPrivate, kDetour)             \
  HELPER(CountLoop, 'I', kPrivate, kDetour)        \
  HELPER(Exit, 'J', kAnything, kRare)              \
  HELPER(FillSlot, 'I', kPrivate, kDetour)         \
  HELPER(InitializeSlot, 'I', kAnything, kDetour)  \
  HELPER(ThrowNullPointer, 'V', kAnything, kRare)  \
  HELPER(ThrowArrayIndex, 'V', kAnything, kRare)   \
  HELPER(ThrowDivideByZero, 'V', kAnything, kRare) \
  HELPER(ThrowClassCast, 'V', kAnything, kRare)    \
  HELPER(ThrowArrayStore, 'V', kAnything, kRare)   \
  HELPER(CheckCast, 'I', kPrivate, kCommon)        \
  HELPER(FindHandler, 'I', kAnything, kCommon)     \
  HELPER(NewObject, 'I', kPrivate, kDetour)        \
  HELPER(Instantiate, 'I', kAnything, kCommon)     \
  HELPER(NewArray, 'I', kPrivate, kDetour)         \
  HELPER(InstantiateArray, 'I', kPrivate, kCommon) \
  HELPER(FillArray, 'V', kAnything, kCommon)       \
  HELPER(CopyBytes, 'V', kLeaf, kCommon)           \
  HELPER(IsSubtype, 'I', kPure, kCommon)           \
  HELPER(Implements, 'I', kPure, kDetour)          \
  HELPER(MonitorEnter, 'V', kAnything, kDetour)    \
  HELPER(MonitorExit, 'I', kAnything, kDetour)     \
  HELPER(Dispatch, 'J', kAnything, kCommon)        \
  HELPER(CallLinked, 'J', kAnything, kCommon)      \
  HELPER(Remainder, 'D', kPure, kCommon)

enum class Helper : uint8_t {
#define MORULA_HELPER_NAME(name, result, effect, use) k##name,
  MORULA_HELPERS(MORULA_HELPER_NAME)
#undef MORULA_HELPER_NAME
};

struct HelperInfo {
  const char* name;
  char result;
  HelperEffect effect;
  HelperUse use;
};

inline constexpr HelperInfo kHelperInfo[] = {
#define MORULA_HELPER_INFO(name, result, effect, use) \
  {#name, result, HelperEffect::effect, HelperUse::use},
    MORULA_HELPERS(MORULA_HELPER_INFO)
#undef MORULA_HELPER_INFO
};

constexpr const HelperInfo& InfoOf(Helper helper) {
  return kHelperInfo[static_cast<size_t>(helper)];
}

inline constexpr uintptr_t kHelperTableAddress = kLowMemoryRange.begin - kPageSize;

constexpr uintptr_t AddressOfHelperPointer(Helper helper) {
  return kHelperTableAddress + static_cast<size_t>(helper) * sizeof(void*);
}

// A Method whose entry point takes a slot as a fourth argument, fills it and makes the call.
inline constexpr uint32_t kUnresolvedCalleeAddress = kHelperTableAddress + kPageSize / 2;

// OAT code adds these to its method's counter, and reports when that passes the limit.
inline constexpr int32_t kOatCallCost = 8;
inline constexpr int32_t kOatLoopCost = 1;
inline constexpr int32_t kOatCounterLimit = 400'000;

// Maps and fills the table. Later calls do nothing.
Result<> InstallHelperTable();
// Makes interface calls faster, at the cost of some pages that a short process should not touch.
void CacheInterfaceTargets();

}  // namespace morula
