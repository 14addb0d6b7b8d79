// Why a class file was refused, in the terms of the Java error that reports it.
#pragma once

#include <string>
#include <tl/expected.hpp>

namespace morula {

struct ClassError {
  enum class Kind {
    kClassFormat,
    kUnsupportedClassVersion,
    kVerify,
    kNoClassDefFound,  // The file describes a module.
  };

  // The error that a class loader throws for this.
  const char* ExceptionDescriptor() const {
    switch (kind) {
      case Kind::kClassFormat:
        return "Ljava/lang/ClassFormatError;";
      case Kind::kUnsupportedClassVersion:
        return "Ljava/lang/UnsupportedClassVersionError;";
      case Kind::kVerify:
        return "Ljava/lang/VerifyError;";
      case Kind::kNoClassDefFound:
        return "Ljava/lang/NoClassDefFoundError;";
    }
    __builtin_unreachable();
  }

  Kind kind = Kind::kClassFormat;
  std::string message;
};

template <typename T>
using ClassResult = tl::expected<T, ClassError>;

}  // namespace morula
