// The five signature-polymorphic methods that the JDK builds method handles from. They convert
// nothing, so one derived method serves every signature with the same number of words.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

enum class HandleIntrinsic : uint8_t {
  // Calls the compiled form of the handle in its first word, with the same words.
  kInvokeBasic,
  // These call the MemberName in their last word, with the words before it.
  kLinkToStatic,
  kLinkToSpecial,
  kLinkToVirtual,
  kLinkToInterface,
};

// Takes MethodHandle's own method, or one derived from it.
std::optional<HandleIntrinsic> HandleIntrinsicOf(const Method& method);

// `model` is one of the five. `shorty` includes a MemberName, but not a receiver.
MayThrow<Method*> DeriveHandleIntrinsic(Thread* self, const Method& model, std::string_view shorty);

// For a compiler that has met one of the derived methods, and knows the object. They need no
// Thread. A handle's form may be replaced, but only by one that behaves alike for that handle.
Method* PeekHandleEntry(Object* method_handle);
Method* PeekMemberTarget(Object* member_name);

}  // namespace morula
