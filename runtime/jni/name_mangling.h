// The names under which a library exports a native method.
#pragma once

#include <string>
#include <string_view>

namespace morula {

// "Java_a_B_run", from "La/B;" and "run". All text is MUTF-8.
std::string JniShortName(std::string_view class_descriptor, std::string_view method_name);
// What an overloaded method adds to its short name: "__I_3B", from "(I[B)V".
std::string JniOverloadSuffix(std::string_view signature);

}  // namespace morula
