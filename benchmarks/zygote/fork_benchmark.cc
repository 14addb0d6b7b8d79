// From a request to the first line that the program's main method prints.
#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "zygote/client/socket_address.h"
#include "zygote/control.h"
#include "zygote/os/descriptors.h"

namespace morula {
namespace {

using namespace std::chrono_literals;

// Lets the last child exit and the pool fill.
constexpr auto kRest = 30ms;
constexpr int kLaunches = 100;

// A zygote that has preloaded Hello. It and its launches print to one pipe.
class HelloZygote {
 public:
  HelloZygote() {
    if (mkdtemp(folder_.data()) == nullptr) std::abort();
    AwaitProcess(Start({MORULA_PATH, "compile", HELLO_SOURCE, "-o", dex()}));
    pid_ = Start({MORULA_PATH, "zygote", "serve", "--socket", socket(), "-cp", dex()});
    while (!QueryZygote(socket())) {
      if (waitpid(pid_, nullptr, WNOHANG) != 0) std::abort();
      std::this_thread::sleep_for(kRest);
    }
  }
  ~HelloZygote() {
    kill(pid_, SIGTERM);
    AwaitProcess(pid_);
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  HelloZygote(const HelloZygote&) = delete;
  HelloZygote& operator=(const HelloZygote&) = delete;

  std::string socket() const { return folder_ + "/socket"; }
  std::string dex() const { return folder_ + "/hello.dex"; }

  pid_t Start(const Words& command) const {
    const pid_t pid = fork();
    if (pid != 0) return pid;
    dup2(output_.writer.get(), STDOUT_FILENO);
    Execute(command);
  }

  // Times `request` and the wait for the line.
  void Measure(benchmark::State& state, const std::function<void()>& request) const {
    while (state.KeepRunning()) {
      std::this_thread::sleep_for(kRest);
      const Clock::time_point start = Clock::now();
      request();
      char line[16] = {};
      const bool is_right = read(output_.reader.get(), line, sizeof line - 1) > 0 &&
                            line == std::string_view("hello\n");
      state.SetIterationTime(std::chrono::duration<double>(Clock::now() - start).count());
      if (!is_right) state.SkipWithError("the program did not print its line");
    }
  }

 private:
  std::string folder_ = std::filesystem::temp_directory_path() / "morula-fork-XXXXXX";
  Pipe output_;
  pid_t pid_ = 0;
};

// Android's spawn request, which the zygote forks for.
void ForkToMain(benchmark::State& state) {
  const HelloZygote zygote;
  const UniqueFd connection(ConnectToPath(zygote.socket().c_str()));
  zygote.Measure(state, [&] { WriteAll(connection.get(), "2\n--runtime-args\nHello\n"); });
}
BENCHMARK(ForkToMain)->UseManualTime()->Iterations(kLaunches)->Unit(benchmark::kMicrosecond);

// Starting morula-launch, whose request a pooled child takes.
void LaunchToMain(benchmark::State& state) {
  const HelloZygote zygote;
  const Words command{MORULA_PATH "-launch", "--socket", zygote.socket(), "-cp",
                      zygote.dex(),          "Hello"};
  std::vector<pid_t> clients;
  zygote.Measure(state, [&] { clients.push_back(zygote.Start(command)); });
  for (const pid_t client : clients) AwaitProcess(client);
}
BENCHMARK(LaunchToMain)->UseManualTime()->Iterations(kLaunches)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace morula

BENCHMARK_MAIN();
