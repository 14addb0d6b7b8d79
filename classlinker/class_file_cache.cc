#include "classlinker/class_file_cache.h"

#include <map>

#include "classlinker/container_image.h"
#include "classlinker/low_memory.h"
#include "classlinker/sorted_table.h"
#include "classlinker/verifier/verify_dex.h"
#include "dexfmt/hash.h"
#include "dexfmt/translator/translator.h"

namespace morula {
namespace {

constexpr std::string_view kCacheKind = "classes";
constexpr const char* kLocation = "__JVM_DefineClass__";
// A program that makes classes without end must not hold on to them all. A large one fills its
// pack in several runs.
constexpr size_t kMostMadeRecords = 4096;
constexpr size_t kMostMadeBytes = size_t{16} << 20;
constexpr size_t kMostUsedBytes = size_t{64} << 20;
// Of records that other runs used and this one did not.
constexpr size_t kMostUnusedBytes = size_t{8} << 20;
// Making a byte of a record takes about as long as writing this many.
constexpr size_t kCostOfMaking = 50;

// A pack is a SortedTable from key to record. Both are multiples of eight bytes long, which keeps
// every record aligned. A record is this, and then its three parts, each padded likewise.
struct RecordHeader {
  uint64_t dex_size;
  uint64_t lookup_size;
  uint64_t verdicts_size;
};

std::string_view TextOf(const uint64_t& key) {
  return {reinterpret_cast<const char*>(&key), sizeof key};
}

uint64_t PackKeyOf(std::string_view program) { return HashText(program, kImageMakerHash); }

ClassResult<DexFile> OpenTranslated(SharedBytes bytes) {
  Result<DexFile> file = DexFile::Open(std::move(bytes), kLocation, DexTrust::kTrusted);
  if (file) return std::move(*file);
  return tl::unexpected(ClassError{ClassError::Kind::kClassFormat, file.error().message});
}

ClassResult<SharedBytes> MakeRecord(std::span<const uint8_t> class_file, std::string_view name) {
  const ClassResult<DexFile> dex = TranslateToDex(class_file, name);
  if (!dex) return tl::unexpected(dex.error());
  const SharedBytes parts[] = {dex->bytes(), LookupTable::Build(*dex).bytes(),
                               VerifyDex(*dex, Dialect::kJvm).bytes()};
  const RecordHeader header{parts[0].size(), parts[1].size(), parts[2].size()};
  std::vector<uint8_t> record;
  record.reserve(2 * sizeof header + header.dex_size + header.lookup_size + header.verdicts_size);
  AppendRecord(record, header);
  for (const SharedBytes& part : parts) {
    AppendBytes(record, part.span());
    record.resize(AlignUp(record.size(), sizeof(uint64_t)));
  }
  return SharedBytes(std::move(record));
}

ClassResult<IndexedDex> OpenRecord(const SharedBytes& record, uint64_t key) {
  const auto header = LoadUnaligned<RecordHeader>(record.data());
  size_t offset = sizeof header;
  const auto take = [&](size_t size) {
    return record.Slice(std::exchange(offset, AlignUp(offset + size, sizeof(uint64_t))), size);
  };
  ClassResult<DexFile> dex = OpenTranslated(take(header.dex_size));
  if (!dex) return tl::unexpected(std::move(dex.error()));
  std::optional<LookupTable> lookup = LookupTable::FromBytes(take(header.lookup_size), *dex);
  if (!lookup) lookup = LookupTable::Build(*dex);
  return IndexedDex{std::move(*dex), std::move(*lookup), key,
                    VerdictTable(take(header.verdicts_size))};
}

}  // namespace

ClassResult<DexFile> TranslateToDex(std::span<const uint8_t> class_file, std::string_view name) {
  return TranslateClass(class_file, name).and_then([](TranslatedClass translated) {
    return OpenTranslated(SharedBytes(std::move(translated.dex)));
  });
}

uint64_t ClassFileCache::KeyOf(std::span<const uint8_t> class_file) {
  return HashBytes(class_file, kImageMakerHash);
}

ClassResult<IndexedDex> ClassFileCache::Translate(std::span<const uint8_t> class_file,
                                                  std::string_view name, std::string_view program) {
  const uint64_t key = KeyOf(class_file);
  if (const std::optional<SharedBytes> record = FindRecord(key, program)) {
    return OpenRecord(*record, key);
  }
  const ClassResult<SharedBytes> record = MakeRecord(class_file, name);
  if (!record) return tl::unexpected(record.error());
  AddRecord(key, *record);
  return OpenRecord(*record, key);
}

std::optional<SharedBytes> ClassFileCache::FindRecord(uint64_t key, std::string_view program) {
  const std::scoped_lock lock(mutex_);
  if (!pack_) {
    pack_ = {std::string(program),
             store_.Load(kCacheKind, PackKeyOf(program)).value_or(SharedBytes())};
  }
  if (const auto found = pack_->used.find(key); found != pack_->used.end()) return found->second;
  const SharedBytes& stored = pack_->stored;
  const std::optional<std::string_view> text = SortedTable(stored.span()).Find(TextOf(key));
  if (!text) return std::nullopt;
  pack_->used_bytes += text->size();
  return pack_->used[key] = stored.Slice(text->data() - stored.text().data(), text->size());
}

void ClassFileCache::AddRecord(uint64_t key, const SharedBytes& record) {
  const std::scoped_lock lock(mutex_);
  if (!pack_ || pack_->made_records == kMostMadeRecords ||
      pack_->used_bytes + record.size() > kMostUsedBytes ||
      pack_->made_bytes + record.size() > kMostMadeBytes ||
      !pack_->used.emplace(key, record).second) {
    return;
  }
  pack_->used_bytes += record.size();
  pack_->made_bytes += record.size();
  ++pack_->made_records;
}

void ClassFileCache::Save() {
  const std::scoped_lock lock(mutex_);
  if (!pack_ || pack_->made_bytes * kCostOfMaking <= pack_->stored.size()) return;
  std::map<std::string, std::string> rows;
  for (const auto& [key, record] : pack_->used) rows.emplace(TextOf(key), record.text());
  const SortedTable stored(pack_->stored.span());
  for (size_t row = 0, unused = 0; row < stored.size() && unused < kMostUnusedBytes; ++row) {
    const auto [place, is_new] = rows.try_emplace(std::string(stored.Key(row)), stored.Value(row));
    if (is_new) unused += place->second.size();
  }
  // Without it, the next run is only slower.
  (void)store_.Store(kCacheKind, PackKeyOf(pack_->program), SortedTable::Encode(rows),
                     pack_->program);
  pack_->made_bytes = 0;
}

void ClassFileCache::Close() {
  const std::scoped_lock lock(mutex_);
  pack_.reset();
}

}  // namespace morula
