// Finds the references that the program has stored into old and frozen objects.
#pragma once

#include "runtime/heap/marker.h"
#include "runtime/heap/space.h"

namespace morula {

// Marks what the collection cannot otherwise see: the targets of old objects' dirty cards in a
// young collection, and whatever frozen objects refer to in a full one. It leaves no card dirty.
void ScanCards(const Space& space, Marker& marker);

// Makes the cards of the range clean.
void ClearCards(AddressRange range);

}  // namespace morula
