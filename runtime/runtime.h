// The parts of one virtual machine. Code reaches them through Thread::runtime. jdk/boot.cc makes
// them, and they last as long as the process.
#pragma once

namespace morula {

class ClassLinker;
class Heap;
class InternTable;
class Jdk;
class Jni;
class Linkage;
class OatFiles;
class ThreadList;
class Tiering;
struct JavaOptions;

class Runtime {
 public:
  const JavaOptions* options = nullptr;
  ClassLinker* linker = nullptr;
  Heap* heap = nullptr;
  ThreadList* threads = nullptr;
  InternTable* strings = nullptr;
  // The JDK's image, loaders and modules.
  Jdk* jdk = nullptr;
  // Native libraries and bound native methods.
  Jni* jni = nullptr;
  // Linked call sites and method-handle constants.
  Linkage* linkage = nullptr;
  // Null under -Xint.
  Tiering* tiering = nullptr;
  // Null under -Xint and -Xoat:off.
  OatFiles* oat = nullptr;
};

}  // namespace morula
