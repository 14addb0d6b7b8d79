// Work for the compile thread, hottest first, and that thread. It is no Java thread: it touches no
// object that could die, so it never holds up a safepoint.
#pragma once

#include <pthread.h>

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "classlinker/method.h"

namespace morula {

// A method, or one of its loops.
struct CompileKey {
  Method* method;
  std::optional<uint32_t> osr_pc;

  auto operator<=>(const CompileKey&) const = default;
};

class CompileQueue {
 public:
  explicit CompileQueue(std::function<void(const CompileKey&)> compile)
      : compile_(std::move(compile)) {}
  ~CompileQueue() { Stop(); }

  // Queues it or, if it is waiting already, moves it forward. The first call starts the thread.
  // False if there can be no thread.
  bool Add(const CompileKey& key, uint32_t heat);
  // Returns once it is neither waiting nor being compiled.
  void Await(const CompileKey& key);
  // Finishes the work in hand and ends the thread. The next Add starts another.
  void Stop();

 private:
  struct Item {
    CompileKey key;
    uint64_t heat;
  };

  bool StartThread();
  void Work();
  CompileKey TakeHottest();

  std::function<void(const CompileKey&)> compile_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Item> waiting_;
  std::optional<CompileKey> current_;
  std::optional<pthread_t> thread_;
  bool stopping_ = false;
};

}  // namespace morula
