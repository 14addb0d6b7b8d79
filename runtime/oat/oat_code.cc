#include "runtime/oat/oat_code.h"

#include <sys/mman.h>

#include <cstring>

#include "classlinker/class_linker.h"
#include "dexfmt/mapped_file.h"
#include "runtime/interpreter/interpreter.h"
#include "runtime/jit/perf_map.h"
#include "runtime/oat/oat_keys.h"

namespace morula {
namespace {

static_assert(oat::kNone == InlinePosition::kNoCaller);

template <typename RuntimeRecord, typename FileRecord>
std::span<const RuntimeRecord> ViewAs(std::span<const FileRecord> records) {
  static_assert(sizeof(RuntimeRecord) == sizeof(FileRecord));
  return {reinterpret_cast<const RuntimeRecord*>(records.data()), records.size()};
}

// Moves the file's own pages there, so that all processes share them. A file system that forbids
// running its files costs a private copy, and so does `perf`, whose map names only anonymous code.
bool PlaceCode(std::span<const uint8_t> code, uint8_t* place) {
  if (code.empty()) return true;
  void* pages = const_cast<uint8_t*>(code.data());
  const size_t size = AlignUp(code.size(), kPageSize);
  if (!WantsPerfMap() && mprotect(pages, size, PROT_READ | PROT_EXEC) == 0 &&
      mremap(pages, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, place) != MAP_FAILED) {
    return true;
  }
  std::memcpy(place, code.data(), code.size());
  return mprotect(place, size, PROT_READ | PROT_EXEC) == 0;
}

}  // namespace

TableOffsets OatTableOffsets(size_t slot_count, size_t counter_count) {
  // On pages of their own: a child writes to counters, and hardly to slots.
  const auto slots = static_cast<int64_t>(AlignUp(slot_count * sizeof(uint32_t), kPageSize));
  const auto counters = static_cast<int64_t>(AlignUp(counter_count * sizeof(int32_t), kPageSize));
  return {.slots = -slots, .counters = -slots - counters};
}

Result<OatCode*> OatCode::Map(Runtime& runtime, OatFile file) {
  const size_t table_bytes =
      -OatTableOffsets(file.symbols().size(), file.header().counter_count).counters;
  void* memory = mmap(nullptr, table_bytes + file.code().size() + 1, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED ||
      !PlaceCode(file.code(), static_cast<uint8_t*>(memory) + table_bytes)) {
    return Fail(ErrorFromErrno(file.location()));
  }
  const auto begin = reinterpret_cast<uintptr_t>(memory);
  return new OatCode(runtime, std::move(file), {begin, begin + table_bytes});
}

OatCode::OatCode(Runtime& runtime, OatFile file, AddressRange tables)
    : runtime_(runtime),
      file_(std::move(file)),
      tables_(tables),
      slots_(reinterpret_cast<uint32_t*>(tables.end +
                                         OatTableOffsets(file_.symbols().size(), 0).slots)) {
  code_ = {tables.end, tables.end + file_.code().size()};
  call_sites_ = ViewAs<ReturnSite>(file_.call_sites());
  positions_ = ViewAs<InlinePosition>(file_.positions());
  exit_values_ = ViewAs<ExitValue>(file_.exit_values());
}

void OatCode::Bind(Class& klass, const oat::ClassRecord& record) const {
  if (record.is_verified && klass.needs_verifier) klass.needs_verifier = false;
  for (const oat::Entry& entry : file_.EntriesOf(record)) {
    Method& method = klass.methods()[entry.place];
    if (method.entry() != InterpreterBridge) continue;
    method.set_entry(reinterpret_cast<EntryPoint>(code_.begin + entry.code_offset));
    if (WantsPerfMap()) {
      AddToPerfMap(code_.begin + entry.code_offset, entry.code_size,
                   method.PrettyName() + " [OAT]");
    }
  }
}

void OatCode::Unbind() const {
  for (const oat::ClassRecord& record : file_.classes()) {
    const Class* klass = LoadedClass(record);
    if (!klass) continue;
    for (Method& method : klass->methods()) {
      if (Contains(reinterpret_cast<uintptr_t>(method.entry()) + 1)) {
        method.set_entry(InterpreterBridge);
      }
    }
  }
}

Class* OatCode::LoadedClass(const oat::ClassRecord& record) const {
  const ClassLoader* loader = LoaderFor(runtime_, record.loader);
  if (!loader) return nullptr;
  return record.dex_key != 0 ? loader->FindLoaded(file_.Descriptor(record), record.descriptor_hash)
                             : runtime_.linker->FindLoadedClass(file_.Descriptor(record), *loader);
}

MayThrow<Class*> OatCode::LoadClass(Thread* self, const oat::ClassRecord& record) const {
  if (Class* loaded = LoadedClass(record)) return loaded;
  return runtime_.linker->FindClass(self, file_.Descriptor(record),
                                    *LoaderFor(runtime_, record.loader));
}

const oat::ClassRecord& OatCode::ClassOf(const oat::SymbolRecord& record) const {
  return file_
      .classes()[record.is_owned_by_method ? file_.methods()[record.owner].owner : record.owner];
}

Symbol OatCode::SymbolOf(const oat::SymbolRecord& record, const Class& klass) const {
  const uint32_t owner = record.is_owned_by_method
                             ? LowPtr(&klass.methods()[file_.methods()[record.owner].place]).bits()
                             : LowPtr(&klass).bits();
  return {static_cast<Symbol::Kind>(record.kind), owner, record.index};
}

void OatCode::FillKnownSlots(Thread* self) {
  for (uint32_t slot = 0; slot < file_.symbols().size(); ++slot) {
    const oat::SymbolRecord& record = file_.symbols()[slot];
    const Class* klass = slots_[slot] == 0 ? LoadedClass(ClassOf(record)) : nullptr;
    if (!klass) continue;
    const Symbol symbol = SymbolOf(record, *klass);
    if (symbol.kind != Symbol::Kind::kString) {
      slots_[slot] = PeekSymbol(symbol);
    } else if (Fill(self, slots_[slot], symbol).threw()) {
      self->TakeException();
    }
  }
}

Method* OatCode::MethodOf(const InlinePosition& position) const {
  const oat::MethodRecord& method = file_.methods()[position.method];
  return &LoadedClass(file_.classes()[method.owner])->methods()[method.place];
}

MayThrow<uint32_t> OatCode::FillSlot(Thread* self, uint32_t slot) {
  const oat::SymbolRecord& record = file_.symbols()[slot];
  return Fill(self, slots_[slot], SymbolOf(record, *TRY(LoadClass(self, ClassOf(record)))));
}

}  // namespace morula
