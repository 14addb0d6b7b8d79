#include "zygote/client/client.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>

#include <cerrno>
#include <initializer_list>

#include "zygote/client/launch_message.h"
#include "zygote/client/raw_syscall.h"
#include "zygote/client/socket_address.h"
#include "zygote/client/socket_choice.h"
#include "zygote/client/spawn_option_names.h"
#include "zygote/client/stand_in.h"

namespace morula {
namespace {

constexpr std::string_view kUsage =
    "Runs a Java program in a child of a zygote. JAVA_ARGS is what follows `java`.\n"
    "Usage: morula-launch [OPTIONS] JAVA_ARGS\n\n"
    "Options:\n"
    "  --socket PATH               This zygote; by default the right one is found or started\n"
    "  --secondary-socket PATH     The one to try next; by default PATH_secondary\n"
    "  --abi NAME                  The ABI that the zygote must have\n"
    "  --explain                   Run nothing; say whether the program would run cold, and why\n"
    "  --nice-name=NAME            The process's name\n"
    "  --rlimit=RESOURCE,SOFT,HARD  A limit, by number; -1 is none\n"
    "  --invoke-with COMMAND       Run a fresh process under this wrapper\n"
    "  --setuid=N                  With a privileged zygote, the user\n"
    "  --setgid=N                  The group\n"
    "  --setgroups=N,...           The other groups\n"
    "  --capabilities=MASK[,MASK]  The permitted and effective capabilities\n\n"
    "Example:\n"
    "  morula-launch -cp app.jar com.example.Main input.txt\n";

void Report(std::initializer_list<std::string_view> parts) {
  PathText line;
  line << "morula-launch: ";
  for (const std::string_view part : parts) line << part;
  line << "\n";
  Syscall(SYS_write, 2, line.c_str(), line.view().size());
}

[[noreturn]] void Quit(int status, std::initializer_list<std::string_view> parts) {
  Report(parts);
  RawExit(status);
}

[[noreturn]] void Explain(std::string_view verdict, std::string_view reason, int status) {
  PathText line;
  line << verdict << reason << "\n";
  Syscall(SYS_write, 1, line.c_str(), line.view().size());
  RawExit(status);
}

std::string_view DescribeConnectError(int error) {
  switch (error) {
    case ENOENT:
      return "no such socket";
    case ECONNREFUSED:
      return "nothing is listening";
    case EACCES:
      return "permission denied";
    case EPERM:
      return "the socket belongs to another user";
    default:
      return "cannot connect";
  }
}

enum class Learning : bool { kOff, kOn };

class Client {
 public:
  Client(std::span<char*> words, char** environment) : environment_(environment) {
    if (words.empty() || (words.size() == 1 && words[0] == std::string_view("--help"))) {
      Syscall(SYS_write, words.empty() ? 2 : 1, kUsage.data(), kUsage.size());
      RawExit(words.empty() ? 2 : 0);
    }
    TakeOwnOptions(words);
    size_t count = 0;
    while (count < words.size() && SpecializationWords(words[count]) != 0) {
      count += SpecializationWords(words[count]);
    }
    if (count > words.size()) Quit(2, {words.back(), " needs a value"});
    options_ = words.first(count);
    java_arguments_ = words.subspan(count);
    TakeOwnOptions(java_arguments_);
  }

  [[noreturn]] void Run() {
    if (!message_.Gather(environment_)) RunCold("a child cannot take this process's place");
    const ProgramKey key = KeyOfProgram(java_arguments_, environment_, message_.directory());
    if (!key.repeatable) RunCold("an argument file is not a regular file");
    if (socket_) UseGivenSocket();

    PathText path;
    ChooseSocket(key.hash, message_.context(), environment_, path);
    // A second try follows a child that died before it could start the program.
    for (int tries = 0; tries < 2 && refusal_ == Refusal{}; ++tries) {
      if (const int error = TryLaunch(path.c_str()); error != 0) {
        if (error != EAGAIN && kind_ == RequestKind::kLaunch) StartZygoteBehind(path);
        RunCold("no zygote is ready", Learning::kOn);
      }
    }
    RunColdAfterRefusal();
  }

 private:
  void TakeOwnOptions(std::span<char*>& words) {
    while (!words.empty() && TakeOwnOption(words)) {
    }
  }

  bool TakeOwnOption(std::span<char*>& words) {
    std::string_view value = words[0];
    const std::string_view name = TakePiece(value, '=');
    if (name == "--explain") {
      kind_ = RequestKind::kCheck;
      words = words.subspan(1);
      return true;
    }
    const char** option = nullptr;
    if (name == "--socket") option = &socket_;
    if (name == "--secondary-socket") option = &secondary_socket_;
    if (name == "--abi") option = &abi_;
    if (!option) return false;
    const bool separate = words[0][name.size()] == 0;
    if (separate && words.size() < 2) Quit(2, {name, " needs a value"});
    *option = separate ? words[1] : value.data();
    words = words.subspan(separate ? 2 : 1);
    return true;
  }

