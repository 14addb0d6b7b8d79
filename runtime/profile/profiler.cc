#include "runtime/profile/profiler.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <climits>
#include <cstdio>
#include <unordered_set>

#include "classlinker/class_linker.h"
#include "dexfmt/mapped_file.h"
#include "dexfmt/mutf8.h"
#include "runtime/jdk/boot.h"
#include "runtime/profile/class_times.h"
#include "runtime/profile/method_activity.h"
#include "runtime/profile/oat_coverage.h"
#include "runtime/profile/page_map.h"
#include "runtime/profile/reports.h"

namespace morula {
namespace {

// Far above the descriptors that a program expects to get.
constexpr int kLowestOwnDescriptor = 200;

std::vector<Class*> LoadedClasses(const ClassLinker& linker) {
  std::vector<Class*> classes;
  for (const ClassLoader* loader : linker.Loaders()) {
    for (Class* klass : loader->DefinedClasses()) {
      if (klass->indexed_dex != nullptr) classes.push_back(klass);
    }
  }
  return classes;
}

void MarkUsedClasses(const EventLog& log, std::span<Class* const> classes, Profile& profile) {
  std::unordered_set<const Class*> used;
  for (size_t i = 0; i < classes.size(); ++i) {
    if (!profile.classes[i].used && !log.WasLookedUp(*classes[i])) continue;
    for (const Class* klass = classes[i]; klass; klass = klass->super_class) used.insert(klass);
    for (const InterfaceEntry& entry : classes[i]->interfaces()) used.insert(entry.interface);
  }
  for (size_t i = 0; i < classes.size(); ++i) profile.classes[i].used = used.contains(classes[i]);
}

void CollectTables(const ClassLinker& linker, const EventLog& log, Profile& profile) {
  for (const ClassLoader* loader : linker.Loaders()) {
    ClassTable::Statistics table = loader->MeasureTable();
    const ProbeCounts probes = log.ProbesOf(*loader);
    profile.tables.push_back({LoaderName(linker.host(), *loader), table.size, table.capacity,
                              probes.hits, probes.misses, std::move(table.probe_lengths)});
  }
}

// The reports are many small allocations, whose page faults would cost more than making them.
void PadHeapWithHugePages() {
  constexpr int kBytes = 30 << 20;
  mallopt(M_MMAP_THRESHOLD, kBytes + 1024);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  const std::unique_ptr<void, decltype(&free)> pad(malloc(kBytes), free);
  const uintptr_t begin = AlignUp(reinterpret_cast<uintptr_t>(pad.get()), kPageSize);
  if (pad) madvise(reinterpret_cast<void*>(begin), kBytes - kPageSize, MADV_HUGEPAGE);
}

class Profiler {
 public:
  explicit Profiler(Runtime& runtime)
      : runtime_(runtime),
        preloaded_(LoadedClasses(*runtime.linker)),
        activity_(preloaded_),
        coverage_(runtime),
        log_(runtime.linker->observer(), [this] { WatchOatFiles(); }) {
    WatchOatFiles();
    log_.RestartClock();
    runtime.linker->set_observer(&log_);
  }

  void Finish(Thread* self, int status) {
    Profile profile{.command = runtime_.options->JavaCommand(),
                    .from_zygote = !preloaded_.empty(),
                    .status = status,
                    .wall_time = log_.Close()};
    const std::vector<const Method*> ran_as_oat = coverage_.Finish();
    // Early, so that they are the program's pages and not those of the reports.
    const Result<std::vector<ResidentMapping>> mappings = ReadResidentPages();
    PadHeapWithHugePages();
    const std::vector<Class*> classes =
        CollectClasses(runtime_.linker->host(), log_, preloaded_, profile);
    activity_.Collect(runtime_, classes, ran_as_oat, profile);
    MarkUsedClasses(log_, classes, profile);
    CollectTables(*runtime_.linker, log_, profile);
    if (mappings) {
      CollectPages(self, *mappings, classes, log_.memory(), profile);
    } else {
      Complain(mappings.error());
    }
    WriteReports(profile, classes);
  }

 private:
  // A file is mapped at the latest when the first class that has code in it is linked.
  void WatchOatFiles() {
    if (const Result<> watched = coverage_.WatchNewFiles(); !watched) Complain(watched.error());
  }

  void WriteReports(const Profile& profile, std::span<Class* const> classes) const {
    const ProfileRequest& request = *runtime_.options->profile;
    Print(SummarizeProfile(profile));
    if (!request.json.empty()) Write(request.json, ProfileToJson(profile));
    if (!request.trace.empty()) Write(request.trace, ProfileToTrace(profile));
    if (!request.preload_list.empty()) Write(request.preload_list, ProfileToPreloadList(profile));
    if (request.html.empty()) return;
    Write(request.html, ProfileToHtml(profile, [&](size_t number) {
            return ClassLayout(runtime_, *classes[number]).ToText();
          }));
  }

  // Not by renaming, since the path may be a device or a pipe.
  void Write(const std::string& path, std::string_view text) const {
    std::FILE* file = std::fopen(path.c_str(), "we");
    const bool written = file && std::fwrite(text.data(), 1, text.size(), file) == text.size();
    if (!(file && std::fclose(file) == 0 && written)) Complain(ErrorFromErrno(path));
  }

  void Complain(const Error& error) const { Print("morula: " + error.message + "\n"); }
  void Print(const std::string& text) const { dprintf(standard_error_, "%s", text.c_str()); }

  Runtime& runtime_;
  // The program may close its own.
  const int standard_error_ = std::max(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, kLowestOwnDescriptor),
                                       static_cast<int>(STDERR_FILENO));
  const std::vector<Class*> preloaded_;
  const MethodActivity activity_;
  OatCoverage coverage_;
  EventLog log_;
};

}  // namespace

void StartProfiler(Thread* self) {
  Runtime& runtime = *self->runtime;
  if (!runtime.options->profile) return;
  // Other threads may call it until the process ends.
  auto* profiler = new Profiler(runtime);
  AddExitHook(runtime, [profiler](Thread* last, int status) { profiler->Finish(last, status); });
}

}  // namespace morula
