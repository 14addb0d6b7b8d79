// The layout of an OAT file: a header, tables, and position-independent x86-64 code.
//
// The code holds no address. It reaches classes, methods and strings through slots, one for each
// symbol, which lie with its counters in private memory just below it. It does assume the shapes
// of classes, so a file is good only for the DEX files, the runtime and the processor that its
// keys describe. Files live in the cache, whose trailer has their checksum.
#pragma once

#include <array>
#include <cstdint>

namespace morula::oat {

inline constexpr std::array<char, 4> kMagic = {'m', 'o', 'a', 't'};
inline constexpr uint32_t kVersion = 1;
inline constexpr uint32_t kCodeAlignment = 4096;
inline constexpr uint32_t kNone = UINT32_MAX;

enum class Filter : uint32_t { kVerify, kSpeedProfile, kSpeed };
inline constexpr std::array<const char*, 3> kFilterNames = {"verify", "speed-profile", "speed"};

enum class Loader : uint8_t { kBoot, kPlatform, kApp };

// `count` records from `offset`, which is a multiple of 8.
struct Section {
  uint32_t offset;
  uint32_t count;
};

struct Header {
  std::array<char, 4> magic;
  uint32_t version;
  // The runtime, the processor and the JDK.
  uint64_t platform_key;
  // The contents of the class path; 0 for a module of the JDK.
  uint64_t class_path_key;
  Filter filter;
  uint32_t counter_count;

  Section text;         // Characters.
  Section lookup;       // Class numbers or kNone, probed linearly from the descriptor's hash.
  Section classes;      // ClassRecord.
  Section entries;      // Entry, by class.
  Section methods;      // MethodRecord.
  Section symbols;      // SymbolRecord, by slot.
  Section positions;    // Position.
  Section call_sites;   // CallSite, ascending.
  Section exit_values;  // ExitValue, by call site.
  Section names;        // Text, each name ending in a zero.
  Section code;         // Bytes, starting on a page.
};

// A class that has code or a status here, or that the code names.
struct ClassRecord {
  // IndexedDex::key of the DEX that defines it; 0 for an array or a primitive type.
  uint64_t dex_key;
  uint32_t descriptor_hash;
  uint32_t descriptor_offset;
  uint32_t descriptor_length;
  uint32_t first_entry;
  uint32_t entry_count;
  Loader loader;
  uint8_t is_verified;
  // It comes from the class path or the module path.
  uint8_t is_outside_jdk;
  uint8_t unused;
};

// The code of the method at `place` in its class's method array.
struct Entry {
  uint32_t place;
  uint32_t code_offset;
  uint32_t code_size;
  // Where its name and signature start, which only `morula dump` reads.
  uint32_t name_offset;
};

struct MethodRecord {
  uint32_t owner;
  uint32_t place;
};

// The runtime's Symbol, with a record's number as its owner.
struct SymbolRecord {
  uint16_t kind;
  uint16_t is_owned_by_method;
  uint32_t owner;
  uint32_t index;
};

// The runtime's InlinePosition, with a record's number as its method. A caller comes before its
// callees.
struct Position {
  uint32_t method;
  uint32_t dex_pc_and_role;
  uint32_t caller;
};

// The runtime's ReturnSite.
struct CallSite {
  uint32_t return_offset;
  uint32_t position;
  uint32_t first_value;
};

// The runtime's ExitValue, which only the runtime reads.
using ExitValue = std::array<uint32_t, 3>;

}  // namespace morula::oat
