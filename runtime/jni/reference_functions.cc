// The JNI functions that make, compare and delete references.
#include <algorithm>

#include "runtime/heap/roots.h"
#include "runtime/jni/function_table.h"

namespace morula {
namespace {

// HotSpot's MaxJNILocalCapacity.
constexpr jint kMaxLocalCapacity = 1 << 16;
// DeleteLocalRef looks no further back than this. An older reference lasts until its frame ends.
constexpr size_t kDeletionReach = 512;

jobject Tagged(Object** root, uintptr_t tag) {
  return reinterpret_cast<jobject>(reinterpret_cast<uintptr_t>(root) | tag);
}

template <auto kNewRoot, uintptr_t kTag>
jobject NewRootReference(JNIEnv* env, jobject reference) {
  const JniScope scope(env);
  Object* object = Decode(reference);
  return object ? Tagged(kNewRoot(scope.self(), object), kTag) : nullptr;
}

template <auto kDeleteRoot, uintptr_t kTag>
void DeleteRootReference(JNIEnv* env, jobject reference) {
  if (TagOf(reference) != kTag) return;
  const JniScope scope(env);
  kDeleteRoot(scope.self(), RootOf(reference));
}

jobject NewLocalRef(JNIEnv* env, jobject reference) {
  return FromNative<jobject>(env, [&](Thread*) { return Decode(reference); });
}

void DeleteLocalRef(JNIEnv* env, jobject reference) {
  if (!reference || TagOf(reference) != 0) return;
  const JniScope scope(env);
  std::vector<Object*>& locals = scope.self()->local_roots;
  const size_t reach =
      std::min(locals.size() - static_cast<JniEnv*>(env)->first_local, kDeletionReach);
  const auto end = locals.rbegin() + static_cast<ptrdiff_t>(reach);
  const auto found = std::find(locals.rbegin(), end, Decode(reference));
  if (found != end) locals.erase(std::next(found).base());
}

jint EnsureLocalCapacity(JNIEnv*, jint capacity) {
  return capacity >= 0 && capacity <= kMaxLocalCapacity ? JNI_OK : JNI_ERR;
}

jint PushLocalFrame(JNIEnv* public_env, jint capacity) {
  if (EnsureLocalCapacity(public_env, capacity) != JNI_OK) return JNI_ERR;
  auto* env = static_cast<JniEnv*>(public_env);
  env->pushed_frames = new PushedLocalFrame{env->first_local, env->pushed_frames};
  env->first_local = env->thread->local_roots.size();
  return JNI_OK;
}

jobject PopLocalFrame(JNIEnv* public_env, jobject result) {
  auto* env = static_cast<JniEnv*>(public_env);
  return FromNative<jobject>(env, [&](Thread*) {
    if (env->pushed_frames) DropPushedFrame(*env);
    return Decode(result);
  });
}

jboolean IsSameObject(JNIEnv* env, jobject first, jobject second) {
  return FromNative<jboolean>(env, [&](Thread*) { return Decode(first) == Decode(second); });
}

jobjectRefType GetObjectRefType(JNIEnv*, jobject reference) {
  if (!reference) return JNIInvalidRefType;
  if (TagOf(reference) == kGlobalReferenceTag) return JNIGlobalRefType;
  return TagOf(reference) == kWeakReferenceTag ? JNIWeakGlobalRefType : JNILocalRefType;
}

}  // namespace

void DropPushedFrame(JniEnv& env) {
  const PushedLocalFrame* frame = env.pushed_frames;
  env.thread->local_roots.resize(env.first_local);
  env.first_local = frame->outer_first_local;
  env.pushed_frames = frame->outer;
  delete frame;
}

void AddReferenceFunctions(JniFunctions& table) {
  table.NewGlobalRef = NewRootReference<NewGlobalRoot, kGlobalReferenceTag>;
  table.NewWeakGlobalRef = NewRootReference<NewWeakRoot, kWeakReferenceTag>;
  table.DeleteGlobalRef = DeleteRootReference<DeleteGlobalRoot, kGlobalReferenceTag>;
  table.DeleteWeakGlobalRef = DeleteRootReference<DeleteWeakRoot, kWeakReferenceTag>;
  table.NewLocalRef = NewLocalRef;
  table.DeleteLocalRef = DeleteLocalRef;
  table.EnsureLocalCapacity = EnsureLocalCapacity;
  table.PushLocalFrame = PushLocalFrame;
  table.PopLocalFrame = PopLocalFrame;
  table.IsSameObject = IsSameObject;
  table.GetObjectRefType = GetObjectRefType;
}

}  // namespace morula
