#include "dexfmt/zip_writer.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <string>

#include "dexfmt/shared_bytes.h"
#include "dexfmt/zip_format.h"

namespace morula {
namespace {

// Empty unless the result is smaller than the input.
std::vector<uint8_t> Deflate(std::span<const uint8_t> input) {
  constexpr int kMemoryLevel = 8;
  z_stream stream{};
  if (input.empty() || deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS,
                                    kMemoryLevel, Z_DEFAULT_STRATEGY) != Z_OK) {
    return {};
  }
  std::vector<uint8_t> output(input.size() - 1);
  stream.next_in = input.data();
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = output.data();
  stream.avail_out = static_cast<uInt>(output.size());
  const bool fits = deflate(&stream, Z_FINISH) == Z_STREAM_END;
  output.resize(fits ? stream.total_out : 0);
  deflateEnd(&stream);
  return output;
}

}  // namespace

Result<> ZipWriter::Add(std::string_view name, std::span<const uint8_t> contents,
                        Compression compression) {
  constexpr size_t kRoomForHeaders = 1 << 18;
  if (name.size() > UINT16_MAX ||
      bytes_.size() + directory_.size() + contents.size() + kRoomForHeaders > UINT32_MAX) {
    return Fail(std::string(name) + ": does not fit in a zip file of 4 GiB");
  }
  const bool store = compression == Compression::kStore;
  const std::vector<uint8_t> deflated = store ? std::vector<uint8_t>() : Deflate(contents);
  const std::span<const uint8_t> data = deflated.empty() ? contents : deflated;
  zip::EntryFields fields{
      .method = deflated.empty() ? zip::kStored : zip::kDeflated,
      .crc32 = static_cast<uint32_t>(crc32_z(0, contents.data(), contents.size())),
      .compressed_size = static_cast<uint32_t>(data.size()),
      .size = static_cast<uint32_t>(contents.size()),
      .name_length = static_cast<uint16_t>(name.size())};
  AppendRecord(
      directory_,
      zip::CentralHeader{.fields = fields, .header_offset = static_cast<uint32_t>(bytes_.size())});
  AppendBytes(directory_, AsBytes(name));

  if (store) fields.extra_length = -(bytes_.size() + sizeof(zip::LocalHeader) + name.size()) % 4;
  AppendRecord(bytes_, zip::LocalHeader{.fields = fields});
  AppendBytes(bytes_, AsBytes(name));
  bytes_.resize(bytes_.size() + fields.extra_length);
  AppendBytes(bytes_, data);
  ++entry_count_;
  return {};
}

std::vector<uint8_t> ZipWriter::Finish() && {
  const auto offset = static_cast<uint32_t>(bytes_.size());
  const auto size = static_cast<uint32_t>(directory_.size());
  AppendBytes(bytes_, directory_);
  if (entry_count_ >= UINT16_MAX) {
    AppendRecord(bytes_, zip::EndRecord64{.entries_on_disk = entry_count_,
                                          .entries = entry_count_,
                                          .directory_size = size,
                                          .directory_offset = offset});
    AppendRecord(bytes_, zip::EndLocator64{.record_offset = uint64_t{offset} + size});
  }
  const auto count = static_cast<uint16_t>(std::min<uint64_t>(entry_count_, UINT16_MAX));
  AppendRecord(bytes_, zip::EndRecord{.entries_on_disk = count,
                                      .entries = count,
                                      .directory_size = size,
                                      .directory_offset = offset});
  return std::move(bytes_);
}

}  // namespace morula
