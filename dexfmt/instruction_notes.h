// What a DEX instruction does not say about the JVM instruction that it came from, and the message
// of a NullPointerException does. The debug information repeats DBG_SET_EPILOGUE_BEGIN, which
// Android's tools neither write nor heed, at the instruction's address: the count is these bits.
#pragma once

#include <cstdint>

namespace morula {

// It writes a local variable whose next reader took the value from the operand stack, as in
// `(a = b.c).d`. The message names `b.c`, not `a`.
inline constexpr uint8_t kNoteStaysOnStack = 1;
// It reads or writes an array of floats or doubles, not of ints or longs.
inline constexpr uint8_t kNoteFloatingArray = 2;

}  // namespace morula
