// Translates the code of one method after another, and keeps its buffers between them.
//
//   Code attribute -> MethodBytecode -> ControlFlow -> FrameAnalysis -> CodeGenerator
//                  -> RegisterFitter -> writer::MethodCode
#pragma once

#include "dexfmt/translator/code_generator.h"
#include "dexfmt/translator/register_fitter.h"

namespace morula::translator {

class MethodTranslator {
 public:
  // Throws ClassError.
  writer::MethodCode Translate(const MethodInfo& method, classfile::ClassBytes attribute,
                               SymbolPool& pool);

 private:
  void AddVariables(const MethodInfo& method, SymbolPool& pool, writer::MethodCode& out) const;

  classfile::Code code_;
  MethodBytecode bytecode_;
  ControlFlow flow_;
  FrameAnalysis frames_;
  CodeGenerator generator_{bytecode_, flow_, frames_};
  RegisterFitter fitter_;
};

}  // namespace morula::translator
