// The result type for work that can fail on bad input.
#pragma once

#include <string>
#include <tl/expected.hpp>
#include <utility>

namespace morula {

// A message for the user: it names the file and the cause.
struct Error {
  std::string message;
};

template <typename T = void>
class [[nodiscard]] Result : public tl::expected<T, Error> {
 public:
  using tl::expected<T, Error>::expected;
};

inline tl::unexpected<Error> Fail(Error error) { return tl::unexpected<Error>(std::move(error)); }
inline tl::unexpected<Error> Fail(std::string message) { return Fail(Error{std::move(message)}); }

}  // namespace morula
