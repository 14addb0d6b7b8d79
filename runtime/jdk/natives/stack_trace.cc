// Records a Throwable's frames, and turns them into StackTraceElements.
#include "runtime/jdk/natives/stack_trace.h"

#include <algorithm>
#include <array>

#include "classlinker/class_loader.h"
#include "classlinker/java_errors.h"
#include "runtime/jdk/diagnostics/null_pointer_message.h"
#include "runtime/jdk/java_arrays.h"
#include "runtime/jdk/loading/modules.h"
#include "runtime/jdk/method_annotations.h"
#include "runtime/jdk/natives/vm_natives.h"
#include "runtime/jdk/reflection/reflection_objects.h"
#include "runtime/options/vm_options.h"
#include "runtime/runtime.h"
#include "runtime/stack_walk.h"

namespace morula {
namespace {

// As HotSpot's MaxJavaStackTraceDepth.
constexpr int32_t kMaxDepth = 1024;

constexpr const char* kElement = "Ljava/lang/StackTraceElement;";
constinit JdkClass element_class{kElement};
constinit JdkField element_class_object{kElement, "declaringClassObject"};
constinit JdkField element_class_name{kElement, "declaringClass"};
constinit JdkField element_method_name{kElement, "methodName"};
constinit JdkField element_file_name{kElement, "fileName"};
constinit JdkField element_line{kElement, "lineNumber"};
constinit JdkField element_loader_name{kElement, "classLoaderName"};
constinit JdkField element_module_name{kElement, "moduleName"};
constinit JdkField element_module_version{kElement, "moduleVersion"};
constinit JdkField null_message_state{"Ljava/lang/NullPointerException;", "extendedMessageState"};
constinit JdkField loader_name{"Ljava/lang/ClassLoader;", "name"};

struct RecordedFrame {
  LowPtr<Method> method;
  uint32_t dex_pc;
};
constexpr int32_t kIntsPerFrame = sizeof(RecordedFrame) / sizeof(int32_t);

// Passes the frames that make the exception: its fillInStackTrace methods, then its constructors.
std::optional<CodePosition> SkipCreation(StackWalk& walk, const Class* thrown) {
  std::optional<CodePosition> frame = walk.Next();
  const auto is_own = [&] { return frame && thrown->IsSubclassOf(frame->method->declaring_class); };
  while (is_own() && !frame->method->IsConstructor() &&
         frame->method->name() == "fillInStackTrace") {
    frame = walk.Next();
  }
  while (is_own() && frame->method->IsConstructor() && !frame->method->IsStatic()) {
    frame = walk.Next();
  }
  return frame;
}

// The frames as an int[]. If any belongs to a class that could be unloaded, that is the last
// element of an Object[] whose others are those classes.
MayThrow<Array*> NewBacktrace(Thread* self, std::span<const RecordedFrame> frames) {
  Array* words = TRY(AllocatePrimitiveArray(self, JavaType::kInt,
                                            kIntsPerFrame * static_cast<int32_t>(frames.size())));
  std::ranges::copy(frames, words->data<RecordedFrame>());
  std::vector<Object*> held;
  for (const RecordedFrame& frame : frames) {
    const Class& klass = *frame.method->declaring_class;
    if ((klass.traits & kTraitUnloadable) && !klass.loader->IsPermanent())
      held.push_back(klass.mirror);
  }
  if (held.empty()) return words;
  Array* holder =
      TRY(AllocateArrayOf(self, words->klass->super_class, static_cast<int32_t>(held.size() + 1)));
  held.push_back(words);
  for (int32_t i = 0; i < holder->length; ++i) holder->SetElement(i, held[i]);
  return holder;
}

// For an exception from a hidden frame: the first frame on record did not meet the null.
void WithholdNullPointerMessage(Thread* self, Object* throwable) {
  constexpr int32_t kMessageIsComputed = 2;
  if (throwable->klass->descriptor() != kNullPointerException) return;
  null_message_state.Set<int32_t>(self, throwable, kMessageIsComputed);
}

Object* FillInStackTrace(Thread* self, Object* throwable) {
  std::array<uint32_t, kMaxDepth * kIntsPerFrame> words;
  int32_t depth = 0;
  StackWalk walk(self);
  for (auto frame = SkipCreation(walk, throwable->klass); frame && depth < kMaxDepth;
       frame = walk.Next()) {
    if (IsHiddenFrame(*frame->method)) {
      if (depth == 0) WithholdNullPointerMessage(self, throwable);
      continue;
    }
    const RecordedFrame recorded{frame->method, frame->dex_pc};
    std::memcpy(&words[kIntsPerFrame * depth++], &recorded, sizeof(recorded));
  }
  const std::span frames(reinterpret_cast<const RecordedFrame*>(words.data()), depth);
  Array* backtrace = NewBacktrace(self, frames).value();
  if (backtrace == nullptr) {
    // With the heap full, the exception goes without its frames rather than be replaced.
    self->TakeException();
    depth = 0;
  }
  throwable_field::backtrace.SetRef(self, throwable, backtrace);
  throwable_field::depth.Set<int32_t>(self, throwable, depth);
  return throwable;
}

MayThrow<> InitElements(Thread* self, Array* elements, Object* throwable) {
  const std::vector<CodePosition> positions = PositionsOf(self, throwable);
  for (int32_t i = 0; i < elements->length && i < std::ssize(positions); ++i) {
    TRY(FillStackTraceElement(self, elements->GetElement(i), positions[i]));
  }
  return {};
}

// Leaves the field null if there is no text.
MayThrow<> SetText(Thread* self, JdkField& field, Object* element, std::string_view text) {
  if (!text.empty()) field.SetRef(self, element, TRY(InternText(self, text)));
  return {};
}

MayThrow<Object*> NullPointerMessage(Thread* self, Object* exception) {
  if (IsTurnedOff(*self->runtime->options, "ShowCodeDetailsInExceptionMessages")) return nullptr;
  const std::vector<CodePosition> positions = PositionsOf(self, exception);
  const std::string message = positions.empty() ? "" : DescribeNullPointer(positions.front());
  if (message.empty()) return nullptr;
  return NewString(self, message);
}

constexpr VmNative kNullPointer[] = {
    {"getExtendedNPEMessage", "", kLeafNative<NullPointerMessage>},
};
constexpr VmNative kThrowable[] = {
    {"fillInStackTrace", "(I)Ljava/lang/Throwable;", kLeafNative<FillInStackTrace>},
};
constexpr VmNative kElementNatives[] = {{"initStackTraceElements", "", kNative<InitElements>}};

constexpr VmNativeClass kClasses[] = {
    {"Ljava/lang/Throwable;", kThrowable},
    {kNullPointerException, kNullPointer},
    {kElement, kElementNatives},
};

}  // namespace

std::span<const VmNativeClass> StackTraceNatives() { return kClasses; }

std::vector<CodePosition> PositionsOf(Thread* self, Object* throwable) {
  std::vector<CodePosition> positions;
  if (auto* backtrace = static_cast<Array*>(throwable_field::backtrace.GetRef(self, throwable))) {
    if (backtrace->klass->object_kind == ObjectKind::kReferenceArray) {
      backtrace = static_cast<Array*>(backtrace->GetElement(backtrace->length - 1));
    }
    const std::span frames(backtrace->data<RecordedFrame>(), backtrace->length / kIntsPerFrame);
    for (const RecordedFrame& frame : frames) positions.push_back({frame.method, frame.dex_pc});
  }
  return positions;
}

MayThrow<> FillStackTraceElement(Thread* self, Object* element, CodePosition position) {
  const Method& method = *position.method;
  Class* klass = method.declaring_class;
  element_class_object.SetRef(self, element, klass->mirror);
  element_class_name.SetRef(self, element, TRY(NameStringOf(self, klass)));
  TRY(SetText(self, element_method_name, element, method.name()));
  TRY(SetText(self, element_file_name, element, klass->SourceFile()));
  element_line.Set<int32_t>(self, element, method.LineNumber(position.dex_pc));
  if (Object* loader = klass->loader->peer()) {
    element_loader_name.SetRef(self, element, loader_name.GetRef(self, loader));
  }
  if (const Module* module = ModuleOf(self, *klass)) {
    TRY(SetText(self, element_module_name, element, module->name));
    TRY(SetText(self, element_module_version, element, module->version));
  }
  return {};
}

MayThrow<Array*> NewStackTrace(Thread* self, std::span<const CodePosition> positions) {
  return NewArrayFrom(self, element_class(self), positions,
                      [self](CodePosition position) -> MayThrow<Object*> {
                        Object* element = TRY(Instantiate(self, element_class(self)));
                        TRY(FillStackTraceElement(self, element, position));
                        return element;
                      });
}

}  // namespace morula
