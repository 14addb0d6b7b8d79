// The natives of Object, System, Runtime, Reference and Perf that concern objects and the heap.

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include <ratio>
#include "dexfmt/host_limits.h"
#include "runtime/heap/allocation.h"
#include "runtime/heap/heap.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/heap_support.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/array_copy.h"
#include "runtime/jdk/natives/clocks.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/runtime.h"
#include "runtime/threads/thread_list.h"

namespace morula {
namespace {

constinit JdkClass cloneable{"Ljava/lang/Cloneable;"};
constinit JdkMethod wrap_address{"Ljava/nio/DirectByteBuffer;", "<init>", "(JI)V"};

Heap& HeapOf(const Thread* self) { return *self->runtime->heap; }

Class* ClassOfObject(Thread*, Object* object) { return object->klass; }
int32_t HashOfObject(Thread*, Object* object) { return object ? object->IdentityHash() : 0; }

MayThrow<Object*> CloneIfAllowed(Thread* self, Object* object) {
  const Class& klass = *object->klass;
  if (!klass.IsArray() && klass.FindInterface(cloneable(self)) == nullptr) {
    return ThrowNew(self, kCloneNotSupportedException, klass.Name());
  }
  return CloneObject(self, object);
}

int32_t ProcessorCount(Thread*) { return static_cast<int32_t>(AvailableProcessors()); }
int64_t MaxMemory(Thread* self) { return HeapOf(self).Statistics().max_bytes; }
int64_t TotalMemory(Thread* self) { return HeapOf(self).Statistics().committed_bytes; }

int64_t FreeMemory(Thread* self) {
  const HeapStatistics statistics = HeapOf(self).Statistics();
  return statistics.committed_bytes - statistics.used_bytes +
         (self->alloc_limit - self->alloc_cursor);
}

void CollectGarbage(Thread* self) { HeapOf(self).Collect(self, Collection::kFull); }

Object* TakePendingList(Thread* self) { return HeapOf(self).TakePendingReferences(); }
void AwaitPendingList(Thread* self) { HeapOf(self).AwaitPendingReferences(self); }

bool HasPendingList(Thread* self) {
  if (!HeapOf(self).HasPendingReferences()) return false;
  // The caller is about to wait for the Reference Handler, and a zygote may have left the list.
  self->runtime->threads->LaunchDeferred();
  return true;
}

bool RefersTo(Thread*, Object* reference, Object* candidate) {
  return reference->GetRef(ReferenceLayoutOf(*reference->klass).referent) == candidate;
}

void ClearReferent(Thread*, Object* reference) {
  *reference->At<Ref>(ReferenceLayoutOf(*reference->klass).referent) = {};
}

// Counters are private to the process: there is no hsperfdata file for other tools to read.
MayThrow<Object*> NewCounterBuffer(Thread* self, Object* name, const void* value, size_t size,
                                   int32_t capacity) {
  if (name == nullptr) return ThrowNullPointer(self);
  if (capacity < 0) return ThrowNew(self, kIllegalArgumentException);
  void* memory = std::calloc(std::max(capacity, 1), 1);
  if (memory == nullptr) return ThrowNew(self, kOutOfMemoryError);
  std::memcpy(memory, value, std::min<size_t>(size, capacity));
  return Construct(self, wrap_address(self), reinterpret_cast<int64_t>(memory), capacity);
}

MayThrow<Object*> NewLongCounter(Thread* self, Object*, Object* name, int32_t, int32_t,
                                 int64_t value) {
  return NewCounterBuffer(self, name, &value, sizeof value, sizeof value);
}

MayThrow<Object*> NewBytesCounter(Thread* self, Object*, Object* name, int32_t, int32_t,
                                  Array* value, int32_t capacity) {
  if (value == nullptr) return ThrowNullPointer(self);
  return NewCounterBuffer(self, name, value->data<uint8_t>(), value->length, capacity);
}

MayThrow<> AttachToCounters(Thread* self) {
  return ThrowNew(self, kIllegalArgumentException, "Morula does not publish performance counters");
}

int64_t CounterTicks(Thread*) { return MonotonicNanos(); }
int64_t CounterFrequency(Thread*) { return std::nano::den; }

constexpr VmNative kObjectMemoryNatives[] = {
    {"getClass", "", kLeafNative<ClassOfObject>},
    {"hashCode", "", kLeafNative<HashOfObject>},
    {"clone", "", kNative<CloneIfAllowed>},
};

constexpr VmNative kSystemMemoryNatives[] = {
    {"identityHashCode", "", kLeafNative<HashOfObject>},
    {"arraycopy", "", ArrayCopyEntry},
};

constexpr VmNative kRuntimeNatives[] = {
    {"availableProcessors", "", kLeafNative<ProcessorCount>},
    {"freeMemory", "", kLeafNative<FreeMemory>},
    {"totalMemory", "", kLeafNative<TotalMemory>},
    {"maxMemory", "", kLeafNative<MaxMemory>},
    {"gc", "", kNative<CollectGarbage>},
};

constexpr VmNative kReferenceNatives[] = {
    {"getAndClearReferencePendingList", "", kLeafNative<TakePendingList>},
    {"hasReferencePendingList", "", kNative<HasPendingList>},
    {"waitForReferencePendingList", "", kNative<AwaitPendingList>},
    {"refersTo0", "", kLeafNative<RefersTo>},
    {"clear0", "", kLeafNative<ClearReferent>},
};

constexpr VmNative kPerfNatives[] = {
    {"registerNatives", "", kDoNothing},
    {"attach", "(Ljava/lang/String;II)Ljava/nio/ByteBuffer;", kNative<AttachToCounters>},
    {"detach", "", kDoNothing},
    {"createLong", "", kNative<NewLongCounter>},
    {"createByteArray", "", kNative<NewBytesCounter>},
    {"highResCounter", "", kLeafNative<CounterTicks>},
    {"highResFrequency", "", kLeafNative<CounterFrequency>},
};

constexpr VmNativeClass kMemoryClasses[] = {
    {"Ljava/lang/Object;", kObjectMemoryNatives},
    {"Ljava/lang/System;", kSystemMemoryNatives},
    {"Ljava/lang/Runtime;", kRuntimeNatives},
    {"Ljava/lang/ref/Reference;", kReferenceNatives},
    {"Ljava/lang/ref/PhantomReference;", kReferenceNatives},
    {"Ljdk/internal/perf/Perf;", kPerfNatives},
};

}  // namespace

std::span<const VmNativeClass> MemoryNatives() { return kMemoryClasses; }

}  // namespace morula
