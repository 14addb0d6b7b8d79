// Links the call sites of the JDK's three common bootstrap classes without running them. Each
// function gives nothing for a site that it does not fully understand, a wrong one included, and
// the real bootstrap method then deals with that.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/jdk/invoke/dex_constants.h"
#include "runtime/jdk/invoke/linkage.h"

namespace morula {

using DirectLink = MayThrow<std::optional<LinkedCall>>;

struct DirectLinkRequest {
  Class& caller;
  const CallSiteSpec& site;
  // The name of the bootstrap method.
  std::string_view bootstrap;
  // False declines a site whose linking would run a static initialiser.
  bool may_initialize;
};

DirectLink LinkLambda(Thread* self, const DirectLinkRequest& request);
DirectLink LinkConcatenation(Thread* self, const DirectLinkRequest& request);
DirectLink LinkRecordMethod(Thread* self, const DirectLinkRequest& request);

// A call without arguments that returns `value`, unboxed if `type` is primitive.
MayThrow<LinkedCall> ConstantCall(Thread* self, ClassLoader& owner, JavaType type, Object* value);

// A method that takes a record, and joins `texts` with its fields in between. There is one more
// text than there are fields.
MayThrow<Method*> DeriveFieldConcatenation(Thread* self, ClassLoader& owner,
                                           const std::vector<std::string>& texts,
                                           const std::vector<Field*>& fields);

}  // namespace morula
