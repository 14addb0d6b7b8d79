// The compiler as the runtime sees it. It lives in a shared library, so that a process that
// compiles nothing never loads LLVM.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "dexfmt/result.h"
#include "runtime/jit/code_unit.h"

namespace morula {

class CodeCache;

enum class Tier : uint8_t {
  // Every instruction, with nothing inlined, as quickly as LLVM can.
  kBaseline,
  // For this process, by the interpreter's profile.
  kOptimized,
  // For an OAT file. It may use the shapes of classes, but nothing of their state or addresses.
  kAheadOfTime,
};

// How much is left to the interpreter. A method moves down the list as its exits prove hot.
enum class Speculation : uint8_t {
  // Code that never ran, and receivers that a call never saw.
  kBold,
  // Only code that never ran.
  kWary,
  // Only handlers and throws that never ran.
  kColdOnly,
  kNone,
};

// What the JIT has seen of the program.
class History {
 public:
  struct Usage {
    // Roughly; a loop's iterations count for a fraction of a call each.
    uint32_t calls = 0;
    // It has run often enough for its body's cells to say what is typical.
    bool has_profile = false;
    // Of its own optimised code, if it has any.
    size_t code_bytes = 0;
  };

  virtual Usage UsageOf(Method& method) = 0;
  // True if compiled code has left for the interpreter there, in that role.
  virtual bool HasExitedAt(Method& method, uint32_t dex_pc, InlinePosition::Role role) = 0;

 protected:
  ~History() = default;
};

struct CompileTask {
  Method* method;
  Tier tier;
  Speculation speculation = Speculation::kNone;
  // Makes an OsrEntry for the loop here, in place of an EntryPoint.
  std::optional<uint32_t> osr_pc;
  // Without one, no profile is used.
  History* history = nullptr;
};

// Numbers what the code refers to. Its slots and its counters are two tables of 32-bit words that
// lie beside it, and start as zero.
class SlotAssigner {
 public:
  static constexpr std::string_view kSlotsName = "morula.slots";
  static constexpr std::string_view kCountersName = "morula.counters";

  virtual ~SlotAssigner() = default;
  virtual uint32_t SlotOf(const Symbol& symbol) = 0;
  // What CodeUnit::MethodOf will be given for the method.
  virtual uint32_t NumberOf(Method* method) = 0;
  // OAT code counts its calls and loops, so that the JIT can take over.
  virtual uint32_t NewCounter() { return 0; }
  // False if the code must work without naming the class or knowing its shape, as for one that
  // another process could not find. It is not asked about the class of a task's own method.
  virtual bool CanDependOn(const Class& /*klass*/) { return true; }
};

struct LoadedCode {
  AddressRange code;
  CodeTables tables;
};

// A relocatable, position-independent ELF object; object_file.h links it.
struct ObjectCode {
  struct Function {
    Method* method;
    // Of its EntryPoint, in the code section.
    uint32_t offset;
    uint32_t size;
    // It is right only while these classes and their supertypes are as they were: it has used
    // their layouts, their dispatch tables or their code.
    std::vector<const Class*> assumed_classes;
  };

  std::vector<uint8_t> elf;
  // In ascending order. A task that cannot be compiled has none.
  std::vector<Function> functions;
  CodeTables tables;
};

// One thread at a time may use it; threads may have one each. It runs no Java code, loads no class
// and needs no Thread. Whatever is not loaded is resolved when the code runs, which is slower.
class Compiler {
 public:
  virtual ~Compiler() = default;
  virtual Result<LoadedCode> CompileAndLoad(const CompileTask& task, SlotAssigner& slots,
                                            CodeCache& cache) = 0;
  // The tasks have one tier. Batches of some dozens are the fastest.
  virtual Result<ObjectCode> CompileToObject(std::span<const CompileTask> tasks,
                                             SlotAssigner& slots) = 0;
};

// Loads the library if need be.
Result<std::unique_ptr<Compiler>> NewCompiler(Runtime& runtime);

}  // namespace morula

// The library's only export.
extern "C" [[gnu::visibility("default")]] morula::Compiler* MorulaNewCompiler(
    morula::Runtime* runtime);
