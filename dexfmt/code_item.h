// The code of one method: its registers, instructions and exception handlers.
#pragma once

#include <cstdint>
#include <span>

#include "dexfmt/dex_format.h"
#include "dexfmt/leb128.h"

namespace morula {

struct CatchHandler {
  TypeIndex type;  // Invalid for a catch-all, which comes last.
  uint32_t pc = 0;
};

// The handlers of one try range, in the order in which they are tried. It is its own iterator.
class CatchHandlers {
 public:
  struct End {};

  CatchHandlers() = default;
  explicit CatchHandlers(const uint8_t* list) : cursor_(list) {
    const int32_t count = ReadSleb128(cursor_);
    has_catch_all_ = count <= 0;
    remaining_ = has_catch_all_ ? 1 - count : count;
    Read();
  }

  bool empty() const { return remaining_ == 0; }
  CatchHandlers begin() const { return *this; }
  static End end() { return {}; }
  bool operator==(End /*end*/) const { return empty(); }
  const CatchHandler& operator*() const { return current_; }
  void operator++() {
    if (--remaining_ != 0) Read();
  }

 private:
  void Read() {
    const bool catch_all = has_catch_all_ && remaining_ == 1;
    current_.type = catch_all ? TypeIndex() : TypeIndex(ReadUleb128(cursor_));
    current_.pc = ReadUleb128(cursor_);
  }

  const uint8_t* cursor_ = nullptr;
  int32_t remaining_ = 0;
  bool has_catch_all_ = false;
  CatchHandler current_;
};

// Lies in the file; the instructions follow it directly. A pc counts 16-bit code units.
struct CodeItem {
  const uint16_t* insns() const { return reinterpret_cast<const uint16_t*>(this + 1); }

  // Sorted by pc, and disjoint.
  std::span<const TryItem> tries() const {
    return {reinterpret_cast<const TryItem*>(insns() + insns_size + (insns_size & 1)), tries_size};
  }
  const uint8_t* handler_lists() const {
    return reinterpret_cast<const uint8_t*>(tries().data() + tries_size);
  }
  CatchHandlers HandlersOf(const TryItem& range) const {
    return CatchHandlers(handler_lists() + range.handlers_offset);
  }

  // The try range that covers `pc`, or null.
  const TryItem* FindTry(uint32_t pc) const;
  // Empty when no try range covers `pc`.
  CatchHandlers HandlersAt(uint32_t pc) const;

  uint16_t registers_size;
  uint16_t ins_size;  // The arguments arrive in the last `ins_size` registers.
  uint16_t outs_size;
  uint16_t tries_size;
  uint32_t debug_info_offset;
  uint32_t insns_size;
};
static_assert(sizeof(CodeItem) == 16);

}  // namespace morula
