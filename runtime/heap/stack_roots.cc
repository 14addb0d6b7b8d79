#include "runtime/heap/stack_roots.h"

#include <algorithm>
#include <iterator>

#include "runtime/heap/object_shape.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/threads/stacks.h"

namespace morula {

void StackRoots::AddAddress(uintptr_t address) {
  if (space_.active().Contains(ObjectAt(address))) addresses_.push_back(address);
}

// A word may be a pointer into an object, or hold a compressed reference in either half.
[[clang::no_sanitize("address", "thread")]] void StackRoots::AddWords(const uintptr_t* begin,
                                                                      const uintptr_t* end) {
  for (; begin < end; ++begin) {
    const uintptr_t word = *begin;
    if (only_live_ && kLowMemoryRange.Contains(ObjectAt(word))) metadata_.push_back(word);
    AddAddress(word);
    AddAddress(AddressOf(Ref::Decode(word >> 32)));
    // Even in a word that looks like a pointer: a reference beside a small int does, in a large
    // heap.
    AddAddress(AddressOf(Ref::Decode(word)));
  }
}

void StackRoots::AddStoppedThread(const Thread& thread) {
  const SavedContext& context = thread.context;
  // It has not started.
  if (context.stack_pointer == 0) return;
  AddWords(std::begin(context.callee_saved), std::end(context.callee_saved));
  AddWords(&context.frame_pointer, &context.frame_pointer + 1);
  AddRunningThread(thread, context.stack_pointer);
}

void StackRoots::AddRunningThread(const Thread& thread, uintptr_t stack_pointer) {
  AddWords(reinterpret_cast<const uintptr_t*>(AlignUp(stack_pointer, sizeof(uintptr_t))),
           reinterpret_cast<const uintptr_t*>(NativeStackTop(thread)));
  VisitInterpretedFrames(thread, only_live_,
                         [this](uint32_t word) { AddAddress(AddressOf(Ref::Decode(word))); });
  if (!only_live_) return;
  const Boundary* boundary = thread.top_boundary;
  for (const Frame* frame = thread.top_frame; boundary != nullptr; frame = frame->caller) {
    metadata_.push_back(frame == boundary ? boundary->method.bits() : frame->body.bits());
    if (frame == boundary) boundary = boundary->previous;
  }
}

std::vector<Object*> StackRoots::FindLoaders(std::span<ClassLoader* const> loaders) {
  std::ranges::sort(metadata_);
  const auto is_in_use = [this](const LinearAlloc& arena) {
    return std::ranges::any_of(arena.Chunks(), [this](AddressRange chunk) {
      const auto next = std::ranges::lower_bound(metadata_, chunk.begin);
      return next != metadata_.end() && *next < chunk.end;
    });
  };
  std::vector<Object*> peers;
  for (ClassLoader* loader : loaders) {
    if (is_in_use(loader->class_arena()) || is_in_use(loader->method_arena()) ||
        is_in_use(loader->code_arena())) {
      peers.push_back(loader->peer());
    }
  }
  return peers;
}

std::vector<Object*> StackRoots::FindObjects() {
  std::ranges::sort(addresses_);
  addresses_.erase(std::unique(addresses_.begin(), addresses_.end()), addresses_.end());
  return space_.FindObjects(addresses_);
}

}  // namespace morula
