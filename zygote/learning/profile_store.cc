#include "zygote/learning/profile_store.h"

#include <fcntl.h>
#include <sys/file.h>

#include <cstdlib>

#include "dexfmt/mapped_file.h"
#include "runtime/threads/thread_list.h"
#include "runtime/usage/collect_usage.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

constexpr std::string_view kProfileCacheKind = "profile";
// A thread that was lost in the fork may have held a lock.
constexpr unsigned kCollectionSeconds = 60;

}  // namespace

ProgramKey KeyOfArguments(const Words& java_arguments) {
  std::vector<char*> words;
  words.reserve(java_arguments.size());
  for (const std::string& word : java_arguments) words.push_back(const_cast<char*>(word.c_str()));
  return KeyOfProgram(words, environ, CanonicalPath("."));
}

bool IsLearningOn() {
  const char* setting = std::getenv("MORULA_LEARN");
  return !setting || (setting != std::string_view("off") && setting != std::string_view("0"));
}

ProfileStore::ProfileStore(const Words& java_arguments)
    : cache_(CacheStore::FromEnvironment()), key_(KeyOfArguments(java_arguments).hash) {}

std::string ProfileStore::LoadText(uint64_t key) const {
  const std::optional<SharedBytes> bytes = cache_.Load(kProfileCacheKind, key);
  return bytes ? std::string(bytes->span().begin(), bytes->span().end()) : "";
}

Result<> ProfileStore::StoreText(uint64_t key, std::string_view text) const {
  return cache_.Store(kProfileCacheKind, key,
                      {reinterpret_cast<const uint8_t*>(text.data()), text.size()},
                      "what a program was seen to use");
}

UsageProfile ProfileStore::Load() const {
  return UsageProfile::Parse(LoadText(key_), "").value_or(UsageProfile());
}

Result<> ProfileStore::Update(const std::function<void(UsageProfile&)>& change) const {
  const UniqueFd lock(open(cache_.directory().c_str(), O_RDONLY | O_CLOEXEC));
  flock(lock.get(), LOCK_EX);
  const std::string before = LoadText(key_);
  UsageProfile profile = UsageProfile::Parse(before, "").value_or(UsageProfile());
  change(profile);
  const std::string after = profile.ToText();
  return after == before ? Result<>() : StoreText(key_, after);
}

Result<> ProfileStore::Add(const UsageProfile& usage) const {
  return Update([&](UsageProfile& profile) { profile.Merge(usage); });
}

void ProfileStore::AddUsageOf(Thread* self) const {
  if (!HasLauncherFailed(self)) (void)Add(CollectUsage(self));
}

Result<> ProfileStore::SetPreinit(bool preinit) const {
  return Update([&](UsageProfile& profile) { profile.preinit = preinit; });
}

size_t ProfileStore::compiled_weight() const {
  return std::strtoull(LoadText(~key_).c_str(), nullptr, 10);
}

void ProfileStore::set_compiled_weight(size_t weight) const {
  (void)StoreText(~key_, std::to_string(weight));
}

void AddUsageInBackground(Thread* self, const ProfileStore& store) {
  Pipe closed;
  if (fork() != 0) {
    // Once the program has exited, its pipes and locks must be free.
    closed.writer.Close();
    ReadToEnd(closed.reader.get());
    return;
  }
  setsid();
  CloseDescriptors(0, {closed.writer.get()});
  closed.writer.Close();
  ResetSignals();
  YieldToOthers();
  alarm(kCollectionSeconds);
  store.AddUsageOf(self);
  _exit(0);
}

std::span<Thread* const> StopOtherThreads(Thread* self) {
  alignas(ScopedStop) static std::byte endless_scope[sizeof(ScopedStop)];
  return (new (endless_scope) ScopedStop(self))->threads();
}

}  // namespace morula
