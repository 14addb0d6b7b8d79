// Prints the status of zygotes, for people or as JSON.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/zygote_actions.h"
#include "zygote/protocol.h"

namespace morula {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson ZygoteToJson(const FoundZygote& zygote) {
  const ZygoteStatus::Figures& figures = zygote.status.figures;
  return {{"socket", zygote.socket},
          {"pid", figures.pid},
          {"abi", kHostAbi},
          {"program", zygote.status.program},
          {"automatic", figures.automatic != 0},
          {"generation", figures.generation},
          {"background", zygote.status.background},
          {"uptime_seconds", figures.uptime_seconds},
          {"idle_seconds", figures.idle_millis / 1000},
          {"launches", figures.launches},
          {"refusals", figures.refusals},
          {"running", figures.running},
          {"pooled", figures.pooled},
          {"preloaded_classes", figures.loaded_classes},
          {"initialized_classes", figures.initialized_classes},
          {"compiled_methods", figures.compiled_methods}};
}

// A path need not be UTF-8.
std::string DumpJson(const OrderedJson& json) {
  return json.dump(2, ' ', false, OrderedJson::error_handler_t::replace);
}

}  // namespace

void PrintZygote(const FoundZygote& zygote, bool as_json) {
  const OrderedJson fields = ZygoteToJson(zygote);
  if (as_json) return fmt::print("{}\n", DumpJson(fields));
  for (const auto& [key, value] : fields.items()) {
    std::string name = key;
    std::ranges::replace(name, '_', ' ');
    fmt::print("{:<21}{}\n", name + ':',
               value.is_string() ? value.get<std::string>() : DumpJson(value));
  }
}

void PrintZygotes(std::span<const FoundZygote> zygotes, bool as_json) {
  if (as_json) {
    OrderedJson list = OrderedJson::array();
    for (const FoundZygote& zygote : zygotes) list.push_back(ZygoteToJson(zygote));
    return fmt::print("{}\n", DumpJson(list));
  }
  if (zygotes.empty()) return fmt::print("No zygote is running.\n");
  constexpr std::string_view kRow = "{:>7} {:>8} {:>7} {:<10} {:<{}}  {}\n";
  size_t width = 0;
  for (const FoundZygote& zygote : zygotes) width = std::max(width, zygote.socket.size());
  fmt::print(kRow, "PID", "LAUNCHES", "CLASSES", "BACKGROUND", "SOCKET", width, "PROGRAM");
  for (const auto& [socket, status] : zygotes) {
    fmt::print(kRow, status.figures.pid, status.figures.launches, status.figures.loaded_classes,
               status.background, socket, width, status.program);
  }
}

}  // namespace morula
