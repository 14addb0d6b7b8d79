// Finds the compiled code at an address. Readers take no lock, since a stack walk may have stopped
// the thread that holds it. Code is never removed.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "runtime/jit/code_unit.h"
#include "runtime/tiering.h"

namespace morula {

// Units in the order of their addresses.
class UnitList {
 public:
  void Add(CodeUnit* unit);
  CodeUnit* Find(uintptr_t return_address) const;

 private:
  struct Entry {
    uintptr_t begin;
    CodeUnit* unit;
  };
  // Once published, it only grows at its end. Any other change makes a new one.
  struct Table {
    std::vector<Entry> entries;
    std::atomic<size_t> size;
  };

  std::mutex mutex_;
  std::atomic<Table*> current_ = nullptr;
  // The old ones too, which a reader may still be searching.
  std::vector<std::unique_ptr<Table>> tables_;
};

// While the interpreter finishes the methods of a compiled frame one by one, the address of one of
// these, with the tag, stands in for the frame's return address and names those that still wait.
struct InlinedFrames {
  static constexpr uintptr_t kTag = uintptr_t{1} << 63;

  const CodeUnit* unit;
  const InlinePosition* innermost;
};

struct CodeMap {
  CodeUnit* Find(uintptr_t return_address) const {
    CodeUnit* unit = oat_files.Find(return_address);
    return unit ? unit : jit_methods.Find(return_address);
  }
  // See Tiering::FramesAt.
  size_t FramesAt(uintptr_t return_address, std::span<CodePosition> frames) const;

  UnitList oat_files;
  // Apart, so that they arrive in ascending order.
  UnitList jit_methods;
};

}  // namespace morula
