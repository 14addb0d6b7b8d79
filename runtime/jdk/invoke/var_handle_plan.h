// Works out, from the JDK's VarHandle objects, what an access instruction does with each.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/jdk/invoke/var_handle_access.h"

namespace morula {

// What an instruction alone says.
struct AccessShape {
  VarHandleAccess::Operation operation;
  VarHandleAccess::Order order;
  std::string_view shorty;
  Class* result;
};

// `mode` is the name of one of VarHandle's access methods.
AccessShape ShapeOfAccess(std::string_view mode, std::string_view shorty, Class* result);

// Nothing if the handle is no plain one, lacks the operation, or would convert a value.
std::optional<VarHandleAccess> PlanAccess(const AccessShape& shape, Object* handle);

}  // namespace morula
