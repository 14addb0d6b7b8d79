#include "dexfmt/dex_file.h"

#include <algorithm>

#include "dexfmt/check/dex_check.h"
#include "dexfmt/check/header_check.h"
#include "dexfmt/debug_info.h"
#include "dexfmt/mutf8.h"

namespace morula {

DexFile::DexFile(SharedBytes bytes, std::string location, uint32_t header_offset)
    : bytes_(std::move(bytes)),
      header_(At<DexHeader>(header_offset)),
      string_ids_(At<uint32_t>(header_->string_ids.offset)),
      type_ids_(At<StringIndex>(header_->type_ids.offset)),
      proto_ids_(At<ProtoId>(header_->proto_ids.offset)),
      field_ids_(At<FieldId>(header_->field_ids.offset)),
      method_ids_(At<MethodId>(header_->method_ids.offset)),
      class_defs_(At<ClassDef>(header_->class_defs.offset)),
      location_(std::move(location)) {
  for (const MapItem& item : ListAt<MapItem>(header_->map_offset)) {
    if (item.type == MapItemType::kCallSiteId) {
      call_sites_ = {At<uint32_t>(item.offset), item.size};
    } else if (item.type == MapItemType::kMethodHandle) {
      method_handles_ = {At<MethodHandleItem>(item.offset), item.size};
    }
  }
}

bool DexFile::HasMagic(std::span<const uint8_t> bytes) {
  return bytes.size() >= 4 && std::ranges::equal(bytes.first(4), AsBytes("dex\n"));
}

Result<DexFile> DexFile::Open(SharedBytes bytes, std::string location, DexTrust trust,
                              uint32_t header_offset) {
  if (reinterpret_cast<uintptr_t>(bytes.data()) % 4 != 0) bytes = SharedBytes::CopyOf(bytes.span());
  const Result<uint32_t> size = CheckDexHeader(bytes.span(), header_offset);
  if (!size) return Fail(location + ": " + size.error().message);
  DexFile dex(bytes.Slice(0, *size), std::move(location), header_offset);
  if (trust == DexTrust::kTrusted) return dex;
  if (const Result<> ok = CheckDexStructure(dex); !ok) {
    return Fail(dex.location() + ": " + ok.error().message);
  }
  return dex;
}

Result<std::vector<DexFile>> DexFile::OpenAll(SharedBytes bytes, const std::string& location,
                                              DexTrust trust) {
  constexpr size_t kMaxFiles = 256;
  std::vector<DexFile> files;
  uint32_t offset = 0;
  do {
    if (files.size() == kMaxFiles) {
      return Fail(location + ": the container holds more than the limit of 256 DEX files");
    }
    std::string name = location;
    if (offset != 0) name += "!" + std::to_string(files.size() + 1);
    Result<DexFile> dex = Open(bytes, std::move(name), trust, offset);
    if (!dex) return Fail(dex.error());
    bytes = dex->bytes();
    offset += dex->header().file_size;
    files.push_back(std::move(*dex));
  } while (offset < bytes.size());
  return files;
}

uint32_t DexFile::version() const { return DexVersionOf(*header_); }

std::string DexFile::Signature(ProtoIndex index) const {
  std::string signature = "(";
  for (const TypeIndex parameter : Parameters(index)) signature += Descriptor(parameter);
  signature += ')';
  signature += Descriptor(ReturnType(index));
  return signature;
}

bool DexFile::SignatureEquals(ProtoIndex index, std::string_view signature) const {
  const auto consume = [&signature](std::string_view part) {
    if (!signature.starts_with(part)) return false;
    signature.remove_prefix(part.size());
    return true;
  };
  if (!consume("(")) return false;
  for (const TypeIndex parameter : Parameters(index)) {
    if (!consume(Descriptor(parameter))) return false;
  }
  return consume(")") && signature == Descriptor(ReturnType(index));
}

bool DexFile::SignatureEquals(ProtoIndex index, const DexFile& other,
                              ProtoIndex other_index) const {
  if (header_ == other.header_) return index == other_index;
  const auto same = [&](TypeIndex ours, TypeIndex theirs) {
    return Descriptor(ours) == other.Descriptor(theirs);
  };
  return std::ranges::equal(Parameters(index), other.Parameters(other_index), same) &&
         same(ReturnType(index), other.ReturnType(other_index));
}

int32_t DexFile::LineNumber(const CodeItem& code, uint32_t pc) const {
  int32_t found = -1;
  ForEachSourcePosition(*this, code, [&](SourcePosition position) {
    if (position.pc <= pc) found = position.line;
    return position.pc <= pc;
  });
  return found;
}

StringIndex DexFile::FindString(std::string_view mutf8) const {
  uint32_t low = 0;
  for (uint32_t high = num_strings(); low < high;) {
    const uint32_t middle = low + ((high - low) / 2);
    const int order = CompareMutf8(String(StringIndex(middle)), mutf8);
    if (order == 0) return StringIndex(middle);
    if (order < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {};
}

TypeIndex DexFile::FindType(std::string_view descriptor) const {
  const StringIndex string = FindString(descriptor);
  const std::span<const StringIndex> types(type_ids_, num_types());
  const auto found = std::ranges::lower_bound(types, string.value, {}, &StringIndex::value);
  if (found == types.end() || *found != string) return {};
  return TypeIndex(static_cast<uint32_t>(found - types.begin()));
}

}  // namespace morula
