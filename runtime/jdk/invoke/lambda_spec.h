// What a LambdaMetafactory call site asks for.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/jdk/invoke/direct_linking.h"

namespace morula {

struct LambdaSpec {
  std::string_view method_name;
  // From the captured values to the functional interface.
  ResolvedType factory;
  // The functional interface first.
  std::vector<Class*> interfaces;
  // The interface method's erased type, then those of its bridges.
  std::vector<ResolvedType> method_types;
  // The interface method's type as it is enforced.
  ResolvedType exact_type;
  bool serializable = false;

  ReferenceKind kind{};
  // The class through which the implementation is named.
  Class* owner = nullptr;
  Method* implementation = nullptr;
  // As a method handle has it: with the receiver, and with the result of a constructor.
  ResolvedType implementation_type;
};

// Nothing unless the site is valid, and a nestmate of the caller can call its implementation.
MayThrow<std::optional<LambdaSpec>> ResolveLambdaSpec(Thread* self,
                                                      const DirectLinkRequest& request);

}  // namespace morula
