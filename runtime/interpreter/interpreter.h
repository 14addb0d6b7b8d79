// The interpreter, as the rest of the runtime sees it.
#pragma once

#include <cstdint>
#include <functional>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// EntryStubs::interpreter_bridge.
uint64_t InterpreterBridge(Thread* self, Method* method, const uint32_t* args);

// Finishes a method that compiled code began, and returns as an entry point does. It starts with
// the instruction at `dex_pc` or, if an exception is pending, with the search for that
// instruction's handler. `registers` holds all of the method's; dead ones may hold anything.
// `result` is what a move-result at `dex_pc` takes. The caller's position must not describe
// `method` again, since the interpreter pushes a frame for it.
uint64_t ResumeInInterpreter(Thread* self, Method* method, uint32_t dex_pc,
                             const uint32_t* registers, uint64_t result);

// Gives the collector every word of the thread's interpreted frames that may be a reference.
// With `only_live`, registers that will never be read again are left out, which costs an analysis
// of each method.
void VisitInterpretedFrames(const Thread& thread, bool only_live,
                            const std::function<void(uint32_t word)>& visit);

// Decodes and resolves what it can of a method without loading or initialising any class, so that
// a zygote's children can run it without writing to it.
void Predecode(Thread* self, Method& method);

}  // namespace morula
