// What common.h is to the product, for the unit tests.
#pragma once

#include <gtest/gtest.h>

#include "scripts/pch/common.h"
