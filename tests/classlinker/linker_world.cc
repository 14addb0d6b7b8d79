#include "tests/classlinker/linker_world.h"

#include <cstdlib>
#include <utility>

#include "classlinker/java_errors.h"
#include "dexfmt/descriptors.h"
#include "dexfmt/writer/dex_writer.h"

namespace morula {
namespace {

thread_local std::string pending_error;

template <uint64_t kResult>
uint64_t Stub(Thread*, Method*, const uint32_t*) {
  return kResult;
}

class DefinitionBuilder {
 public:
  explicit DefinitionBuilder(writer::ClassDefinition& definition)
      : definition_(definition), symbols_(definition.symbols) {}

  void Build(const ClassSpec& spec) {
    definition_.type = Type(spec.name);
    definition_.access_flags = spec.flags;
    if (!spec.super.empty()) definition_.superclass = Type(spec.super);
    definition_.interfaces = TypeList(spec.interfaces);
    for (const MemberSpec& field : spec.fields) {
      definition_.fields.push_back({Field({spec.name, field.name, field.type}), field.flags});
    }
    for (const MemberSpec& method : spec.methods) AddMethod(spec.name, method);
    for (const MemberReference& reference : spec.references) {
      if (reference.type[0] == '(') {
        Method(reference);
      } else {
        Field(reference);
      }
    }
  }

 private:
  writer::StringRef String(std::string_view text) {
    return symbols_.AddOwnedString(std::string(text));
  }
  writer::TypeRef Type(std::string_view descriptor) { return symbols_.AddType(String(descriptor)); }

  template <typename Descriptors>
  writer::TypeListRef TypeList(const Descriptors& descriptors) {
    std::vector<writer::TypeRef> types;
    types.reserve(descriptors.size());
    for (const auto& descriptor : descriptors) types.push_back(Type(descriptor));
    return symbols_.AddTypeList(types);
  }

  writer::FieldRef Field(const MemberReference& field) {
    return symbols_.Add(
        writer::Symbols::Field{Type(field.owner), String(field.name), Type(field.type)});
  }

  writer::MethodRef Method(const MemberReference& method) {
    const MethodSignature signature = ParseMethodSignature(method.type).value_or(MethodSignature{});
    const writer::ProtoRef proto = symbols_.Add(writer::Symbols::Proto{
        String(signature.Shorty()), Type(signature.return_type), TypeList(signature.parameters)});
    return symbols_.Add(writer::Symbols::Method{Type(method.owner), String(method.name), proto});
  }

  // A method with code throws its first register. Nothing runs it.
  void AddMethod(const std::string& owner, const MemberSpec& spec) {
    writer::MethodDefinition method{Method({owner, spec.name, spec.type}), spec.flags};
    if (spec.name[0] == '<') method.access_flags |= kAccConstructor;
    if (!(spec.flags & (kAccAbstract | kAccNative))) {
      const std::string shorty =
          ParseMethodSignature(spec.type).value_or(MethodSignature{}).Shorty();
      const uint16_t ins = CountArgumentWords(shorty) + (spec.flags & kAccStatic ? 0 : 1);
      method.code = {.registers = static_cast<uint16_t>(ins + 1),
                     .ins = ins,
                     .instructions = {{.opcode = Opcode::kThrow, .register_count = 1}}};
    }
    definition_.methods.push_back(std::move(method));
  }

  writer::ClassDefinition& definition_;
  writer::Symbols& symbols_;
};

}  // namespace

IndexedDex BuildDex(const std::vector<ClassSpec>& classes) {
  std::deque<writer::ClassDefinition> definitions;
  writer::DexWriter writer;
  for (const ClassSpec& spec : classes) {
    DefinitionBuilder(definitions.emplace_back()).Build(spec);
    if (!writer.Add(definitions.back())) std::abort();
  }
  return IndexedDex::InMemory(
      DexFile::Open(SharedBytes(std::move(writer).Finish()), "test.dex", DexTrust::kTrusted)
          .value());
}

const EntryStubs LinkerWorld::kStubs{Stub<1>, Stub<2>, Stub<3>};

LinkerWorld::LinkerWorld() : linker_(*this, kStubs) {
  if (!ReserveLowMemory()) std::abort();
  pending_error.clear();
  Add(boot(), BuildDex({
                  {.name = "Ljava/lang/Object;",
                   .super = "",
                   .methods = {{"<init>", "()V"},
                               {"clone", "()Ljava/lang/Object;", kAccProtected | kAccNative},
                               {"hashCode", "()I", kAccPublic | kAccNative}}},
                  {.name = "Ljava/lang/Cloneable;", .flags = kInterfaceFlags},
                  {.name = "Ljava/io/Serializable;", .flags = kInterfaceFlags},
              }));
}

ClassLoader& LinkerWorld::NewLoader() { return linker_.NewLoader(reinterpret_cast<Object*>(this)); }

void LinkerWorld::Add(ClassLoader& loader, IndexedDex dex) {
  dex_files_[&loader].push_back(std::move(dex));
}

void LinkerWorld::Delegate(const ClassLoader& loader, const std::string& descriptor,
                           ClassLoader& other) {
  delegations_[{&loader, descriptor}] = &other;
}

Thread* LinkerWorld::Self() { return reinterpret_cast<Thread*>(&pending_error); }

std::string LinkerWorld::TakeError() { return std::exchange(pending_error, {}); }

Thrown LinkerWorld::Throw(Thread*, std::string_view descriptor, const std::string& message) {
  pending_error = DescriptorToDotted(descriptor) + ": " + message;
  return {};
}

MayThrow<Class*> LinkerWorld::LoadClass(Thread* self, ClassLoader& loader,
                                        std::string_view descriptor, uint32_t hash) {
  if (const auto own = dex_files_.find(&loader); own != dex_files_.end()) {
    for (const IndexedDex& dex : own->second) {
      const ClassDefIndex index = dex.Find(descriptor, hash);
      if (!index.IsValid()) continue;
      return linker_.DefineClass(self, loader, {&dex, index},
                                 ClassLinker::OnDuplicate::kUseExisting);
    }
  }
  if (loader.IsBoot()) return nullptr;
  const auto other = delegations_.find({&loader, std::string(descriptor)});
  return linker_.TryFindClass(self, descriptor,
                              other != delegations_.end() ? *other->second : boot());
}

Thrown LinkerWorld::ThrowNoClassDefFound(Thread* self, std::string_view descriptor) {
  if (!pending_error.empty()) return {};
  return Throw(self, kNoClassDefFoundError, std::string(DescriptorToInternalName(descriptor)));
}

MayThrow<> LinkerWorld::IgnoreFailure(Thread*) {
  pending_error.clear();
  return {};
}

MayThrow<> LinkerWorld::RunInitializer(Thread*, Class& klass) {
  return initializer ? initializer(klass) : MayThrow<>();
}

Thrown LinkerWorld::ThrowEarlierFailure(Thread* self, Class& klass) {
  return Throw(self, kNoClassDefFoundError, "Could not initialize class " + klass.Name());
}

}  // namespace morula
