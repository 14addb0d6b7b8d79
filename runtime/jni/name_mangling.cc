#include "runtime/jni/name_mangling.h"

#include <fmt/core.h>

#include <cstdint>

#include "dexfmt/mutf8.h"

namespace morula {
namespace {

std::string Escape(std::string_view text) {
  std::string escaped;
  for (const uint32_t unit : Mutf8ToUtf16(text)) {
    if ((unit >= '0' && unit <= '9') || ((unit | 0x20) >= 'a' && (unit | 0x20) <= 'z')) {
      escaped += static_cast<char>(unit);
    } else if (unit == '/') {
      escaped += '_';
    } else if (unit == '_') {
      escaped += "_1";
    } else if (unit == ';') {
      escaped += "_2";
    } else if (unit == '[') {
      escaped += "_3";
    } else {
      escaped += fmt::format("_0{:04x}", unit);
    }
  }
  return escaped;
}

}  // namespace

std::string JniShortName(std::string_view class_descriptor, std::string_view method_name) {
  return "Java_" + Escape(class_descriptor.substr(1, class_descriptor.size() - 2)) + "_" +
         Escape(method_name);
}

std::string JniOverloadSuffix(std::string_view signature) {
  return "__" + Escape(signature.substr(1, signature.rfind(')') - 1));
}

}  // namespace morula
