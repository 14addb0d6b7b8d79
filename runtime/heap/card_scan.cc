#include "runtime/heap/card_scan.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace morula {
namespace {

constexpr size_t kCardSize = size_t{1} << kCardShift;
static_assert(kCardSize == MarkBitmap::kWordSpan);
// A frozen card that refers to objects that are old but not frozen. Only full collections scan it.
constexpr uint8_t kCardRemembered = 2;

uint8_t* CardOf(uintptr_t address) {
  return reinterpret_cast<uint8_t*>(kCardTableRange.begin) + (address >> kCardShift);
}

// Gives `visit` the address of each card that has any of `states`, and stores what it returns. It
// may see a few cards beyond the range, which are clean unless the range ends within a block.
template <typename Visit>
void UpdateCards(AddressRange range, uint8_t states, Visit visit) {
  const uint64_t wanted = states * uint64_t{0x0101'0101'0101'0101};
  for (uintptr_t group = range.begin; group < range.end; group += sizeof wanted * kCardSize) {
    uint64_t cards = 0;
    std::memcpy(&cards, CardOf(group), sizeof cards);
    for (cards &= wanted; cards != 0; cards &= cards - 1) {
      const uintptr_t card = group + std::countr_zero(cards) / 8 * kCardSize;
      *CardOf(card) = visit(card);
    }
  }
}

class CardScanner {
 public:
  CardScanner(const Space& space, Marker& marker)
      : space_(space), marker_(marker), frozen_end_(space.frozen().end) {}

  // True if the card refers to an object that is not frozen.
  bool Scan(uintptr_t card) {
    card_ = {card, card + kCardSize};
    leaves_frozen_ = false;
    uint64_t starts = space_.marks().WordAt(card);
    if (card >= last_end_ && (starts & 1) == 0) Remember(space_.FindOldObject(card));
    if (card < last_end_) ScanPart(last_);
    for (; starts != 0; starts &= starts - 1) {
      Remember(ObjectAt(card + std::countr_zero(starts) * size_t{kObjectAlignment}));
      ScanPart(last_);
    }
    return leaves_frozen_;
  }

 private:
  void Remember(Object* object) {
    last_ = object;
    last_end_ = object != nullptr ? AddressOf(object) + SizeOf(object) : 0;
  }

  void ScanPart(Object* object) {
    for (const uint32_t offset : object->klass->reference_offsets()) {
      if (!card_.Contains(object->At<Ref>(offset))) continue;
      leaves_frozen_ |= AddressOf(object->GetRef(offset)) >= frozen_end_;
      marker_.MarkField(object, offset);
    }
    const std::span<Ref> slots = TrailingReferences(object);
    const uintptr_t end = std::min(card_.end, AddressOf(slots.data()) + slots.size_bytes());
    for (uintptr_t at = std::max(card_.begin, AddressOf(slots.data())); at < end;
         at += sizeof(Ref)) {
      Object* target = *reinterpret_cast<Ref*>(at);
      leaves_frozen_ |= AddressOf(target) >= frozen_end_;
      marker_.Mark(target);
    }
  }

  const Space& space_;
  Marker& marker_;
  const uintptr_t frozen_end_;
  AddressRange card_{};
  bool leaves_frozen_ = false;
  // Cards come in order, so the object that ended one often begins the next.
  Object* last_ = nullptr;
  uintptr_t last_end_ = 0;
};

}  // namespace

void ScanCards(const Space& space, Marker& marker) {
  const bool full = marker.IsFullCollection();
  CardScanner scanner(space, marker);
  UpdateCards(space.frozen(), full ? kCardDirty | kCardRemembered : kCardDirty,
              [&](uintptr_t card) { return scanner.Scan(card) ? kCardRemembered : 0; });
  UpdateCards(space.active(), kCardDirty, [&](uintptr_t card) {
    // The barrier also dirties the cards of young objects, whose lines are free by now.
    if (!full && space.lines().FindFirst(true, {card, card + kCardSize}) < card + kCardSize) {
      scanner.Scan(card);
    }
    return 0;
  });
}

void ClearCards(AddressRange range) {
  UpdateCards(range, kCardDirty | kCardRemembered, [](uintptr_t) { return 0; });
}

}  // namespace morula
