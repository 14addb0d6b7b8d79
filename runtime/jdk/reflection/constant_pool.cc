// Keeps the pools, and answers jdk.internal.reflect.ConstantPool from them.
#include "runtime/jdk/reflection/constant_pool.h"

#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/jdk.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"

namespace morula {
namespace {

template <typename T>
MayThrow<T> ConstantAt(Thread* self, Class* klass, int32_t index) {
  const auto constant = JdkOf(self).constant_pools.Get(*klass, index);
  if (!constant) {
    return ThrowNew(self, kIllegalArgumentException, "Constant pool index out of bounds");
  }
  if (const T* value = std::get_if<T>(&*constant)) return *value;
  return ThrowNew(self, kIllegalArgumentException, "Wrong type at constant pool index");
}

MayThrow<uint64_t> NumberAt(Thread* self, Object*, Class* klass, int32_t index) {
  return ConstantAt<uint64_t>(self, klass, index);
}

MayThrow<Object*> TextAt(Thread* self, Object*, Class* klass, int32_t index) {
  return NewString(self, TRY(ConstantAt<std::string_view>(self, klass, index)));
}

int32_t GetSize(Thread* self, Object*, Class* klass) {
  return JdkOf(self).constant_pools.Size(*klass);
}

MayThrow<> Unsupported(Thread* self) {
  return ThrowNew(self, kUnsupportedOperationException,
                  "a class from DEX has only the constants of its annotations");
}

constexpr VmNative kPool[] = {
    {"getSize0", "", kNative<GetSize>},
    {"getIntAt0", "", kNative<NumberAt>},
    {"getLongAt0", "", kNative<NumberAt>},
    {"getFloatAt0", "", kNative<NumberAt>},
    {"getDoubleAt0", "", kNative<NumberAt>},
    {"getUTF8At0", "", kNative<TextAt>},
    {"getClassAt0", "", kNative<Unsupported>},
    {"getClassAtIfLoaded0", "", kNative<Unsupported>},
    {"getClassRefIndexAt0", "", kNative<Unsupported>},
    {"getMethodAt0", "", kNative<Unsupported>},
    {"getMethodAtIfLoaded0", "", kNative<Unsupported>},
    {"getFieldAt0", "", kNative<Unsupported>},
    {"getFieldAtIfLoaded0", "", kNative<Unsupported>},
    {"getMemberRefInfoAt0", "", kNative<Unsupported>},
    {"getNameAndTypeRefIndexAt0", "", kNative<Unsupported>},
    {"getNameAndTypeRefInfoAt0", "", kNative<Unsupported>},
    {"getStringAt0", "", kNative<Unsupported>},
    {"getTagAt0", "", kNative<Unsupported>},
};

constexpr VmNativeClass kClasses[] = {{"Ljdk/internal/reflect/ConstantPool;", kPool}};

}  // namespace

std::span<const VmNativeClass> ConstantPoolNatives() { return kClasses; }

uint16_t ConstantPools::Add(const Class& klass, Constant constant) {
  const std::scoped_lock lock(mutex_);
  Pool& pool = pools_[&klass];
  uint16_t& index = pool.indices[constant];
  if (index == 0 && pool.constants.size() < UINT16_MAX) {
    pool.constants.push_back(constant);
    index = static_cast<uint16_t>(pool.constants.size());
  }
  return index;
}

std::optional<ConstantPools::Constant> ConstantPools::Get(const Class& klass, int32_t index) {
  const std::scoped_lock lock(mutex_);
  const std::vector<Constant>& constants = pools_[&klass].constants;
  if (index < 1 || index > std::ssize(constants)) return std::nullopt;
  return constants[index - 1];
}

void ConstantPools::Forget(const DeadLoaders& dead) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(pools_, [&](const auto& entry) { return dead.contains(entry.first->loader); });
}

int32_t ConstantPools::Size(const Class& klass) {
  const std::scoped_lock lock(mutex_);
  return static_cast<int32_t>(pools_[&klass].constants.size()) + 1;
}

}  // namespace morula
