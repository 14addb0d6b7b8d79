// LinkCode: the stub that suits each method, unless the host has code for it.
#include "classlinker/link_steps.h"

namespace morula {

void LinkCode(const EntryStubs& stubs, LinkerHost& host, Class& klass) {
  for (Method& method : klass.methods()) {
    if (method.IsAbstract()) {
      method.set_entry(stubs.abstract_stub);
    } else {
      method.set_entry(method.IsNative() ? stubs.native_stub : stubs.interpreter_bridge);
    }
  }
  host.BindCode(klass);
}

}  // namespace morula