  // Returns only if the program has not run: with the errno value if there was no connection.
  int TryLaunch(const char* path) {
    refusal_ = {};
    const int connection = ConnectToPath(path);
    if (connection < 0) return -connection;
    if (!IsPeerTrusted(connection)) {
      Syscall(SYS_close, connection);
      return EPERM;
    }
    SetSignalMask(kAllSignals);
    // A zygote that hangs up early has left its reason.
    message_.Send(connection, kind_, abi_, options_, java_arguments_);
    refusal_ = StandInForProgram(connection, message_.descriptors(), message_.context());
    Syscall(SYS_close, connection);
    SetSignalMask(message_.context().blocked_signals);
    return 0;
  }

  [[noreturn]] void UseGivenSocket() {
    const int error = TryLaunch(socket_);
    if (error != 0 || refusal_ == Refusal::kAbi) {
      PathText beside;
      beside << socket_ << "_secondary";
      const bool reached = TryLaunch(secondary_socket_ ? secondary_socket_ : beside.c_str()) == 0;
      if (!reached && error != 0 && error != EAGAIN) {
        Quit(1, {"no zygote at ", socket_, ": ", DescribeConnectError(error)});
      }
      if (reached ? refusal_ == Refusal::kAbi : error == 0) {
        Quit(1, {"no zygote at ", socket_, " or its secondary socket supports the ABI ", abi_});
      }
    }
    if (refusal_ == Refusal::kNotAdmitted) {
      Quit(1, {"the zygote at ", socket_, " does not admit this user"});
    }
    RunColdAfterRefusal();
  }

  // The arguments of `java` come last. It returns if the file cannot be executed.
  void ExecMorula(std::initializer_list<const char*> first,
                  std::span<char* const> options = {}) const {
    PathText morula;
    FindMorula(morula);
    const size_t bytes =
        (first.size() + options.size() + java_arguments_.size() + 2) * sizeof(char*);
    const long memory =
        Syscall(SYS_mmap, nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
    if (memory > 0) {
      auto* next = reinterpret_cast<const char**>(memory);
      *next++ = morula.c_str();
      for (const char* word : first) *next++ = word;
      for (const char* word : options) *next++ = word;
      for (const char* word : java_arguments_) *next++ = word;
      Syscall(SYS_execve, morula.c_str(), memory, environment_);
    }
    Report({"cannot run ", morula.view()});
  }

  [[noreturn]] void RunCold(std::string_view reason, Learning learning = Learning::kOff) const {
    if (kind_ == RequestKind::kCheck) Explain("would run cold: ", reason, 1);
    if (FindVariable(environment_, "MORULA_EXPLAIN")) Report({"running cold: ", reason});
    if (learning == Learning::kOn) {
      ExecMorula({"zygote", "cold", "--learn"}, options_);
    } else if (!options_.empty()) {
      ExecMorula({"zygote", "cold"}, options_);
    } else {
      ExecMorula({"run"});
    }
    RawExit(1);
  }

  [[noreturn]] void RunColdAfterRefusal() const {
    if (refusal_ == Refusal::kOnlyChecked) Explain("would run in a zygote's child", "", 0);
    RunCold(DescribeRefusal(refusal_),
            refusal_ == Refusal::kUnseenProgram && !socket_ ? Learning::kOn : Learning::kOff);
  }

  // The zygote itself decides who wins a race; the look at its lock only saves needless tries.
  void StartZygoteBehind(const PathText& socket) const {
    PathText folder;
    FindRuntimeFolder(environment_, folder);
    if (!EnsurePrivateFolder(folder.c_str())) return;
    PathText lock_path;
    lock_path << socket.view() << ".lock";
    const long lock = Syscall(SYS_open, lock_path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool held = Syscall(SYS_flock, lock, LOCK_SH | LOCK_NB) == -EWOULDBLOCK;
    Syscall(SYS_close, lock);
    if (held) return;

    // Twice, so that the program does not find a child that it never started.
    if (const long helper = Syscall(SYS_fork); helper != 0) {
      if (helper > 0) Syscall(SYS_wait4, helper, nullptr, 0, nullptr);
      return;
    }
    Syscall(SYS_setsid);
    for (const int32_t fd : message_.descriptors()) Syscall(SYS_close, fd);
    for (int fd = 0; fd <= 2; ++fd) Syscall(SYS_open, "/dev/null", O_RDWR);
    if (Syscall(SYS_fork) == 0) {
      ExecMorula({"zygote", "serve", "--automatic", "--socket", socket.c_str(), "--"});
    }
    RawExit(0);
  }

  char** environment_;
  const char* socket_ = nullptr;
  const char* secondary_socket_ = nullptr;
  const char* abi_ = kHostAbi.data();
  std::span<char*> options_;
  std::span<char*> java_arguments_;
  RequestKind kind_ = RequestKind::kLaunch;
  Refusal refusal_{};
  LaunchMessage message_;
};

}  // namespace

void RunClient(std::span<char*> arguments, char** environment) {
  Client(arguments.subspan(arguments.empty() ? 0 : 1), environment).Run();
}

}  // namespace morula
