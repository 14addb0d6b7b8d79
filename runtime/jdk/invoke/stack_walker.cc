// The natives behind java.lang.StackWalker. A walk lives on the native stack while Java code
// consumes it in batches; its address is what the JDK calls the anchor.
#include <fmt/core.h>

#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/member_names.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/jdk/natives/stack_trace.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

// Bits of the JDK's mode.
constexpr int64_t kFillClassesOnly = 0x2;
constexpr int64_t kGetCallerClass = 0x4;
constexpr int64_t kShowHiddenFrames = 0x20;

constexpr const char* kWalker = "Ljava/lang/StackStreamFactory$AbstractStackWalker;";
constinit JdkField frame_member{"Ljava/lang/StackFrameInfo;", "memberName"};
constinit JdkField frame_position{"Ljava/lang/StackFrameInfo;", "bci"};

struct Anchor {
  StackWalk walk;
  // The next frame to hand over.
  std::optional<CodePosition> frame;
};

bool BelongsToWalker(const Class& klass) {
  return klass.descriptor() == "Ljava/lang/StackWalker;" || klass.descriptor() == kWalker ||
         (klass.super_class && klass.super_class->descriptor() == kWalker);
}

// Gives the index after the last frame that it stored.
MayThrow<int32_t> FillBatch(Thread* self, Anchor& anchor, int64_t mode, int32_t size, int32_t start,
                            Array* frames) {
  const bool shows_hidden = (mode & kShowHiddenFrames) && !(mode & kGetCallerClass);
  int32_t index = start;
  for (; anchor.frame && index < start + size; anchor.frame = anchor.walk.Next()) {
    Method& method = *anchor.frame->method;
    if (!shows_hidden && IsHiddenFrame(method)) continue;
    if (!(mode & kFillClassesOnly)) {
      Object* info = frames->GetElement(index++);
      TRY(InitMemberName(self, frame_member.GetRef(self, info), method));
      frame_position.Set<uint32_t>(self, info, anchor.frame->dex_pc);
    } else if ((mode & kGetCallerClass) && index == start && IsCallerSensitive(method)) {
      return ThrowNew(self, kUnsupportedOperationException,
                      fmt::format("StackWalker::getCallerClass called from @CallerSensitive '{}' "
                                  "method",
                                  method.PrettyName()));
    } else {
      frames->SetElement(index++, MirrorOf(method.declaring_class));
    }
  }
  return index;
}

MayThrow<Object*> CallStackWalk(Thread* self, Object* walker, int64_t mode, int32_t skip,
                                int32_t size, int32_t start, Array* frames) {
  static constinit JdkMethod consume{kWalker, "doStackWalk", "(JIIII)Ljava/lang/Object;"};
  Anchor anchor{StackWalk(self)};
  do {
    anchor.frame = anchor.walk.Next();
  } while (anchor.frame && BelongsToWalker(*anchor.frame->method->declaring_class));
  for (int32_t i = 0; i < skip && anchor.frame; ++i) anchor.frame = anchor.walk.Next();
  const int32_t end = TRY(FillBatch(self, anchor, mode, size, start, frames));
  return Call<Object*>(self, consume(self), walker, reinterpret_cast<int64_t>(&anchor), skip, size,
                       start, end);
}

MayThrow<int32_t> FetchStackFrames(Thread* self, Object* /*walker*/, int64_t mode, int64_t anchor,
                                   int32_t size, int32_t start, Array* frames) {
  return FillBatch(self, *reinterpret_cast<Anchor*>(anchor), mode, size, start, frames);
}

bool ModesAgree(Thread*) { return true; }

MayThrow<> InitStackTraceElement(Thread* self, Object* element, Object* info) {
  Method* method = MethodOfMemberName(self, frame_member.GetRef(self, info));
  return FillStackTraceElement(self, element, {method, frame_position.Get<uint32_t>(self, info)});
}

constexpr VmNative kWalkerNatives[] = {
    {"callStackWalk", "", kNative<CallStackWalk>},
    {"fetchStackFrames", "(JJII[Ljava/lang/Object;)I", kNative<FetchStackFrames>},
};
constexpr VmNative kFactoryNatives[] = {{"checkStackWalkModes", "", kLeafNative<ModesAgree>}};
constexpr VmNative kElementNatives[] = {
    {"initStackTraceElement", "", kNative<InitStackTraceElement>},
};

constexpr VmNativeClass kClasses[] = {
    {kWalker, kWalkerNatives},
    {"Ljava/lang/StackStreamFactory;", kFactoryNatives},
    {"Ljava/lang/StackTraceElement;", kElementNatives},
};

}  // namespace

std::span<const VmNativeClass> StackWalkerNatives() { return kClasses; }

}  // namespace morula
