#include "runtime/stack_walk.h"

#include "runtime/interpreter/method_body.h"
#include "runtime/runtime.h"

namespace morula {

StackWalk::StackWalk(const Thread* thread, uintptr_t native_frame)
    : tiering_(thread->runtime->tiering),
      frame_(thread->top_frame),
      boundary_(thread->top_boundary),
      native_frame_(native_frame) {}

// Moves up the native stack to the next compiled call that is newer than the boundary.
bool StackWalk::FindCompiledFrames() {
  if (!tiering_ || boundary_->kind == BoundaryKind::kNativeMethod) return false;
  while (native_frame_ < boundary_->native_frame) {
    const auto* record = reinterpret_cast<const uintptr_t*>(native_frame_);
    native_frame_ = record[0];
    inlined_next_ = 0;
    inlined_count_ = tiering_->FramesAt(record[1], inlined_);
    if (inlined_count_ != 0) return true;
  }
  return false;
}

std::optional<CodePosition> StackWalk::Next() {
  while (boundary_) {
    if (inlined_next_ < inlined_count_ || FindCompiledFrames()) return inlined_[inlined_next_++];
    const Frame* frame = frame_;
    frame_ = frame->caller;
    if (frame != boundary_) return CodePosition{frame->body->method, DexPcOf(*frame)};

    const Boundary* passed = boundary_;
    native_frame_ = passed->native_frame;
    boundary_ = passed->previous;
    if (passed->kind == BoundaryKind::kNativeMethod) return CodePosition{passed->method, 0};
  }
  return std::nullopt;
}

}  // namespace morula
