// Shows the collector the registers of interpreted frames. They are untyped, so each is only a
// possible reference. A temporary that a finished expression left behind would keep its object
// alive, and programs that test weak references notice that: liveness rules those out.
#include <map>
#include <memory>

#include "classlinker/analysis/liveness.h"
#include "dexfmt/code_item.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/interpreter/method_body.h"

namespace morula {
namespace {

// Recursion puts the same few positions on the stack many times.
class LiveRegisters {
 public:
  const std::vector<RegisterUse>& At(const Frame& frame) {
    const auto [entry, is_new] = by_position_.try_emplace(frame.pc);
    if (is_new) {
      const Method& method = *frame.body->method;
      const ControlFlowGraph graph(*method.code());
      entry->second = Liveness(method.dex(), graph).Before(DexPcOf(frame));
    }
    return entry->second;
  }

 private:
  std::map<const Cell*, std::vector<RegisterUse>> by_position_;
};

}  // namespace

void VisitInterpretedFrames(const Thread& thread, bool only_live,
                            const std::function<void(uint32_t word)>& visit) {
  LiveRegisters live;
  const Boundary* boundary = thread.top_boundary;
  for (Frame* frame = thread.top_frame; boundary; frame = frame->caller) {
    if (frame == boundary) {
      boundary = boundary->previous;
      continue;
    }
    const CodeItem& code = *frame->body->method->code();
    const std::vector<RegisterUse>* uses =
        only_live && Liveness::IsAffordable(code) ? &live.At(*frame) : nullptr;
    for (uint32_t i = 0; i < code.registers_size; ++i) {
      if (!uses || (*uses)[i] == kUseLive) visit(frame->registers()[i]);
    }
  }
}

}  // namespace morula
