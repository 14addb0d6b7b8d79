// Runs the passes over one method, and carries over the names of its variables.
#include "dexfmt/translator/method_translator.h"

#include <fmt/core.h>

#include <utility>

namespace morula::translator {
namespace {

// The lock, what swap needs, and the arrays and indices of the deepest multianewarray.
constexpr int kMaxTemporaries = 2 + 2 * UINT8_MAX;

// Which parameter starts at `slot`, not counting the receiver.
std::optional<size_t> ParameterAt(const MethodInfo& method, size_t slot) {
  size_t next = method.is_static ? 0 : 1;
  for (size_t i = 1; i < method.shorty.size() && next <= slot; ++i) {
    if (next == slot) return i - 1;
    next += WordsOf(method.shorty.substr(i, 1));
  }
  return std::nullopt;
}

// Only copies of subroutines can make more try ranges than DEX can count.
void CheckTryCount(std::span<const Operation> operations) {
  if (operations.size() <= UINT16_MAX) return;
  size_t count = 0;
  uint16_t previous = 0;
  for (const Operation& operation : operations) {
    count += std::exchange(previous, operation.handlers) != operation.handlers;
  }
  if (count > INT16_MAX) throw CodeFault{0, "Too many exception ranges for DEX"};
}

}  // namespace

writer::MethodCode MethodTranslator::Translate(const MethodInfo& method,
                                               classfile::ClassBytes attribute, SymbolPool& pool) {
  writer::MethodCode out;
  code_.Read(attribute, pool.constants());
  try {
    bytecode_.Decode(method, code_, pool);
    flow_.Build(bytecode_, code_, pool);
    frames_.Run(method, code_, pool.symbols(), bytecode_, flow_);
    if (bytecode_.local_count + frames_.deepest_stack() + kMaxTemporaries > UINT16_MAX) {
      throw CodeFault{0, "Too many registers for DEX"};
    }
    std::span<const Operation> operations =
        generator_.Run(method, pool.Class(pool.file().this_class), out);
    CheckTryCount(operations);
    fitter_.Run(operations, method, bytecode_.local_count, out);
  } catch (const CodeFault& fault) {
    classfile::Refuse(ClassError::Kind::kVerify,
                      fmt::format("{} in {}.{}{} at offset {}", fault.message, pool.file().name,
                                  pool.constants().Utf8(method.member.name),
                                  pool.constants().Utf8(method.member.descriptor), fault.pc));
  }
  AddVariables(method, pool, out);
  return out;
}

void MethodTranslator::AddVariables(const MethodInfo& method, SymbolPool& pool,
                                    writer::MethodCode& out) const {
  for (const classfile::LocalVariable& variable : code_.variables) {
    if (variable.start_pc == 0 && variable.slot < method.parameter_words) {
      if (std::optional<size_t> parameter = ParameterAt(method, variable.slot)) {
        out.parameter_names.resize(method.shorty.size() - 1);
        out.parameter_names[*parameter] = pool.String(variable.name);
      }
      if (!out.moves_parameters) continue;
    }
    const uint32_t first = bytecode_.index_at_pc[variable.start_pc];
    const uint32_t end = bytecode_.index_at_pc[variable.start_pc + variable.length];
    if (variable.slot >= bytecode_.local_count || first == MethodBytecode::kNoInstruction ||
        end == MethodBytecode::kNoInstruction) {
      continue;
    }
    const writer::LocalVariable local{
        fitter_.RegisterOfSlot(variable.slot), pool.String(variable.name),
        pool.FieldType(variable.descriptor), fitter_.InstructionAt(generator_.OperationAt(first)),
        fitter_.InstructionAt(generator_.OperationAt(end))};
    if (local.first_instruction < local.end_instruction) out.variables.push_back(local);
  }
}

}  // namespace morula::translator
