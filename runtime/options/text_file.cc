#include "runtime/options/text_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstring>

namespace morula {
namespace {

// Endless input, such as /dev/zero, must end in an error.
constexpr size_t kMaxTextBytes = size_t{256} << 20;

void AppendUtf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text += static_cast<char>((0xff80 >> trailing) | (code >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i)
    text += static_cast<char>(0x80 | ((code >> (6 * i)) & 63));
}

std::string FromUtf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](size_t at) -> char32_t {
    const auto first = static_cast<uint8_t>(bytes[at]);
    const auto second = static_cast<uint8_t>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xfc00) == 0xd800 && at + 3 < bytes.size() && (unit(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10) + (unit(at) & 0x3ff);
    }
    AppendUtf8(text, code);
  }
  return text;
}

std::string Decode(std::string_view bytes) {
  if (bytes.starts_with("\xef\xbb\xbf")) return std::string(bytes.substr(3));
  if (bytes.starts_with("\xff\xfe")) return FromUtf16(bytes.substr(2), false);
  if (bytes.starts_with("\xfe\xff")) return FromUtf16(bytes.substr(2), true);
  // UTF-16 without a mark shows by the NUL half of its first character.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return FromUtf16(bytes, bytes[0] == 0);
  }
  return std::string(bytes);
}

// Gives 0, or the errno value.
int ReadToEnd(int fd, std::string& bytes) {
  char buffer[16384];
  while (bytes.size() <= kMaxTextBytes) {
    const ssize_t count = read(fd, buffer, sizeof buffer);
    if (count == 0) return 0;
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.append(buffer, count);
  }
  return EFBIG;
}

}  // namespace

std::string CleanText(std::string_view bytes) {
  std::string text = Decode(bytes);
  size_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[length++] = text[i];
    } else if (i + 1 == text.size() || text[i + 1] != '\n') {
      text[length++] = '\n';
    }
  }
  text.resize(length);
  return text;
}

Result<std::string> ReadTextFile(const std::string& path) {
  const int fd = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (fd < 0) return Fail(path + ": " + std::strerror(errno));
  std::string bytes;
  const int error = ReadToEnd(fd, bytes);
  close(fd);
  if (error != 0) return Fail(path + ": " + std::strerror(error));
  std::string text = CleanText(bytes);
  if (text.find('\0') != std::string::npos) return Fail(path + ": not a text file");
  return text;
}

std::vector<TextLine> ListEntries(std::string_view text) {
  constexpr std::string_view kSpace = " \t\f\v";
  std::vector<TextLine> entries;
  size_t number = 0;
  for (const std::string_view line : Split(text, '\n')) {
    ++number;
    const size_t first = line.find_first_not_of(kSpace);
    if (first == std::string_view::npos || line[first] == '#') continue;
    entries.push_back({number, line.substr(first, line.find_last_not_of(kSpace) - first + 1)});
  }
  return entries;
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

}  // namespace morula
