// Reads a class file and applies the format checks of JVMS 4.8.
#include "dexfmt/classfile/class_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "dexfmt/access_flags.h"
#include "dexfmt/descriptors.h"

namespace morula::classfile {
namespace {

constexpr uint32_t kMagic = 0xcafebabe;
constexpr uint16_t kJava5 = 49;
constexpr uint16_t kJava6 = 50;
constexpr uint16_t kJava7 = 51;
constexpr uint16_t kJava8 = 52;
constexpr uint16_t kJava9 = 53;
constexpr uint16_t kJava12 = 56;
constexpr uint16_t kPreviewMinorVersion = 0xffff;

// The JVM ignores the other bits.
constexpr uint16_t kClassFlags = 0x7631;
constexpr uint16_t kFieldFlags = 0x50df;
constexpr uint16_t kMethodFlags = 0x1dff;

struct AttributeInfo {
  std::string_view name;
  uint8_t since_version;
};

// In the order of enum Attribute.
constexpr auto kAttributes = std::to_array<AttributeInfo>({
    {"Code", 0},
    {"Signature", kJava5},
    {"ConstantValue", 0},
    {"Exceptions", 0},
    {"SourceFile", 0},
    {"InnerClasses", 0},
    {"NestHost", 55},
    {"NestMembers", 55},
    {"RuntimeVisibleAnnotations", kJava5},
    {"BootstrapMethods", kJava7},
    {"EnclosingMethod", kJava5},
    {"MethodParameters", 0},
    {"RuntimeVisibleParameterAnnotations", kJava5},
    {"RuntimeVisibleTypeAnnotations", kJava5},
    {"AnnotationDefault", kJava5},
    {"Record", 60},
    {"PermittedSubclasses", 61},
    {"Synthetic", 0},
});

void CheckVersion(std::string_view name, uint16_t major, uint16_t minor) {
  std::string message;
  if (major < kOldestVersion) {
    message =
        fmt::format("{} (class file version {}.{}) was compiled with an invalid major version",
                    name, major, minor);
  } else if (major > kNewestVersion) {
    message = fmt::format(
        "{} has been compiled by a more recent version of the Java Runtime (class file version "
        "{}.{}), this version of the Java Runtime only recognizes class file versions up to {}.0",
        name, major, minor, kNewestVersion);
  } else if (major >= kJava12 && minor == kPreviewMinorVersion) {
    // A translation is cached whatever the options, so --enable-preview is taken as given.
    if (major == kNewestVersion) return;
    message = fmt::format("Preview features are not supported for {} (class file version {}.{})",
                          name, major, minor);
  } else if (major >= kJava12 && minor != 0) {
    message = fmt::format(
        "{} (class file version {}.{}) was compiled with an invalid non-zero minor version", name,
        major, minor);
  } else {
    return;
  }
  Refuse(ClassError::Kind::kUnsupportedClassVersion, message);
}

bool AreLegalClassFlags(uint16_t flags, uint16_t version) {
  bool modern = version >= kJava5;
  if ((flags & kAccAbstract) && (flags & kAccFinal)) return false;
  if (!(flags & kAccInterface)) return !modern || !(flags & kAccAnnotation);
  return (flags & kAccAbstract) && !(modern && (flags & (kAccSuper | kAccEnum)));
}

bool AreLegalFieldFlags(uint16_t flags, bool in_interface) {
  if (in_interface) return (flags & ~kAccSynthetic) == (kAccPublic | kAccStatic | kAccFinal);
  return std::popcount<unsigned>(flags & kAccVisibilityMask) <= 1 &&
         !((flags & kAccFinal) && (flags & kAccVolatile));
}

bool AreLegalMethodFlags(uint16_t flags, bool constructor, bool in_interface, uint16_t version) {
  if (std::popcount<unsigned>(flags & kAccVisibilityMask) > 1) return false;
  if ((flags & kAccAbstract) && (flags & (kAccFinal | kAccNative | kAccPrivate | kAccStatic))) {
    return false;
  }
  if (constructor) {
    return !in_interface &&
           !(flags & (kAccStatic | kAccFinal | kAccSynchronized | kAccNative | kAccAbstract));
  }
  if (!in_interface) return true;
  if (version < kJava8) return (flags & kAccPublic) && (flags & kAccAbstract);
  return (flags & (kAccPublic | kAccPrivate)) &&
         !(flags & (kAccFinal | kAccSynchronized | kAccNative));
}

void CheckField(const ClassFile& file, Member& field) {
  std::string_view name = file.pool.Utf8(field.name);
  if (!IsValidFieldName(name)) RefuseFormat(fmt::format("Illegal field name \"{}\"", name));
  field.access_flags &= kFieldFlags;
  if (!AreLegalFieldFlags(field.access_flags, file.access_flags & kAccInterface)) {
    RefuseFormat(fmt::format("Field {} has illegal modifiers 0x{:X}", name, field.access_flags));
  }
}

void CheckMethod(const ClassFile& file, Member& method) {
  std::string_view name = file.pool.Utf8(method.name);
  if (!IsValidMethodName(name)) RefuseFormat(fmt::format("Illegal method name \"{}\"", name));
  uint16_t& flags = method.access_flags;
  flags &= kMethodFlags;
  if (name == "<clinit>") {
    if (file.major_version >= kJava7 && !(flags & kAccStatic)) {
      RefuseFormat("Method <clinit> is not static");
    }
    flags = kAccStatic;
  } else if (!AreLegalMethodFlags(flags, name == "<init>", file.access_flags & kAccInterface,
                                  file.major_version)) {
    RefuseFormat(fmt::format("Method {} has illegal modifiers 0x{:X}", name, flags));
  }
  bool wants_code = !(flags & (kAccAbstract | kAccNative));
  if (wants_code != method.attributes.Find(Attribute::kCode).has_value()) {
    RefuseFormat(wants_code ? "Absent Code attribute in method that is not native or abstract"
                            : "Code attribute in native or abstract methods");
  }
}

std::vector<Member> ReadMembers(ClassBytes& in, const ClassFile& file,
                                void (*check)(const ClassFile&, Member&)) {
  std::vector<Member> members(in.U2());
  for (Member& member : members) {
    member.access_flags = in.U2();
    member.name = in.U2();
    member.descriptor = in.U2();
    member.attributes.Read(in, file.pool, file.major_version);
    check(file, member);
    if (member.attributes.Find(Attribute::kSynthetic)) member.access_flags |= kAccSynthetic;
  }
  return members;
}

uint16_t ReadClassFlags(ClassBytes& in, const ClassFile& file) {
  uint16_t flags = in.U2();
  if (file.major_version >= kJava9 && (flags & kAccModule)) {
    Refuse(ClassError::Kind::kNoClassDefFound,
           fmt::format("{} is not a class because access_flag ACC_MODULE is set", file.name));
  }
  flags &= kClassFlags;
  if (file.major_version < kJava6 && (flags & kAccInterface)) flags |= kAccAbstract;
  if (!AreLegalClassFlags(flags, file.major_version)) {
    RefuseFormat(fmt::format("Illegal class modifiers 0x{:X}", flags));
  }
  return flags & ~kAccSuper;
}

uint16_t ReadNonArrayClass(ClassBytes& in, const ConstantPool& pool, const char* role) {
  uint16_t index = in.U2();
  if (pool.tag(index) != Tag::kClass || pool.ClassName(index).starts_with('[')) {
    RefuseFormat(fmt::format("Invalid {} index {}", role, index));
  }
  return index;
}

void ReadSupertypes(ClassBytes& in, ClassFile& file) {
  const bool is_root = file.name == "java/lang/Object" && ClassBytes(in).U2() == 0;
  file.super_class = is_root ? in.U2() : ReadNonArrayClass(in, file.pool, "superclass");
  if ((file.access_flags & kAccInterface) &&
      file.pool.ClassName(file.super_class) != "java/lang/Object") {
    RefuseFormat("Interfaces must have java.lang.Object as superclass");
  }
  std::vector<std::string_view> names;
  for (uint16_t count = in.U2(); count > 0; --count) {
    file.interfaces.push_back(ReadNonArrayClass(in, file.pool, "interface"));
    names.push_back(file.pool.ClassName(file.interfaces.back()));
  }
  std::ranges::sort(names);
  if (auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
    RefuseFormat(fmt::format("Duplicate interface name \"{}\"", *twice));
  }
}

std::vector<BootstrapMethod> ReadBootstrapMethods(ClassBytes in) {
  std::vector<BootstrapMethod> methods(in.U2());
  for (BootstrapMethod& method : methods) {
    method.method_handle = in.U2();
    method.arguments = in.Take(size_t{2} * in.U2());
  }
  return methods;
}

void ReadLineNumbers(ClassBytes in, Code& code) {
  for (uint16_t count = in.U2(); count > 0; --count) {
    LineNumber entry{in.U2(), in.U2()};
    if (entry.start_pc >= code.bytecode.size()) RefuseFormat("Invalid pc in LineNumberTable");
    code.lines.push_back(entry);
  }
}

void ReadLocalVariables(ClassBytes in, Code& code) {
  for (uint16_t count = in.U2(); count > 0; --count) {
    LocalVariable entry{in.U2(), in.U2(), in.U2(), in.U2(), in.U2()};
    if (size_t{entry.start_pc} + entry.length > code.bytecode.size()) {
      RefuseFormat(fmt::format("Invalid pc {} in LocalVariableTable", entry.start_pc));
    }
    code.variables.push_back(entry);
  }
}

}  // namespace

void Attributes::Read(ClassBytes& in, const ConstantPool& pool, uint16_t major_version) {
  for (uint16_t count = in.U2(); count > 0; --count) {
    std::string_view name = pool.Utf8(in.U2());
    Bytes body = in.Take(in.U4());
    const auto* info = std::ranges::find(kAttributes, name, &AttributeInfo::name);
    if (info == kAttributes.end() || major_version < info->since_version) continue;
    auto attribute = static_cast<Attribute>(info - kAttributes.begin());
    if (!Find(attribute)) {
      found_.emplace_back(attribute, body);
    } else if (attribute != Attribute::kSynthetic && attribute != Attribute::kExceptions) {
      RefuseFormat(fmt::format("Multiple '{}' attributes", name));
    }
  }
}

void ClassFile::Read(Bytes bytes) {
  ClassBytes in(bytes);
  uint32_t magic = in.U4();
  uint16_t minor_version = in.U2();
  major_version = in.U2();
  if (magic != kMagic) RefuseFormat(fmt::format("Incompatible magic value {}", magic));
  CheckVersion(name, major_version, minor_version);
  pool.Read(in, major_version);
  access_flags = ReadClassFlags(in, *this);
  this_class = ReadNonArrayClass(in, pool, "this class");
  name = pool.ClassName(this_class);
  ReadSupertypes(in, *this);
  fields = ReadMembers(in, *this, CheckField);
  methods = ReadMembers(in, *this, CheckMethod);
  attributes.Read(in, pool, major_version);
  if (!in.empty()) RefuseFormat("Extra bytes at the end");
  if (attributes.Find(Attribute::kSynthetic)) access_flags |= kAccSynthetic;
  if (auto body = attributes.Find(Attribute::kBootstrapMethods)) {
    bootstrap_methods = ReadBootstrapMethods(*body);
  }
}

void Code::Read(ClassBytes in, const ConstantPool& pool) {
  max_stack = in.U2();
  max_locals = in.U2();
  uint32_t length = in.U4();
  if (length == 0 || length > UINT16_MAX) {
    RefuseFormat(fmt::format("Invalid method Code length {}", length));
  }
  bytecode = in.Take(length);
  handlers.resize(in.U2());
  for (ExceptionHandler& handler : handlers) {
    handler = {in.U2(), in.U2(), in.U2(), in.U2()};
    if (handler.start_pc >= handler.end_pc || handler.end_pc > length) {
      RefuseFormat("Illegal exception table range");
    }
    if (handler.handler_pc >= length) RefuseFormat("Illegal exception table handler");
  }
  lines.clear();
  variables.clear();
  for (uint16_t count = in.U2(); count > 0; --count) {
    std::string_view name = pool.Utf8(in.U2());
    ClassBytes body(in.Take(in.U4()));
    if (name == "LineNumberTable") ReadLineNumbers(body, *this);
    if (name == "LocalVariableTable") ReadLocalVariables(body, *this);
  }
  if (!in.empty()) RefuseFormat("Code segment has wrong length");
}

}  // namespace morula::classfile
