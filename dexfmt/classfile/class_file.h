// The structure of a class file, as views into its bytes. Reading throws ClassError.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "dexfmt/classfile/class_bytes.h"
#include "dexfmt/classfile/constant_pool.h"

namespace morula::classfile {

inline constexpr uint16_t kOldestVersion = 45;
inline constexpr uint16_t kNewestVersion = 61;

// The attributes that matter at run time, by their names in JVMS 4.7.
enum class Attribute : uint8_t {
  kCode,
  kSignature,
  kConstantValue,
  kExceptions,
  kSourceFile,
  kInnerClasses,
  kNestHost,
  kNestMembers,
  kRuntimeVisibleAnnotations,
  kBootstrapMethods,
  kEnclosingMethod,
  kMethodParameters,
  kRuntimeVisibleParameterAnnotations,
  kRuntimeVisibleTypeAnnotations,
  kAnnotationDefault,
  kRecord,
  kPermittedSubclasses,
  kSynthetic,
};

// The attributes of one class, member or record component.
class Attributes {
 public:
  void Read(ClassBytes& in, const ConstantPool& pool, uint16_t major_version);

  std::optional<ClassBytes> Find(Attribute attribute) const {
    for (const auto& [kind, body] : found_) {
      if (kind == attribute) return ClassBytes(body);
    }
    return std::nullopt;
  }

 private:
  std::vector<std::pair<Attribute, Bytes>> found_;
};

// A field or a method. Its name and descriptor are constant-pool indices.
struct Member {
  uint16_t access_flags = 0;
  uint16_t name = 0;
  uint16_t descriptor = 0;
  Attributes attributes;
};

struct BootstrapMethod {
  uint16_t method_handle = 0;
  Bytes arguments;  // Constant-pool indices.
};

struct ClassFile {
  // Fills this in. `name` is set as early as it can be, for the message of a later fault.
  void Read(Bytes bytes);

  std::string_view name;
  uint16_t major_version = 0;
  ConstantPool pool;
  uint16_t access_flags = 0;
  uint16_t this_class = 0;
  uint16_t super_class = 0;  // 0 for java.lang.Object.
  std::vector<uint16_t> interfaces;
  std::vector<Member> fields;
  std::vector<Member> methods;
  Attributes attributes;
  std::vector<BootstrapMethod> bootstrap_methods;
};

struct ExceptionHandler {
  uint16_t start_pc;
  uint16_t end_pc;
  uint16_t handler_pc;
  uint16_t catch_type;  // 0 catches everything.
};

struct LineNumber {
  uint16_t start_pc;
  uint16_t line;
};

struct LocalVariable {
  uint16_t start_pc;
  uint16_t length;
  uint16_t name;
  uint16_t descriptor;
  uint16_t slot;
};

// A Code attribute. Every pc in its tables lies within the code.
struct Code {
  void Read(ClassBytes in, const ConstantPool& pool);

  uint16_t max_stack = 0;
  uint16_t max_locals = 0;
  Bytes bytecode;
  std::vector<ExceptionHandler> handlers;
  std::vector<LineNumber> lines;
  std::vector<LocalVariable> variables;
};

}  // namespace morula::classfile
