#include "runtime/jdk/file_descriptors.h"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include "runtime/options/vm_options.h"

namespace morula {
namespace {

constinit bool is_limit_pinned = false;

void* RunWithOwnTable(void* work) {
  if (close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_UNSHARE) == 0) {
    (*static_cast<const std::function<void()>*>(work))();
  }
  return nullptr;
}

}  // namespace

void RaiseDescriptorLimit(const JavaOptions& options) {
  if (is_limit_pinned || IsTurnedOff(options, "MaxFDLimit")) return;
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur == limit.rlim_max) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

void PinDescriptorLimit() { is_limit_pinned = true; }

bool IsDescriptorLimitPinned() { return is_limit_pinned; }

void WithSpareDescriptors(const std::function<void()>& work) {
  pthread_t thread{};
  void* argument = const_cast<std::function<void()>*>(&work);
  if (pthread_create(&thread, nullptr, RunWithOwnTable, argument) == 0)
    pthread_join(thread, nullptr);
}

}  // namespace morula
