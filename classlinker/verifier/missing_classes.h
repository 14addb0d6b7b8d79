// Keeps classes that do not load from laundering references.
//
// Verified code may pass an object as a missing type, which could be an interface, and may use a
// value of a missing type as any class, since no instance of it exists. Each is harmless alone, but
// together they would be an unchecked cast. So these uses are recorded, by name, and the one that
// would complete a path from an object to a class is refused.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

namespace morula {

class MissingClasses {
 public:
  // Records that a value of the type `from` is used as a `to`. An empty name stands for any class
  // that loads. False, with nothing recorded, if that completes a path.
  [[nodiscard]] bool AllowFlow(std::string_view from, std::string_view to);

 private:
  struct Node {
    // If set, it is set in all that this flows into.
    bool may_hold_object = false;
    std::set<Node*> flows_into;
  };

  Node& NodeOf(std::string_view name);

  std::mutex mutex_;
  std::map<std::string, Node, std::less<>> missing_;
  Node any_object_{.may_hold_object = true};
  Node any_class_;
};

}  // namespace morula
