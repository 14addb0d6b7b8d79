// The natives behind MemoryMXBean and its pools and managers. There are two pools: the heap, which
// the young and the full collector share, and the arenas of class metadata.
#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr int64_t kUndefined = -1;
constexpr const char* kPoolBean = "Lsun/management/MemoryPoolImpl;";
constexpr const char* kManagerBean = "Lsun/management/MemoryManagerImpl;";
constexpr const char* kCollectorBean = "Lsun/management/GarbageCollectorImpl;";
// In the module jdk.management, which a program may lack.
constexpr const char* kExtendedCollectorBean =
    "Lcom/sun/management/internal/GarbageCollectorExtImpl;";

constinit JdkClass pool_interface{"Ljava/lang/management/MemoryPoolMXBean;"};
constinit JdkClass manager_interface{"Ljava/lang/management/MemoryManagerMXBean;"};
constinit JdkMethod new_pool{kPoolBean, "<init>", "(Ljava/lang/String;ZJJ)V"};
constinit JdkMethod new_manager{kManagerBean, "<init>", "(Ljava/lang/String;)V"};
constinit JdkMethod new_collector{kCollectorBean, "<init>", "(Ljava/lang/String;)V"};
constinit JdkMethod new_usage{"Ljava/lang/management/MemoryUsage;", "<init>", "(JJJJ)V"};

enum Bean : uint8_t { kHeapPool, kMetadataPool, kYoungCollector, kFullCollector, kMetadataManager };
constexpr std::array kBeanNames = {"Morula Heap", "Metaspace", "Morula Young Collector",
                                   "Morula Full Collector", "Metaspace Manager"};

// Each is made once, and lives for ever.
constinit std::array<std::atomic<Object*>, kBeanNames.size()> beans{};

MayThrow<Object*> NewBean(Thread* self, Bean which) {
  Object* name = TRY(NewString(self, kBeanNames[which]));
  if (which <= kMetadataPool) {
    // The last two say that it has no thresholds.
    return Construct(self, new_pool(self), name, which == kHeapPool, kUndefined, kUndefined);
  }
  if (which == kMetadataManager) return Construct(self, new_manager(self), name);
  ClassLinker& linker = *self->runtime->linker;
  const Class* type = TRY(linker.TryFindClass(self, kExtendedCollectorBean, linker.boot_loader()));
  return Construct(
      self,
      type ? type->FindDeclaredMethod("<init>", "(Ljava/lang/String;)V") : new_collector(self),
      name);
}

MayThrow<Object*> GetBean(Thread* self, Bean which) {
  if (Object* known = beans[which]) return known;
  Object* made = TRY(NewBean(self, which));
  KeepAlive(self, self->runtime->linker->boot_loader(), made);
  Object* known = nullptr;
  return beans[which].compare_exchange_strong(known, made) ? made : known;
}

template <Bean kFirst, Bean... kOthers>
MayThrow<Array*> Beans(Thread* self) {
  return NewArrayFrom(
      self, kFirst <= kMetadataPool ? pool_interface(self) : manager_interface(self),
      std::array{kFirst, kOthers...}, [self](Bean which) { return GetBean(self, which); });
}

MayThrow<Array*> ManagersOfPool(Thread* self, Object* pool) {
  return pool == beans[kHeapPool] ? Beans<kYoungCollector, kFullCollector>(self)
                                  : Beans<kMetadataManager>(self);
}

MayThrow<Array*> PoolsOfManager(Thread* self, Object* manager) {
  return manager == beans[kMetadataManager] ? Beans<kMetadataPool>(self) : Beans<kHeapPool>(self);
}

template <size_t HeapStatistics::* kUsed>
MayThrow<Object*> NewUsage(Thread* self, bool of_heap) {
  if (of_heap) {
    const HeapStatistics heap = self->runtime->heap->Statistics();
    const size_t used = std::min(std::max(heap.*kUsed, heap.used_bytes), heap.max_bytes);
    return Construct(self, new_usage(self), heap.initial_bytes, used,
                     std::clamp(heap.committed_bytes, used, heap.max_bytes), heap.max_bytes);
  }
  size_t used = 0;
  for (ClassLoader* loader : self->runtime->linker->Loaders()) {
    used += loader->class_arena().bytes_used() + loader->method_arena().bytes_used() +
            loader->code_arena().bytes_used();
  }
  return Construct(self, new_usage(self), int64_t{0}, used, used, kUndefined);
}

