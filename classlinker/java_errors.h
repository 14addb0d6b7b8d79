// Descriptors of the exceptions that the linker and the runtime throw.
#pragma once

#include <string_view>

namespace morula {

inline constexpr std::string_view kAbstractMethodError = "Ljava/lang/AbstractMethodError;";
inline constexpr std::string_view kArithmeticException = "Ljava/lang/ArithmeticException;";
inline constexpr std::string_view kArrayIndexOutOfBoundsException =
    "Ljava/lang/ArrayIndexOutOfBoundsException;";
inline constexpr std::string_view kArrayStoreException = "Ljava/lang/ArrayStoreException;";
inline constexpr std::string_view kBootstrapMethodError = "Ljava/lang/BootstrapMethodError;";
inline constexpr std::string_view kClassCastException = "Ljava/lang/ClassCastException;";
inline constexpr std::string_view kClassCircularityError = "Ljava/lang/ClassCircularityError;";
inline constexpr std::string_view kClassFormatError = "Ljava/lang/ClassFormatError;";
inline constexpr std::string_view kClassNotFoundException = "Ljava/lang/ClassNotFoundException;";
inline constexpr std::string_view kCloneNotSupportedException =
    "Ljava/lang/CloneNotSupportedException;";
inline constexpr std::string_view kError = "Ljava/lang/Error;";
inline constexpr std::string_view kExceptionInInitializerError =
    "Ljava/lang/ExceptionInInitializerError;";
inline constexpr std::string_view kIllegalAccessError = "Ljava/lang/IllegalAccessError;";
inline constexpr std::string_view kIllegalArgumentException =
    "Ljava/lang/IllegalArgumentException;";
inline constexpr std::string_view kIllegalMonitorStateException =
    "Ljava/lang/IllegalMonitorStateException;";
inline constexpr std::string_view kIllegalStateException = "Ljava/lang/IllegalStateException;";
inline constexpr std::string_view kIncompatibleClassChangeError =
    "Ljava/lang/IncompatibleClassChangeError;";
inline constexpr std::string_view kIndexOutOfBoundsException =
    "Ljava/lang/IndexOutOfBoundsException;";
inline constexpr std::string_view kInstantiationError = "Ljava/lang/InstantiationError;";
inline constexpr std::string_view kInstantiationException = "Ljava/lang/InstantiationException;";
inline constexpr std::string_view kInternalError = "Ljava/lang/InternalError;";
inline constexpr std::string_view kInterruptedException = "Ljava/lang/InterruptedException;";
inline constexpr std::string_view kLinkageError = "Ljava/lang/LinkageError;";
inline constexpr std::string_view kNegativeArraySizeException =
    "Ljava/lang/NegativeArraySizeException;";
inline constexpr std::string_view kNoClassDefFoundError = "Ljava/lang/NoClassDefFoundError;";
inline constexpr std::string_view kNoSuchFieldError = "Ljava/lang/NoSuchFieldError;";
inline constexpr std::string_view kNoSuchMethodError = "Ljava/lang/NoSuchMethodError;";
inline constexpr std::string_view kNullPointerException = "Ljava/lang/NullPointerException;";
inline constexpr std::string_view kOutOfMemoryError = "Ljava/lang/OutOfMemoryError;";
inline constexpr std::string_view kSecurityException = "Ljava/lang/SecurityException;";
inline constexpr std::string_view kStackOverflowError = "Ljava/lang/StackOverflowError;";
inline constexpr std::string_view kStringIndexOutOfBoundsException =
    "Ljava/lang/StringIndexOutOfBoundsException;";
inline constexpr std::string_view kUnsatisfiedLinkError = "Ljava/lang/UnsatisfiedLinkError;";
inline constexpr std::string_view kUnsupportedClassVersionError =
    "Ljava/lang/UnsupportedClassVersionError;";
inline constexpr std::string_view kUnsupportedOperationException =
    "Ljava/lang/UnsupportedOperationException;";
inline constexpr std::string_view kVerifyError = "Ljava/lang/VerifyError;";
inline constexpr std::string_view kVirtualMachineError = "Ljava/lang/VirtualMachineError;";

}  // namespace morula
