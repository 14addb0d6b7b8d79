#include "runtime/jit/compile_queue.h"

#include <algorithm>
#include <csignal>

namespace morula {
namespace {

// LLVM recurses over long chains of blocks and values.
constexpr size_t kStackBytes = size_t{64} << 20;

}  // namespace

bool CompileQueue::Add(const CompileKey& key, uint32_t heat) {
  const std::lock_guard lock(mutex_);
  if (!thread_ && !StartThread()) return false;
  if (current_ == key) return true;
  if (const auto item = std::ranges::find(waiting_, key, &Item::key); item != waiting_.end()) {
    item->heat += heat;
  } else {
    waiting_.push_back({key, heat});
    changed_.notify_all();
  }
  return true;
}

void CompileQueue::Await(const CompileKey& key) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] {
    return current_ != key && std::ranges::find(waiting_, key, &Item::key) == waiting_.end();
  });
}

void CompileQueue::Stop() {
  std::unique_lock lock(mutex_);
  if (!thread_) return;
  stopping_ = true;
  changed_.notify_all();
  const pthread_t thread = *thread_;
  lock.unlock();
  pthread_join(thread, nullptr);
  lock.lock();
  thread_.reset();
  stopping_ = false;
}

bool CompileQueue::StartThread() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  // The program's signals are for its own threads.
  sigset_t all;
  sigfillset(&all);
  pthread_attr_setsigmask_np(&attributes, &all);
  const auto run = [](void* queue) -> void* {
    pthread_setname_np(pthread_self(), "morula-jit");
    static_cast<CompileQueue*>(queue)->Work();
    return nullptr;
  };
  pthread_t thread;
  if (pthread_create(&thread, &attributes, run, this) == 0) thread_ = thread;
  pthread_attr_destroy(&attributes);
  return thread_.has_value();
}

void CompileQueue::Work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return stopping_ || !waiting_.empty(); });
    if (stopping_) return;
    const CompileKey key = TakeHottest();
    current_ = key;
    lock.unlock();
    compile_(key);
    lock.lock();
    current_.reset();
    changed_.notify_all();
  }
}

CompileKey CompileQueue::TakeHottest() {
  const auto hottest = std::ranges::max_element(waiting_, {}, &Item::heat);
  const CompileKey key = hottest->key;
  waiting_.erase(hottest);
  // What was hot a while ago counts for less than what is hot now.
  for (Item& item : waiting_) item.heat -= item.heat / 8;
  return key;
}

}  // namespace morula
