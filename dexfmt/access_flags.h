// Access flags of classes, fields and methods. Class files and DEX agree on the low 16 bits.
#pragma once

#include <cstdint>

namespace morula {

inline constexpr uint32_t kAccPublic = 0x0001;
inline constexpr uint32_t kAccPrivate = 0x0002;
inline constexpr uint32_t kAccProtected = 0x0004;
inline constexpr uint32_t kAccStatic = 0x0008;
inline constexpr uint32_t kAccFinal = 0x0010;
inline constexpr uint32_t kAccSynchronized = 0x0020;  // In DEX, on native methods only.
inline constexpr uint32_t kAccSuper = 0x0020;         // Class files only.
inline constexpr uint32_t kAccVolatile = 0x0040;
inline constexpr uint32_t kAccBridge = 0x0040;
inline constexpr uint32_t kAccTransient = 0x0080;
inline constexpr uint32_t kAccVarargs = 0x0080;
inline constexpr uint32_t kAccNative = 0x0100;
inline constexpr uint32_t kAccInterface = 0x0200;
inline constexpr uint32_t kAccAbstract = 0x0400;
inline constexpr uint32_t kAccStrict = 0x0800;
inline constexpr uint32_t kAccSynthetic = 0x1000;
inline constexpr uint32_t kAccAnnotation = 0x2000;
inline constexpr uint32_t kAccEnum = 0x4000;
inline constexpr uint32_t kAccModule = 0x8000;        // Class files only.
inline constexpr uint32_t kAccConstructor = 0x10000;  // DEX only: <init> and <clinit>.
// DEX only: the source said `synchronized`, and the code holds the monitor instructions.
inline constexpr uint32_t kAccDeclaredSynchronized = 0x20000;

inline constexpr uint32_t kAccVisibilityMask = kAccPublic | kAccPrivate | kAccProtected;
inline constexpr uint32_t kAccJavaMask = 0xffff;

}  // namespace morula
