// Ties the JDK's MemberName objects to methods and fields. A resolved one holds a
// ResolvedMethodName, whose injected word is the Method or the Field.
#pragma once

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

template <typename Member>
LowPtr<Member>& ResolvedMember(Object* resolved_name) {
  return *resolved_name->At<LowPtr<Member>>(kObjectHeaderSize);
}

// The MemberName must be a resolved one of a method or constructor.
Method* MethodOfMemberName(Thread* self, Object* member_name);

// Makes `member_name` stand for `method`. Its name and type are filled in when they are asked for.
MayThrow<> InitMemberName(Thread* self, Object* member_name, Method& method);

}  // namespace morula
