// Puts a profile into the page that page/ holds. The layouts are most of it, so they go in as
// compressed blocks, and the page opens one only when a class is clicked.
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>

#include "runtime/profile/reports.h"

namespace morula {
namespace {

constexpr size_t kLayoutsPerBlock = 64;

constexpr std::string_view kMarkup =
#include "runtime/profile/page.html.inc"
    ;
constexpr std::string_view kStyle =
#include "runtime/profile/page.css.inc"
    ;
constexpr std::string_view kScript =
#include "runtime/profile/page.js.inc"
    ;

std::string Compress(std::string_view text) {
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  const int status =
      compress2(reinterpret_cast<Bytef*>(bytes.data()), &size,
                reinterpret_cast<const Bytef*>(text.data()), text.size(), Z_BEST_SPEED);
  bytes.resize(status == Z_OK ? size : 0);
  return bytes;
}

// Browsers need no padding.
std::string ToBase64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  uint32_t bits = 0;
  int count = 0;
  for (const char byte : bytes) {
    bits = bits << 8 | static_cast<uint8_t>(byte);
    for (count += 8; count >= 6; count -= 6) text += kDigits[bits >> (count - 6) & 63];
  }
  if (count > 0) text += kDigits[bits << (6 - count) & 63];
  return text;
}

std::string LayoutsToJson(size_t count, const std::function<std::string(size_t)>& layout_of) {
  std::string blocks;
  for (size_t first = 0; first < count; first += kLayoutsPerBlock) {
    std::string block;
    for (size_t i = first; i < std::min(count, first + kLayoutsPerBlock); ++i) {
      block.append(layout_of(i)).push_back('\0');
    }
    blocks += fmt::format("{}\"{}\"", first == 0 ? "" : ",", ToBase64(Compress(block)));
  }
  return fmt::format(R"({{"per_block":{},"blocks":[{}]}})", kLayoutsPerBlock, blocks);
}

// In JSON a '<' can only be within a string, where its escape keeps a name from ending the element.
void AddData(std::string& page, std::string_view id, std::string_view json) {
  page += fmt::format(R"(<script type="application/json" id="{}">)", id);
  for (size_t at = 0; (at = json.find('<')) != json.npos; json.remove_prefix(at + 1)) {
    page.append(json.substr(0, at)).append("\\u003c");
  }
  page.append(json).append("</script>\n");
}

}  // namespace

std::string ProfileToHtml(const Profile& profile,
                          const std::function<std::string(size_t)>& layout_of) {
  std::string page = fmt::format("{}<style>\n{}</style>\n", kMarkup, kStyle);
  AddData(page, "profile-data", ProfileToJson(profile));
  AddData(page, "span-data", SpansToJson(profile));
  AddData(page, "layout-data", LayoutsToJson(profile.classes.size(), layout_of));
  return page.append("<script>\n").append(kScript).append("</script>\n");
}

}  // namespace morula
