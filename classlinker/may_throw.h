// The result type for work that may leave a Java exception pending on the calling thread.
#pragma once

#include <type_traits>
#include <utility>

namespace morula {

// "An exception is pending": what throwing functions return. Converts to any MayThrow.
struct [[nodiscard]] Thrown {};

template <typename T = void>
class [[nodiscard]] MayThrow {
 public:
  MayThrow(Thrown) : value_(), ok_(false) {}
  template <typename U>
    requires std::is_convertible_v<U, T>
  MayThrow(U&& value) : value_(std::forward<U>(value)), ok_(true) {}

  bool ok() const { return ok_; }
  bool threw() const { return !ok_; }
  // The value, which is zero or null after a throw.
  T value() && { return std::move(value_); }
  const T& value() const& { return value_; }

 private:
  T value_;
  bool ok_;
};

template <>
class [[nodiscard]] MayThrow<void> {
 public:
  MayThrow() = default;
  MayThrow(Thrown) : ok_(false) {}

  bool ok() const { return ok_; }
  bool threw() const { return !ok_; }
  void value() const {}

 private:
  bool ok_ = true;
};

}  // namespace morula

// The value of a MayThrow expression; returns from the calling function if it threw.
#define TRY(...)                                       \
  ({                                                   \
    auto try_result = (__VA_ARGS__);                   \
    if (try_result.threw()) return ::morula::Thrown{}; \
    std::move(try_result).value();                     \
  })