MayThrow<Object*> UsageOfMemory(Thread* self, Object*, bool of_heap) {
  return NewUsage<&HeapStatistics::used_bytes>(self, of_heap);
}

template <size_t HeapStatistics::* kUsed>
MayThrow<Object*> UsageOfPool(Thread* self, Object* pool) {
  return NewUsage<kUsed>(self, pool == beans[kHeapPool]);
}

CollectorStatistics StatisticsOf(Thread* self, const Object* collector) {
  const HeapStatistics heap = self->runtime->heap->Statistics();
  return collector == beans[kYoungCollector] ? heap.young : heap.full;
}

uint64_t CollectionCount(Thread* self, Object* collector) {
  return StatisticsOf(self, collector).count;
}

uint64_t CollectionMillis(Thread* self, Object* collector) {
  return StatisticsOf(self, collector).total_nanos / 1'000'000;
}

// RMI's one daemon asks, and collects if that is too long ago. A collection counts from when it is
// first noticed here.
int64_t MillisSinceFullCollection(Thread* self) {
  using Clock = std::chrono::steady_clock;
  static constinit uint64_t noticed_count = UINT64_MAX;
  static constinit Clock::time_point noticed_at;
  const uint64_t count = self->runtime->heap->Statistics().full.count;
  if (std::exchange(noticed_count, count) != count) noticed_at = Clock::now();
  return (Clock::now() - noticed_at) / std::chrono::milliseconds(1);
}

constexpr VmNative kRmiCollector[] = {
    {"maxObjectInspectionAge", "", kNative<MillisSinceFullCollection>},
};

constexpr VmNative kMemory[] = {
    {"getMemoryPools0", "", kNative<Beans<kHeapPool, kMetadataPool>>},
    {"getMemoryManagers0", "", kNative<Beans<kYoungCollector, kFullCollector, kMetadataManager>>},
    {"getMemoryUsage0", "", kNative<UsageOfMemory>},
    {"setVerboseGC", "", kDoNothing},
};

constexpr VmNative kPool[] = {
    {"getUsage0", "", kNative<UsageOfPool<&HeapStatistics::used_bytes>>},
    {"getPeakUsage0", "", kNative<UsageOfPool<&HeapStatistics::peak_used_bytes>>},
    {"getCollectionUsage0", "", kDoNothing},
    {"resetPeakUsage0", "", kDoNothing},
    {"getMemoryManagers0", "", kNative<ManagersOfPool>},
};

constexpr VmNative kManager[] = {{"getMemoryPools0", "", kNative<PoolsOfManager>}};

constexpr VmNative kCollector[] = {
    {"getCollectionCount", "", kNative<CollectionCount>},
    {"getCollectionTime", "", kNative<CollectionMillis>},
};

// Single collections are not recorded, so there is no GcInfo to give or send.
constexpr VmNative kExtendedCollector[] = {{"setNotificationEnabled", "", kDoNothing}};
constexpr VmNative kGcInfoBuilder[] = {
    {"getNumGcExtAttributes", "", kDoNothing},
    {"fillGcAttributeInfo", "", kDoNothing},
    {"getLastGcInfo0", "", kDoNothing},
};

constexpr VmNativeClass kMemoryBeanClasses[] = {
    {"Lsun/management/MemoryImpl;", kMemory},
    {kPoolBean, kPool},
    {kManagerBean, kManager},
    {kCollectorBean, kCollector},
    {kExtendedCollectorBean, kExtendedCollector},
    {"Lcom/sun/management/internal/GcInfoBuilder;", kGcInfoBuilder},
    {"Lsun/rmi/transport/GC;", kRmiCollector},
};

}  // namespace

std::span<const VmNativeClass> MemoryBeanNatives() { return kMemoryBeanClasses; }

}  // namespace morula
