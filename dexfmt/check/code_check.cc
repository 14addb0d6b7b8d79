// A code item's frame, try ranges, handlers and debug information.
#include <algorithm>

#include "dexfmt/check/item_reader.h"
#include "dexfmt/debug_info.h"

namespace morula::dex_check {
namespace {

void CheckDebugInfo(const ItemReader& reader, Cursor& cursor) {
  // These indices are stored plus one, with zero for none.
  const auto string = [&] {
    if (const uint32_t index = cursor.Uleb128()) reader.CheckString(index - 1);
  };
  const auto local = [&] {
    cursor.Uleb128();
    string();
    if (const uint32_t index = cursor.Uleb128()) reader.CheckType(index - 1);
  };
  cursor.Uleb128();
  for (uint32_t parameters = cursor.Uleb128(); parameters > 0; --parameters) string();
  for (;;) {
    // clang-format off
    switch (cursor.Read<DebugOpcode>()) {
      using enum DebugOpcode;
      case kEndSequence: return;
      case kAdvancePc: case kAdvanceLine: case kEndLocal: case kRestartLocal: cursor.Uleb128(); break;
      case kStartLocal: local(); break;
      case kStartLocalExtended: local(); string(); break;
      case kSetFile: string(); break;
      default: break;
    }
    // clang-format on
  }
}

// Returns the offset of each list from the start of them all.
std::vector<uint32_t> CheckHandlerLists(const ItemReader& reader, const CodeItem& code,
                                        Cursor& cursor) {
  const auto check_target = [&] {
    if (cursor.Uleb128() >= code.insns_size) Reject("a handler lies beyond the code");
  };
  const uint8_t* start = cursor.position();
  std::vector<uint32_t> offsets;
  for (uint32_t lists = cursor.Uleb128(); lists > 0; --lists) {
    offsets.push_back(static_cast<uint32_t>(cursor.position() - start));
    const int64_t count = cursor.Sleb128();
    for (int64_t i = 0; i < std::abs(count); ++i) {
      reader.CheckType(cursor.Uleb128());
      check_target();
    }
    if (count <= 0) check_target();
  }
  return offsets;
}

void CheckTries(const ItemReader& reader, const CodeItem& code, Cursor& cursor) {
  cursor.Take<uint16_t>(code.insns_size % 2);
  const std::span<const TryItem> tries = cursor.Take<TryItem>(code.tries_size);
  const std::vector<uint32_t> lists = CheckHandlerLists(reader, code, cursor);
  uint64_t end = 0;
  for (const TryItem& range : tries) {
    if (range.start_pc < end) Reject("its try ranges overlap or are out of order");
    end = uint64_t{range.start_pc} + range.length;
    if (range.start_pc >= code.insns_size || end > code.insns_size) {
      Reject("a try range ends beyond the code");
    }
    if (!std::ranges::binary_search(lists, range.handlers_offset)) {
      Reject("a try range has the bad handler offset {}", range.handlers_offset);
    }
  }
}

}  // namespace

void CheckCodeItem(ItemReader& reader, uint32_t offset) {
  reader.Visit(MapItemType::kCode, offset, [&](Cursor& cursor) {
    const auto& code = cursor.Read<CodeItem>();
    if (code.ins_size > code.registers_size) Reject("it has more arguments than registers");
    cursor.Take<uint16_t>(code.insns_size);
    if (code.tries_size != 0) CheckTries(reader, code, cursor);
    if (DebugInfoOf(reader.dex(), code) == nullptr) return;
    reader.Visit(MapItemType::kDebugInfo, code.debug_info_offset,
                 [&](Cursor& debug_info) { CheckDebugInfo(reader, debug_info); });
  });
}

}  // namespace morula::dex_check
