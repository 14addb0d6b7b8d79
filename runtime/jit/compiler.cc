// Finds the compiler's library relative to the executable, and loads it.
#include "runtime/jit/compiler.h"

#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <string>

namespace morula {
namespace {

constexpr std::string_view kLibraryName = "libmorula-compiler.so";
// Where an installation has it, and where the build tree does, as seen from what holds the runtime.
constexpr std::string_view kFolders[] = {"../lib/morula", ".", "../runtime/compiler", "../compiler",
                                         "../../runtime/compiler"};

using Factory = decltype(&MorulaNewCompiler);

// Of the executable or, if the runtime is embedded, of its library.
std::string HomeFolder() {
  Dl_info info;
  link_map* module = nullptr;
  dladdr1(reinterpret_cast<void*>(&HomeFolder), &info, reinterpret_cast<void**>(&module),
          RTLD_DL_LINKMAP);
  char path[PATH_MAX];
  if (!realpath(module && *module->l_name ? module->l_name : "/proc/self/exe", path)) return {};
  const std::string_view file(path);
  return std::string(file.substr(0, file.rfind('/') + 1));
}

Result<Factory> LoadLibrary() {
  const std::string home = HomeFolder();
  for (const std::string_view folder : kFolders) {
    const std::string path = (home + std::string(folder) + '/').append(kLibraryName);
    if (access(path.c_str(), F_OK) != 0) continue;
    void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* factory = library ? dlsym(library, "MorulaNewCompiler") : nullptr;
    if (!factory) return Fail(std::string("cannot load the compiler: ") + dlerror());
    return reinterpret_cast<Factory>(factory);
  }
  return Fail("cannot find " + std::string(kLibraryName) + " in " + home +
              std::string(kFolders[0]));
}

}  // namespace

Result<std::unique_ptr<Compiler>> NewCompiler(Runtime& runtime) {
  static const Result<Factory> factory = LoadLibrary();
  if (!factory) return Fail(factory.error());
  return std::unique_ptr<Compiler>((*factory)(&runtime));
}

}  // namespace morula
