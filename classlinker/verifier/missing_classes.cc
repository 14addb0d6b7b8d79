#include "classlinker/verifier/missing_classes.h"

#include <vector>

namespace morula {

MissingClasses::Node& MissingClasses::NodeOf(std::string_view name) {
  return missing_.try_emplace(std::string(name)).first->second;
}

bool MissingClasses::AllowFlow(std::string_view from, std::string_view to) {
  const std::scoped_lock lock(mutex_);
  Node& source = from.empty() ? any_object_ : NodeOf(from);
  Node& target = to.empty() ? any_class_ : NodeOf(to);
  std::vector<Node*> reached;
  const auto reach = [&reached](Node* node) {
    if (!node->may_hold_object) reached.push_back(node);
    node->may_hold_object = true;
  };
  if (source.may_hold_object) reach(&target);
  for (size_t i = 0; i < reached.size(); ++i) {
    for (Node* next : reached[i]->flows_into) reach(next);
  }
  if (any_class_.may_hold_object) {
    for (Node* node : reached) node->may_hold_object = false;
    return false;
  }
  source.flows_into.insert(&target);
  return true;
}

}  // namespace morula
