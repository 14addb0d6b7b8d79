// The reports that are JSON. They share a file because the library is slow to compile.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "runtime/options/text_file.h"
#include "runtime/profile/reports.h"

namespace morula {
namespace {

using Json = nlohmann::ordered_json;

std::string Dump(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <typename Items, typename Convert>
Json ListOf(const Items& items, const Convert& convert) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

struct Member {
  std::string_view name;
  Json value;
};

// Several times faster than the library's initialiser lists, which make an array of each member.
template <size_t kCount>
Json ObjectOf(Member (&&members)[kCount]) {
  Json::object_t object;
  object.reserve(kCount);
  for (Member& member : members) object.emplace_back(member.name, std::move(member.value));
  return object;
}

Json TimesToJson(const PhaseTimes& times) {
  Member members[kPhaseNames.size()];
  for (size_t i = 0; i < times.size(); ++i) members[i] = {kPhaseNames[i], times[i]};
  return ObjectOf(std::move(members));
}

Json ClassToJson(const ClassRecord& record) {
  return ObjectOf({{"descriptor", record.descriptor},
                   {"name", record.name},
                   {"loader", record.loader},
                   {"source", record.source},
                   {"thread", record.thread},
                   {"cause", record.cause},
                   {"preloaded", record.preloaded},
                   {"used", record.used},
                   {"metadata_bytes", record.metadata_bytes},
                   {"own_ns", TimesToJson(record.own)},
                   {"total_ns", TimesToJson(record.total)},
                   {"inclusive_ns", record.inclusive}});
}

Json TableToJson(const TableRecord& table) {
  const double load =
      static_cast<double>(table.size) / static_cast<double>(std::max<uint64_t>(table.capacity, 1));
  return {{"loader", table.loader},
          {"size", table.size},
          {"capacity", table.capacity},
          {"load_factor", load},
          {"hits", table.hits},
          {"misses", table.misses},
          {"probe_lengths", table.probe_lengths}};
}

Json MethodToJson(const MethodRecord& method) {
  return ObjectOf({{"class", method.klass},
                   {"name", method.name},
                   {"tier", kTierNames[static_cast<size_t>(method.tier)]},
                   {"compilations", method.compilations},
                   {"compile_ns", method.compile_time}});
}

Json RegionToJson(const PageRegion& region) {
  return {{"name", region.name},
          {"shared", region.shared_pages},
          {"private", region.private_pages},
          {"runs", ListOf(region.runs, [](const PageRun& run) {
             return Json{{"address", run.address}, {"states", run.states}};
           })}};
}

Json PagesToJson(const Profile& profile) {
  return {{"page_size", kPageSize},
          {"regions", ListOf(profile.regions, RegionToJson)},
          {"dirtied", ListOf(profile.dirtied_pages, [](const DirtiedPage& page) {
             return Json{
                 {"address", page.address}, {"region", page.region}, {"occupants", page.occupants}};
           })}};
}

Json AdviceToJson(const Advice& advice) {
  const auto name = [](const ClassRecord* record) { return record->name; };
  const auto initializer = [](const ClassRecord* record) {
    return Json{{"name", record->name}, {"own_ns", record->own.back()}};
  };
  return {{"slow_initializers", ListOf(advice.slow_initializers, initializer)},
          {"worth_preloading", ListOf(advice.worth_preloading, name)},
          {"preloading_saves_ns", advice.preloading_saves},
          {"unused_preloaded", ListOf(advice.unused_preloaded, name)}};
}

Json FailureToJson(const FailedLookup& lookup) {
  return {{"name", lookup.name},
          {"loader", lookup.loader},
          {"count", lookup.count},
          {"own_ns", lookup.own}};
}

Json SpanToJson(const PhaseSpan& span) {
  const Json subject = span.klass == PhaseSpan::kNoClass ? Json(span.name) : Json(span.klass);
  return Json::array_t{subject, span.phase, span.thread, span.depth, span.start, span.duration};
}

Json FieldToJson(const ClassLayout::FieldSlot& slot) {
  Json json = {{"name", slot.name}, {"offset", slot.offset}, {"size", slot.size}};
  if (!slot.type.empty()) json.update({{"type", slot.type}, {"declared_by", slot.declared_by}});
  return json;
}

Json MethodSlotToJson(const ClassLayout::MethodSlot& slot) {
  return {{"name", slot.name},
          {"signature", slot.signature},
          {"address", slot.address},
          {"kind", slot.kind},
          {"declared_by", slot.declared_by},
          {"vtable_index", slot.vtable_index < 0 ? Json() : Json(slot.vtable_index)},
          {"entry_point", slot.entry_point},
          {"entry_kind", slot.entry_kind}};
}

Json InterfaceTableToJson(const ClassLayout::InterfaceTable& table) {
  return {{"interface", table.interface}, {"methods", ListOf(table.slots, [](const auto& slot) {
                                             return Json{{"name", slot.first},
                                                         {"vtable_index", slot.second}};
                                           })}};
}

// Small enough that no sum of them overflows.
int64_t CountAt(const Json& json, std::string_view name) {
  return std::clamp<int64_t>(json.at(name).get<int64_t>(), 0, INT64_MAX >> 20);
}

// Throws the library's exceptions.
Profile ProfileFromJson(const Json& json) {
  Profile profile{.command = json.at("command"),
                  .from_zygote = json.at("from_zygote"),
                  .wall_time = CountAt(json, "wall_ns")};
  for (const Json& entry : json.at("classes")) {
    ClassRecord& record = profile.classes.emplace_back();
    record.name = entry.at("name");
    record.preloaded = entry.at("preloaded");
    for (size_t i = 0; i < kPhaseNames.size(); ++i) {
      record.own[i] = CountAt(entry.at("own_ns"), kPhaseNames[i]);
    }
  }
  for (const Json& entry : json.at("failed_lookups")) {
    profile.failed_lookups.push_back({.own = CountAt(entry, "own_ns")});
  }
  for (const Json& entry : json.at("methods")) {
    const auto* tier = std::ranges::find(kTierNames, entry.at("tier").get<std::string>());
    if (tier == kTierNames.end()) continue;
    profile.methods.push_back({.tier = static_cast<MethodTier>(tier - kTierNames.begin())});
  }
  for (const Json& entry : json.at("pages").at("regions")) {
    profile.regions.push_back({entry.at("name"), entry.at("shared"), entry.at("private")});
  }
  return profile;
}

}  // namespace

std::string ProfileToJson(const Profile& profile) {
  const Json json = ObjectOf({{"version", Profile::kVersion},
                              {"command", profile.command},
                              {"from_zygote", profile.from_zygote},
                              {"status", profile.status},
                              {"wall_ns", profile.wall_time},
                              {"phases_ns", TimesToJson(profile.PhaseTotals())},
                              {"threads", profile.threads},
                              {"advice", AdviceToJson(Advice(profile))},
                              {"classes", ListOf(profile.classes, ClassToJson)},
                              {"failed_lookups", ListOf(profile.failed_lookups, FailureToJson)},
                              {"class_tables", ListOf(profile.tables, TableToJson)},
                              {"methods", ListOf(profile.methods, MethodToJson)},
                              {"pages", PagesToJson(profile)}});
  return Dump(json);
}

std::string SpansToJson(const Profile& profile) { return Dump(ListOf(profile.spans, SpanToJson)); }

Result<Profile> ReadProfile(const std::string& path) {
  const Result<std::string> text = ReadTextFile(path);
  if (!text) return Fail(text.error());
  try {
    const Json json = Json::parse(*text);
    if (const int version = json.at("version"); version != Profile::kVersion) {
      return Fail(fmt::format("{}: a profile of version {}, but this Morula reads version {}", path,
                              version, Profile::kVersion));
    }
    return ProfileFromJson(json);
  } catch (const Json::exception& problem) {
    const std::string_view cause = problem.what();
    return Fail(fmt::format("{}: not the output of `morula profile --json`:{}", path,
                            cause.substr(cause.find(']') + 1)));
  }
}

std::string ProfileToTrace(const Profile& profile) {
  Json events = ListOf(profile.spans, [&](const PhaseSpan& span) {
    const bool has_class = span.klass != PhaseSpan::kNoClass;
    const std::string_view phase = kPhaseNames[span.phase];
    const std::string& name = has_class ? profile.classes[span.klass].name : span.name;
    return ObjectOf({{"name", fmt::format("{} {}", phase, name)},
                     {"cat", phase},
                     {"ph", "X"},
                     {"pid", 1},
                     {"tid", span.thread + 1},
                     {"ts", static_cast<double>(span.start) / 1e3},
                     {"dur", static_cast<double>(span.duration) / 1e3}});
  });
  const auto add_name = [&](const char* kind, size_t thread, const std::string& name) {
    events.push_back(
        {{"name", kind}, {"ph", "M"}, {"pid", 1}, {"tid", thread + 1}, {"args", {{"name", name}}}});
  };
  add_name("process_name", 0, profile.command);
  for (size_t i = 0; i < profile.threads.size(); ++i)
    add_name("thread_name", i, profile.threads[i]);
  return Dump(ObjectOf({{"displayTimeUnit", "ns"}, {"traceEvents", std::move(events)}}));
}

std::string LayoutToJson(const ClassLayout& layout) {
  return Dump({{"name", layout.name},
               {"descriptor", layout.descriptor},
               {"super_class", layout.super_class.empty() ? Json() : Json(layout.super_class)},
               {"address", layout.address},
               {"metadata_bytes", layout.metadata_bytes},
               {"method_size", sizeof(Method)},
               {"cache_line_size", kCacheLineSize},
               {"page_size", kPageSize},
               {"methods", ListOf(layout.methods, MethodSlotToJson)},
               {"instance_size", layout.instance_size},
               {"fields", ListOf(layout.fields, FieldToJson)},
               {"static_fields", ListOf(layout.static_fields, FieldToJson)},
               {"vtable", layout.vtable},
               {"interface_tables", ListOf(layout.interface_tables, InterfaceTableToJson)}},
              2);
}

}  // namespace morula
