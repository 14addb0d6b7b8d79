#include "dexfmt/inflate.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

namespace morula {

std::optional<std::vector<uint8_t>> Inflate(std::span<const uint8_t> input, uint64_t size,
                                            DeflateWrapper wrapper) {
  if (input.size() > UINT32_MAX || size >= UINT32_MAX) return std::nullopt;
  z_stream stream{};
  if (inflateInit2(&stream, wrapper == DeflateWrapper::kZlib ? MAX_WBITS : -MAX_WBITS) != Z_OK) {
    return std::nullopt;
  }
  stream.next_in = input.data();
  stream.avail_in = static_cast<uInt>(input.size());
  std::vector<uint8_t> output;
  int status = Z_BUF_ERROR;
  // One spare byte shows when the data is longer than it claims.
  for (uint64_t room = (8 * input.size()) + 1024;
       status == Z_BUF_ERROR && stream.avail_out == 0 && output.size() <= size; room *= 4) {
    output.resize(std::min(room, size + 1));
    stream.next_out = output.data() + stream.total_out;
    stream.avail_out = static_cast<uInt>(output.size() - stream.total_out);
    status = inflate(&stream, Z_FINISH);
  }
  const bool complete = status == Z_STREAM_END && stream.total_out == size;
  inflateEnd(&stream);
  if (!complete) return std::nullopt;
  output.resize(size);
  return output;
}

}  // namespace morula
