// The JDK parses annotations from class-file bytes that index a class's constant pool. DEX has no
// such pool, so each class gets one that grows as its annotations are encoded.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "classlinker/class_loader.h"

namespace morula {

class ConstantPools {
 public:
  // Text that lies in a DEX, or the bits of a number.
  using Constant = std::variant<std::string_view, uint64_t>;

  // 0, which is no entry, if the pool is full.
  uint16_t Add(const Class& klass, Constant constant);
  std::optional<Constant> Get(const Class& klass, int32_t index);
  int32_t Size(const Class& klass);
  void Forget(const DeadLoaders& dead);

 private:
  struct Pool {
    std::vector<Constant> constants;
    std::map<Constant, uint16_t> indices;
  };

  std::mutex mutex_;
  std::unordered_map<const Class*, Pool> pools_;
};

}  // namespace morula
