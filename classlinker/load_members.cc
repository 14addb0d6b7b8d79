// LoadMembers: one pass over a class's data in its DEX file.
#include "classlinker/indexed_dex.h"
#include "classlinker/link_steps.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/instruction.h"

namespace morula {
namespace {

// A file's flags must not pose as the linker's own.
constexpr uint32_t kDexMethodFlags = kAccJavaMask | kAccConstructor | kAccDeclaredSynchronized;

void LoadField(Field& field, Class& klass, const DexFile& dex, EncodedField encoded) {
  field.declaring_class = &klass;
  field.access_flags = encoded.access_flags & kAccJavaMask;
  field.dex_field_index = encoded.index.value;
  field.type = JavaTypeOf(dex.FieldType(encoded.index)[0]);
}

void LoadMethod(Method& method, Class& klass, const IndexedDex& indexed, EncodedMethod encoded) {
  const std::string_view shorty = indexed.file.MethodShorty(encoded.index);
  method.declaring_class = &klass;
  method.access_flags = encoded.access_flags & kDexMethodFlags;
  // Obfuscators drop this flag, and Android goes by the name. The JDK's names need not be read.
  if (!klass.loader->IsBoot() && indexed.file.MethodName(encoded.index)[0] == '<') {
    method.access_flags |= kAccConstructor;
  }
  method.code_offset = encoded.code_offset;
  method.selector = indexed.Selector(encoded.index);
  method.dex_method_index = encoded.index.value;
  method.vtable_index = kNoVtableIndex;
  method.arg_words = CountArgumentWords(shorty) + (method.IsStatic() ? 0 : 1);
  method.return_type = JavaTypeOf(shorty[0]);
}

// A class that overrides finalize with an empty body opts out again.
void NoteFinalizer(Class& klass, const Method& method) {
  static const uint32_t finalize = SelectorOf("finalize", "()V");
  if (method.selector != finalize || method.name() != "finalize" || method.shorty() != "V") return;
  const CodeItem* code = method.code();
  if (code && OpcodeAt(code->insns()) == Opcode::kReturnVoid) {
    klass.traits &= ~kTraitFinalizable;
  } else {
    klass.traits |= kTraitFinalizable;
  }
}

}  // namespace

bool LoadMembers(Class& klass, MethodDrafts& methods) {
  const DexFile& dex = klass.dex();
  ClassData data = dex.GetClassData(dex.GetClassDef(klass.class_def_index));

  klass.field_array = klass.loader->class_arena().NewArray<Field>(data.num_fields());
  if (!klass.field_array) return false;
  klass.static_field_count = data.num_static_fields();
  klass.instance_field_count = data.num_instance_fields();
  for (Field& field : klass.fields()) LoadField(field, klass, dex, data.NextField());

  klass.direct_method_count = data.num_direct_methods();
  klass.virtual_method_count = data.num_virtual_methods();
  methods.Resize(data.num_methods());
  for (Method& method : methods.all()) {
    LoadMethod(method, klass, *klass.indexed_dex, data.NextMethod());
    if (method.IsStatic() || method.IsAbstract()) continue;
    if (klass.IsInterface()) {
      klass.traits |= kTraitDeclaresDefaults;
    } else if (!method.IsDirect()) {
      NoteFinalizer(klass, method);
    }
  }
  return true;
}

}  // namespace morula
