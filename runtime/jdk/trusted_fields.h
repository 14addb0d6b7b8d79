// What a compiler may assume of a field, beyond its type.
#pragma once

#include "classlinker/field.h"

namespace morula {

// True if its value is fixed once its class is initialised or its object is constructed. Of
// instance fields, only those that reflection cannot or must not set.
bool NeverChanges(const Field& field);
bool IsNeverNull(const Field& field);
// The referent of a java.lang.ref.Reference.
bool IsChangedByCollector(const Field& field);

}  // namespace morula
