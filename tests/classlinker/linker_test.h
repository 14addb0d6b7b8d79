// The fixture of the ClassLinker's tests: one loader above the boot loader.
#pragma once

#include <gtest/gtest.h>

#include "tests/classlinker/linker_world.h"

namespace morula {

class LinkerTest : public testing::Test {
 protected:
  static Thread* self() { return LinkerWorld::Self(); }
  ClassLinker& linker() { return world.linker(); }

  void Add(const std::vector<ClassSpec>& classes) { world.Add(app, BuildDex(classes)); }
  // Null after a failure.
  Class* Find(std::string_view descriptor) {
    return linker().FindClass(self(), descriptor, app).value();
  }
  std::string ErrorOfFinding(std::string_view descriptor) {
    return Find(descriptor) ? "no error" : LinkerWorld::TakeError();
  }

  LinkerWorld world;
  ClassLoader& app = world.NewLoader();
};

}  // namespace morula
