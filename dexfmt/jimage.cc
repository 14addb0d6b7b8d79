#include "dexfmt/jimage.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "dexfmt/inflate.h"
#include "dexfmt/mapped_file.h"

namespace morula {
namespace {

// A hash table of redirections and one of offsets follow, then locations, strings and contents.
struct Header {
  static constexpr uint32_t kMagic = 0xcafedada;
  uint32_t magic;
  uint16_t minor_version;
  uint16_t major_version;
  uint32_t flags;
  uint32_t resource_count;
  uint32_t table_length;
  uint32_t locations_size;
  uint32_t strings_size;
};

struct [[gnu::packed]] CompressionHeader {
  static constexpr uint32_t kMagic = 0xcafefafa;
  uint32_t magic;
  uint64_t compressed_size;
  uint64_t size;
  uint32_t method_name;
  uint32_t configuration;
  uint8_t is_last;
};

enum Attribute : uint8_t {
  kEnd,
  kModule,
  kParent,
  kBase,
  kExtension,
  kOffset,
  kCompressedSize,
  kSize
};

}  // namespace

std::string JimageResource::Path() const {
  return fmt::format("{}{}{}{}{}", parent, parent.empty() ? "" : "/", base,
                     extension.empty() ? "" : ".", extension);
}

Result<Jimage> Jimage::Open(const std::string& path) {
  Result<SharedBytes> bytes = MapFile(path);
  if (!bytes) return Fail(bytes.error());
  return Open(std::move(*bytes), path);
}

Result<Jimage> Jimage::Open(SharedBytes bytes, std::string location) {
  const auto header =
      bytes.size() >= sizeof(Header) ? LoadUnaligned<Header>(bytes.data()) : Header{};
  if (header.magic != Header::kMagic || header.major_version != 1) {
    return Fail(location + ": not a JDK image of format version 1");
  }
  const uint64_t table_size = uint64_t{header.table_length} * 4;
  const uint64_t locations = sizeof(Header) + (2 * table_size);
  const uint64_t strings = locations + header.locations_size;
  const uint64_t contents = strings + header.strings_size;
  if (contents > bytes.size()) return Fail(location + ": the JDK image is truncated");
  Jimage image;
  image.location_ = std::move(location);
  image.offsets_ = bytes.span().subspan(locations - table_size, table_size);
  image.locations_ = bytes.span().subspan(locations, header.locations_size);
  image.strings_ = bytes.text().substr(strings, header.strings_size);
  image.contents_ = bytes.Slice(contents, bytes.size() - contents);
  return image;
}

std::string_view Jimage::StringAt(uint64_t offset) const {
  const std::string_view rest = strings_.substr(std::min<uint64_t>(offset, strings_.size()));
  return rest.substr(0, rest.find('\0'));
}

// Each attribute is a byte of kind and length, and then a big-endian value.
bool Jimage::ReadLocation(uint32_t offset, JimageResource& resource) const {
  std::array<uint64_t, kSize + 1> values{};
  for (size_t at = offset;;) {
    if (at >= locations_.size()) return false;
    const unsigned kind = locations_[at] >> 3;
    const size_t length = (locations_[at++] & 7) + 1;
    if (kind == kEnd) break;
    if (kind >= values.size() || length > locations_.size() - at) return false;
    for (size_t i = 0; i < length; ++i) values[kind] = (values[kind] << 8) | locations_[at++];
  }
  resource = {StringAt(values[kModule]),
              StringAt(values[kParent]),
              StringAt(values[kBase]),
              StringAt(values[kExtension]),
              values[kOffset],
              values[kCompressedSize],
              values[kSize]};
  return true;
}

Result<std::vector<JimageResource>> Jimage::List(std::string_view module) const {
  std::vector<JimageResource> resources;
  for (size_t at = 0; at < offsets_.size(); at += 4) {
    JimageResource resource;
    if (!ReadLocation(LoadUnaligned<uint32_t>(&offsets_[at]), resource)) {
      return Fail(fmt::format("{}: entry {} of the JDK image is damaged", location_, at / 4));
    }
    // The image describes its own folders under these names.
    const std::string_view owner = resource.module;
    if (owner.empty() || owner == "modules" || owner == "packages") continue;
    if (module.empty() || owner == module) resources.push_back(resource);
  }
  std::ranges::sort(resources, {}, &JimageResource::offset);
  return resources;
}

Result<SharedBytes> Jimage::Read(const JimageResource& resource) const {
  const auto fail = [&](std::string_view reason) {
    return Fail(fmt::format("{}: {} {}", location_, resource.Path(), reason));
  };
  const uint64_t stored = resource.compressed_size != 0 ? resource.compressed_size : resource.size;
  if (resource.offset > contents_.size() || stored > contents_.size() - resource.offset) {
    return fail("ends beyond the file");
  }
  SharedBytes bytes = contents_.Slice(resource.offset, stored);
  if (resource.compressed_size == 0) return bytes;
  if (stored < sizeof(CompressionHeader)) return fail("is damaged");
  const auto header = LoadUnaligned<CompressionHeader>(bytes.data());
  if (header.magic != CompressionHeader::kMagic) return fail("is damaged");
  if (const std::string_view method = StringAt(header.method_name); method != "zip") {
    return fail(fmt::format("is compressed by jlink's \"{}\", which is unsupported", method));
  }
  auto inflated =
      Inflate(bytes.span().subspan(sizeof header), resource.size, DeflateWrapper::kZlib);
  if (!inflated) return fail("is damaged");
  return SharedBytes(std::move(*inflated));
}

}  // namespace morula
