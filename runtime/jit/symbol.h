// The one way in which compiled code names a class, a method, a string or a call site.
//
// A symbol's value is 32 bits and never zero. JIT code holds it as a constant if it is known
// already. Otherwise, and always in OAT code, it sits in a slot that is zero until first needed.
#pragma once

#include <compare>
#include <cstdint>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

struct Instruction;

struct Symbol {
  enum class Kind : uint8_t {
    // The Class.
    kClass,
    // Its mirror.
    kMirror,
    // The same, once the class is initialised. It holds the static fields.
    kStatics,
    // The Method. Its class need not be initialised.
    kMethod,
    // String `index` of the class's DEX, interned.
    kString,
    // Whatever the method's instruction at `index` resolves to: a Class, a Field, a Method, an
    // object or a CallTarget. The class of a static member is initialised.
    kOperand,
    // The Method's distance from kUnresolvedCalleeAddress. If `index` is 1, its class is
    // initialised first.
    kCallee,
  };

  static Symbol Of(Kind kind, const Class* klass, uint32_t index = 0) {
    return {kind, LowPtr(klass).bits(), index};
  }
  static Symbol Of(const Method* method) { return {Kind::kMethod, LowPtr(method).bits(), 0}; }
  static Symbol Callee(const Method* method, bool initializes) {
    return {Kind::kCallee, LowPtr(method).bits(), initializes};
  }
  static Symbol Operand(const Method* method, uint32_t dex_pc) {
    return {Kind::kOperand, LowPtr(method).bits(), dex_pc};
  }

  bool IsOwnedByMethod() const { return kind == Kind::kMethod || kind >= Kind::kOperand; }
  Class* klass() const { return LowPtr<Class>::FromBits(owner); }
  Method* method() const { return LowPtr<Method>::FromBits(owner); }

  auto operator<=>(const Symbol&) const = default;

  Kind kind;
  uint32_t owner;
  uint32_t index;
};

// A LinkedCall where compiled code can read it.
struct CallTarget {
  LowPtr<Method> method;
  Ref appendix;
};

// True for the instructions whose operand is a CallTarget.
bool IsLinkedCall(const DexFile& dex, const Instruction& instruction);

struct SymbolValue {
  uint32_t bits;
  // False while this thread is still initialising the class, so other threads must not see it.
  bool is_lasting;
};

// Loads, links and initialises as the interpreter would.
MayThrow<SymbolValue> ResolveSymbol(Thread* self, const Symbol& symbol);

// The lasting value if it takes no work to find, and otherwise zero. It needs no Thread.
uint32_t PeekSymbol(const Symbol& symbol);

}  // namespace morula
