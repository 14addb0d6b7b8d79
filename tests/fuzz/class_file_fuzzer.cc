// A class file: the reader and the translator, whose output must be a well-formed DEX file.
#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/check/instruction_check.h"
#include "dexfmt/classfile/class_name.h"
#include "dexfmt/translator/translator.h"
#include "tests/fuzz/fuzz_target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using morula::Require;
  morula::PeekClassName({data, size});
  auto translated = morula::TranslateClass({data, size});
  if (!translated) return 0;
  const auto dex = morula::DexFile::Open(morula::SharedBytes(std::move(translated->dex)), "output");
  Require(dex.has_value(), dex ? "" : dex.error().message);
  for (auto members = dex->GetClassData(dex->class_defs()[0]); members.HasNextMethod();) {
    const morula::CodeItem* code = dex->GetCode(members.NextMethod().code_offset);
    const auto fault = code ? morula::CheckInstructions(*dex, *code) : std::nullopt;
    Require(!fault, fault ? fault->message : "");
  }
  morula::VerifyDex(*dex, morula::Dialect::kJvm);
  return 0;
}
