#include "runtime/oat/oat_linker.h"

#include <bit>

#include "classlinker/indexed_dex.h"
#include "runtime/oat/oat_code.h"
#include "runtime/oat/oat_keys.h"

namespace morula {
namespace {

uint32_t PlaceOf(const Method& method) {
  return static_cast<uint32_t>(&method - method.declaring_class->methods().data());
}

template <typename RuntimeRecord, typename FileRecord>
void CopyRecords(const std::vector<RuntimeRecord>& from, std::vector<FileRecord>& to) {
  to.reserve(from.size());
  for (const RuntimeRecord& record : from) to.push_back(std::bit_cast<FileRecord>(record));
}

}  // namespace

uint32_t OatLinker::SlotOf(const Symbol& symbol) {
  const std::scoped_lock lock(mutex_);
  const auto [slot, is_new] = slots_.try_emplace(symbol, contents_.symbols.size());
  if (is_new) {
    const bool by_method = symbol.IsOwnedByMethod();
    const uint32_t owner = by_method ? AddMethod(*symbol.method()) : AddClass(*symbol.klass());
    contents_.symbols.push_back(
        {static_cast<uint16_t>(symbol.kind), by_method, owner, symbol.index});
  }
  return slot->second;
}

uint32_t OatLinker::NumberOf(Method* method) {
  const std::scoped_lock lock(mutex_);
  return AddMethod(*method);
}

bool OatLinker::CanDependOn(const Class& klass) {
  const Class& element = klass.InnermostElement();
  return OatLoaderOf(runtime_, *element.loader) && !element.IsHidden();
}

uint32_t OatLinker::NewCounter() {
  const std::scoped_lock lock(mutex_);
  return contents_.header.counter_count++;
}

uint32_t OatLinker::AddClass(const Class& klass) {
  const auto [number, is_new] = class_numbers_.try_emplace(&klass, classes_.size());
  if (is_new) {
    classes_.push_back(&klass);
    entries_.emplace_back();
  }
  return number->second;
}

// A copied method lies in another class's array, and calling it is calling the original.
uint32_t OatLinker::AddMethod(const Method& method) {
  const Method& original = *const_cast<Method&>(method).Original();
  const auto [number, is_new] = method_numbers_.try_emplace(&original, contents_.methods.size());
  if (is_new) contents_.methods.push_back({AddClass(*original.declaring_class), PlaceOf(original)});
  return number->second;
}

Result<> OatLinker::WriteClasses() {
  for (size_t number = 0; number < classes_.size(); ++number) {
    const Class& klass = *classes_[number];
    const std::optional<oat::Loader> loader = OatLoaderOf(runtime_, *klass.loader);
    if (!loader || klass.IsHidden()) {
      return Fail("compiled code names " + klass.Name() + ", which no other process could find");
    }
    contents_.classes.push_back({
        .dex_key = klass.indexed_dex ? klass.indexed_dex->key : 0,
        .descriptor_hash = klass.descriptor_hash,
        .descriptor_offset = static_cast<uint32_t>(contents_.text.size()),
        .descriptor_length = klass.descriptor_length,
        .first_entry = static_cast<uint32_t>(contents_.entries.size()),
        .entry_count = static_cast<uint32_t>(entries_[number].size()),
        .loader = *loader,
        .is_verified = klass.status >= ClassStatus::kVerified,
        .is_outside_jdk = klass.indexed_dex && JdkModuleOf(klass).empty(),
    });
    contents_.text += klass.descriptor();
    contents_.entries.insert(contents_.entries.end(), entries_[number].begin(),
                             entries_[number].end());
  }
  return {};
}

Result<OatContents> OatLinker::Link(std::span<const OatBatch> batches) {
  const TableOffsets tables =
      OatTableOffsets(contents_.symbols.size(), contents_.header.counter_count);
  CodeImage image;
  for (const OatBatch& batch : batches) {
    if (!batch.object) return Fail(batch.object.error());
    if (batch.object->functions.empty()) continue;
    if (Result<> added = AppendObject(*batch.object, tables, image); !added)
      return Fail(added.error());
  }
  for (const ObjectCode::Function& function : image.functions) {
    for (const Class* assumed : function.assumed_classes) AddClass(*assumed);
    const uint32_t owner = AddClass(*function.method->declaring_class);
    entries_[owner].push_back({PlaceOf(*function.method), function.offset, function.size,
                               static_cast<uint32_t>(contents_.names.size())});
    contents_.names.append(function.method->name()).append(function.method->Signature()) += '\0';
  }
  CopyRecords(image.tables.call_sites, contents_.call_sites);
  CopyRecords(image.tables.positions, contents_.positions);
  CopyRecords(image.tables.exit_values, contents_.exit_values);
  contents_.code = std::move(image.bytes);
  if (Result<> written = WriteClasses(); !written) return Fail(written.error());
  return std::move(contents_);
}

}  // namespace morula
