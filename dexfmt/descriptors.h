// Type descriptors ("[Ljava/lang/String;"), method signatures ("(IJ)V") and the names made of them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace morula {

inline constexpr size_t kMaxArrayDimensions = 255;
inline constexpr size_t kMaxParameterWords = 255;

inline bool IsReferenceDescriptor(std::string_view descriptor) {
  return descriptor[0] == 'L' || descriptor[0] == '[';
}
inline bool IsWideShorty(char shorty) { return shorty == 'J' || shorty == 'D'; }
inline char ShortyOf(std::string_view descriptor) {
  return descriptor[0] == '[' ? 'L' : descriptor[0];
}

// The registers that the parameters of a shorty take, without a receiver.
uint32_t CountArgumentWords(std::string_view shorty);

// "int" for 'I', "void" for 'V', and empty for a letter that is no primitive type.
std::string_view PrimitiveName(char shorty);

// Names as Class.getName gives them: "java.lang.String", "[Ljava.lang.String;", "int".
std::string DescriptorToDotted(std::string_view descriptor);
// Takes a class or array name with dots or slashes. "int" names a class here, as in Class.forName.
std::string NameToDescriptor(std::string_view name);
// As a class file has it: "java/lang/String", and the descriptor itself for arrays and primitives.
std::string_view DescriptorToInternalName(std::string_view descriptor);
// "java/lang" for a class or for an array of it; empty for the unnamed package and primitives.
std::string_view PackageOfDescriptor(std::string_view descriptor);

// As Java source has it: "java.lang.String[]".
std::string PrettyDescriptor(std::string_view descriptor);
// "void java.lang.Thread.sleep(long, int)", the form in HotSpot's linkage errors.
std::string PrettyMethod(std::string_view owner_descriptor, std::string_view name,
                         std::string_view signature);

// These follow the rules of the JVM, which admit every name that DEX does. "V" is a descriptor,
// but not a field's.
bool IsValidDescriptor(std::string_view descriptor);
bool IsValidFieldDescriptor(std::string_view descriptor);
// "java/lang/String" or "[I", as a class file has it.
bool IsValidInternalName(std::string_view name);
bool IsValidFieldName(std::string_view name);
bool IsValidMethodName(std::string_view name);
// The length of the field descriptor that `text` starts with, or 0 if there is none.
size_t FieldDescriptorLength(std::string_view text);

// The views point into the parsed text.
struct MethodSignature {
  std::string Shorty() const;

  std::vector<std::string_view> parameters;
  std::string_view return_type;
};

// Nothing if the signature is malformed.
std::optional<MethodSignature> ParseMethodSignature(std::string_view signature);

}  // namespace morula
