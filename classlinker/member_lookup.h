// Finds fields and methods in a class and its supertypes, in the order of JVMS 5.4.3.
#pragma once

#include <cstdint>
#include <string_view>

#include "classlinker/class.h"

namespace morula {

// A method's name and signature, however they are at hand.
class MethodKey {
 public:
  MethodKey(const IndexedDex& dex, MethodIndex index);
  explicit MethodKey(const Method& method);
  MethodKey(std::string_view name, std::string_view signature);

  bool Matches(const Method& method) const {
    return method.selector == selector_ && MatchesText(method);
  }

 private:
  bool MatchesText(const Method& method) const;

  uint32_t selector_;
  // Either these two, or the two after.
  const DexFile* dex_ = nullptr;
  MethodIndex index_;
  std::string_view name_;
  std::string_view signature_;
};

// The outcome of JVMS 5.4.6 among the superinterfaces of a class.
struct InterfaceChoice {
  // The one most specific default if there is one, else any of the most specific. Null if no
  // interface has the method.
  Method* method = nullptr;
  // Several defaults are most specific.
  bool conflict = false;
};

InterfaceChoice ChooseInterfaceMethod(const Class& klass, const MethodKey& key);

// Searches the class, its superclasses and then its interfaces. It may give a copied method.
Method* LookUpMethod(const Class& klass, const MethodKey& key);

// Searches the class, its interfaces and then its superclass.
Field* LookUpField(const Class& klass, const DexFile& dex, FieldIndex index);

}  // namespace morula
