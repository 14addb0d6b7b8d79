// Loading constraints (JVMS 5.3.4): when code of two loaders shares a field or a method, both must
// mean the same class by each name in its type.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "classlinker/class_loader.h"

namespace morula {

class LoaderConstraints {
 public:
  // Ties the two loaders together for the class in the type `descriptor`. False if they disagree
  // already.
  [[nodiscard]] bool Impose(std::string_view descriptor, ClassLoader& first, ClassLoader& second);
  // The same for each type in a method's signature. Gives the first on which they disagree, or an
  // empty view.
  std::string_view ImposeOnSignature(const Method& method, ClassLoader& first, ClassLoader& second);

  // Called before `loader` records `klass` under its name. Gives the class that a constraint says
  // it must be, if that is another one.
  const Class* Bind(const ClassLoader& loader, const Class& klass);

  void Forget(const DeadLoaders& dead);

 private:
  // Loaders that must agree on one name, and on what, once any has loaded it.
  struct Group {
    std::vector<const ClassLoader*> loaders;
    const Class* klass = nullptr;
  };

  std::mutex mutex_;
  std::map<std::string, std::vector<Group>, std::less<>> groups_;
};

}  // namespace morula
