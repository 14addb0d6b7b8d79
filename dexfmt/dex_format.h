// The fixed-size records of a DEX file, laid out as they are on disk (little-endian).
#pragma once

#include <cstdint>

#include "dexfmt/indices.h"

namespace morula {

struct DexSection {
  uint32_t size;  // In items, except for the link and data sections.
  uint32_t offset;
};

struct DexHeader {
  static constexpr uint32_t kEndianTag = 0x12345678;

  char magic[8];      // "dex\n039\0"
  uint32_t checksum;  // Adler-32 of all that follows.
  uint8_t signature[20];
  uint32_t file_size;
  uint32_t header_size;
  uint32_t endian_tag;
  DexSection link;
  uint32_t map_offset;
  DexSection string_ids;
  DexSection type_ids;
  DexSection proto_ids;
  DexSection field_ids;
  DexSection method_ids;
  DexSection class_defs;
  DexSection data;
};
static_assert(sizeof(DexHeader) == 0x70);

// From version 041 one file may hold several DEX files, whose offsets all count from its start.
struct DexContainerHeader : DexHeader {
  uint32_t container_size;
  uint32_t header_offset;
};

enum class MapItemType : uint16_t {
  kHeader = 0x0000,
  kStringId = 0x0001,
  kTypeId = 0x0002,
  kProtoId = 0x0003,
  kFieldId = 0x0004,
  kMethodId = 0x0005,
  kClassDef = 0x0006,
  kCallSiteId = 0x0007,
  kMethodHandle = 0x0008,
  kMapList = 0x1000,
  kTypeList = 0x1001,
  kAnnotationSetRefList = 0x1002,
  kAnnotationSet = 0x1003,
  kClassData = 0x2000,
  kCode = 0x2001,
  kStringData = 0x2002,
  kDebugInfo = 0x2003,
  kAnnotation = 0x2004,
  kEncodedArray = 0x2005,
  kAnnotationsDirectory = 0x2006,
  kHiddenApiClassData = 0xf000,
};

struct MapItem {
  MapItemType type;
  uint16_t unused;
  uint32_t size;
  uint32_t offset;
};

struct ProtoId {
  StringIndex shorty;
  TypeIndex return_type;
  uint32_t parameters_offset;
};

struct FieldId {
  ShortIndex<TypeIndex> owner;
  ShortIndex<TypeIndex> type;
  StringIndex name;
};

struct MethodId {
  ShortIndex<TypeIndex> owner;
  ShortIndex<ProtoIndex> proto;
  StringIndex name;
};

// Offsets are zero, and indices invalid, for what a class lacks.
struct ClassDef {
  TypeIndex type;
  uint32_t access_flags;
  TypeIndex superclass;
  uint32_t interfaces_offset;
  StringIndex source_file;
  uint32_t annotations_offset;
  uint32_t class_data_offset;
  uint32_t static_values_offset;
};

enum class MethodHandleKind : uint16_t {
  kStaticPut,
  kStaticGet,
  kInstancePut,
  kInstanceGet,
  kInvokeStatic,
  kInvokeInstance,
  kInvokeConstructor,
  kInvokeDirect,
  kInvokeInterface,
};

struct MethodHandleItem {
  bool IsField() const { return kind <= MethodHandleKind::kInstanceGet; }
  FieldIndex field() const { return FieldIndex(member); }
  MethodIndex method() const { return MethodIndex(member); }

  MethodHandleKind kind;
  uint16_t unused1;
  uint16_t member;
  uint16_t unused2;
};

struct TryItem {
  uint32_t start_pc;
  uint16_t length;
  uint16_t handlers_offset;  // From the start of the method's handler lists.
};

// The opcodes of the line-number program in a debug_info_item.
enum class DebugOpcode : uint8_t {
  kEndSequence,
  kAdvancePc,
  kAdvanceLine,
  kStartLocal,
  kStartLocalExtended,
  kEndLocal,
  kRestartLocal,
  kSetPrologueEnd,
  kSetEpilogueBegin,
  kSetFile,
  kFirstSpecial,  // This and all above advance both the pc and the line, and emit a position.
};
inline constexpr int kDebugLineBase = -4;
inline constexpr int kDebugLineRange = 15;

}  // namespace morula
