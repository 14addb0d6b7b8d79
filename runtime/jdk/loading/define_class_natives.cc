// The natives that define a class from the bytes of a class file.
#include "classlinker/access_check.h"
#include "runtime/jdk/class_names.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/loading/class_definition.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// The flags of ClassLoader.defineClass0.
constexpr int32_t kNestmateClass = 1;
constexpr int32_t kHiddenClass = 2;

constinit JdkField buffer_address{"Ljava/nio/Buffer;", "address"};

MayThrow<std::span<const uint8_t>> Slice(Thread* self, Array* bytes, int32_t offset,
                                         int32_t length) {
  if (bytes == nullptr) return ThrowNullPointer(self);
  if (offset < 0 || length < 0 || offset > bytes->length - length) {
    return ThrowNew(self, kArrayIndexOutOfBoundsException);
  }
  return bytes->elements<const uint8_t>().subspan(offset, length);
}

// The bytes are copied, since another thread may change them while they are read.
MayThrow<Class*> Define(Thread* self, Object* loader, Object* name, std::span<const uint8_t> bytes,
                        const DefineOptions& options) {
  const std::vector<uint8_t> class_file(bytes.begin(), bytes.end());
  return DefineClassFromBytes(self, NativeLoaderOf(self, loader), class_file,
                              name ? WithSlashes(ToMutf8(self, name)) : "", options);
}

MayThrow<Class*> DefineWithSource(Thread* self, Object* loader, Object* name,
                                  std::span<const uint8_t> bytes, Object* domain, Object* source) {
  const std::string location = source ? ToUtf8(self, source) : "";
  return Define(self, loader, name, bytes, {.protection_domain = domain, .source = location});
}

MayThrow<Class*> DefineFromArray(Thread* self, Object* loader, Object* name, Array* bytes,
                                 int32_t offset, int32_t length, Object* domain, Object* source) {
  return DefineWithSource(self, loader, name, TRY(Slice(self, bytes, offset, length)), domain,
                          source);
}

MayThrow<Class*> DefineFromBuffer(Thread* self, Object* loader, Object* name, Object* buffer,
                                  int32_t offset, int32_t length, Object* domain, Object* source) {
  const std::span bytes(buffer_address.Get<const uint8_t*>(self, buffer) + offset, length);
  return DefineWithSource(self, loader, name, bytes, domain, source);
}

MayThrow<Class*> DefineForLookup(Thread* self, Object* loader, Class* lookup, Object* name,
                                 Array* bytes, int32_t offset, int32_t length, Object* domain,
                                 bool initialize, int32_t flags, Object* class_data) {
  ClassLinker& linker = *self->runtime->linker;
  const std::string source = lookup->Name();
  DefineOptions options{.protection_domain = domain, .class_data = class_data, .source = source};
  if (flags & kHiddenClass) options.traits = kTraitHidden | kTraitHiddenFrames;
  if (flags & kNestmateClass) options.nest_host = TRY(NestHostOf(self, linker, *lookup));
  Object* required_name = flags & kHiddenClass ? nullptr : name;
  Class* klass =
      TRY(Define(self, loader, required_name, TRY(Slice(self, bytes, offset, length)), options));
  TRY(initialize ? linker.EnsureInitialized(self, klass) : linker.EnsureVerified(self, klass));
  return klass;
}

constexpr VmNative kClassLoader[] = {
    {"defineClass0", "", kNative<DefineForLookup>},
    {"defineClass1", "", kNative<DefineFromArray>},
    {"defineClass2", "", kNative<DefineFromBuffer>},
};

MayThrow<Class*> DefineUnsafely(Thread* self, Object*, Object* name, Array* bytes, int32_t offset,
                                int32_t length, Object* loader, Object* domain) {
  return DefineFromArray(self, loader, name, bytes, offset, length, domain, nullptr);
}

constexpr VmNative kUnsafe[] = {{"defineClass0", "", kNative<DefineUnsafely>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/ClassLoader;", kClassLoader},
    {"Ljdk/internal/misc/Unsafe;", kUnsafe},
};

}  // namespace

std::span<const VmNativeClass> DefineClassNatives() { return kClasses; }

}  // namespace morula
