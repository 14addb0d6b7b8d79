#include "runtime/jdk/file_descriptors.h"

#include <pthread.h>
#include <unistd.h>

namespace morula {
namespace {

void* RunWithOwnTable(void* work) {
  if (close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_UNSHARE) == 0) {
    (*static_cast<const std::function<void()>*>(work))();
  }
  return nullptr;
}

}  // namespace

void WithSpareDescriptors(const std::function<void()>& work) {
  pthread_t thread{};
  void* argument = const_cast<std::function<void()>*>(&work);
  if (pthread_create(&thread, nullptr, RunWithOwnTable, argument) == 0)
    pthread_join(thread, nullptr);
}

}  // namespace morula
