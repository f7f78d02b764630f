#include "ccs/support/child_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <system_error>
#include <thread>

namespace ccs {
namespace {

/// What to kill. A child that finds no room here still dies with its parent, though its offspring may not.
std::array<std::atomic<pid_t>, 64> running{};

void replace_running(pid_t old, pid_t by) {
  for (std::atomic<pid_t>& slot : running) {
    if (pid_t expected = old; slot.compare_exchange_strong(expected, by)) return;
  }
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// In the child, which still shares its parent's memory. Returns only if it fails.
void become(const ChildProcess::Launch& launch, char* const* words, char* const* environment, pid_t parent) {
  for (int signal = 1; signal < NSIG; ++signal) {
    if (std::signal(signal, SIG_DFL) == SIG_IGN && signal == SIGHUP)
      static_cast<void>(std::signal(signal, SIG_IGN));
  }
  // In a session of its own, Ctrl-C reaches only the parent, which then decides.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent || setsid() < 0) return;
  for (int stream = 0; stream < 3; ++stream) {
    const int wanted = launch.streams[stream];
    if (wanted != ChildProcess::inherited &&
        dup2(wanted == ChildProcess::discarded ? open("/dev/null", O_RDWR) : wanted, stream) < 0)
      return;
  }
  closefrom(STDERR_FILENO + 1);
  if (!launch.folder.empty() && chdir(launch.folder.c_str()) != 0) return;
  sigset_t nothing;
  sigemptyset(&nothing);
  sigprocmask(SIG_SETMASK, &nothing, nullptr);
  execvpe(launch.program.c_str(), words, environment);
}

/// `posix_spawn` cannot tie a child's life to its parent's, and `fork` would copy the tables of a huge heap.
[[gnu::noinline]] pid_t start(const ChildProcess::Launch& launch, char* const* words,
                              char* const* environment, volatile int& failure) {
  const pid_t parent = getpid();
  const pid_t process = vfork();
  if (process == 0) become(launch, words, environment, parent);
  if (process <= 0) failure = errno;
  if (process == 0) _exit(EXIT_FAILURE);
  return process;
}

}  // namespace

ChildProcess::ChildProcess(Launch launch) {
  for (char** entry = environ; *entry != nullptr; ++entry) launch.more_environment.emplace_back(*entry);
  const std::vector<char*> words = pointers_to(launch.words);
  const std::vector<char*> environment = pointers_to(launch.more_environment);
  // No handler of the parent's may run in the child.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  volatile int failure = 0;
  process_ = start(launch, words.data(), environment.data(), failure);
  killed_ = launch.spares_offspring ? process_ : -process_;
  if (failure == 0) replace_running(0, killed_);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (failure == 0) return;
  if (process_ > 0) waitpid(process_, nullptr, 0);
  throw std::system_error(failure, std::generic_category());
}

ChildProcess::~ChildProcess() {
  if (!ending_) finish();
}

std::optional<ChildProcess::Ending> ChildProcess::wait(std::chrono::milliseconds longest_wait) {
  constexpr std::chrono::milliseconds pause{2};
  for (const auto deadline = std::chrono::steady_clock::now() + longest_wait; !ending_;) {
    // It is not reaped yet, so that its number cannot pass to another process before its group is killed.
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(process_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        info.si_pid != 0) {
      finish();
    } else if (std::chrono::steady_clock::now() >= deadline) {
      break;
    } else {
      std::this_thread::sleep_for(pause);
    }
  }
  return ending_;
}

void ChildProcess::finish() {
  kill(killed_, SIGKILL);
  replace_running(killed_, 0);
  int status = 0;
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
  }
  ending_ = WIFSIGNALED(status) ? Ending{true, WTERMSIG(status)} : Ending{false, WEXITSTATUS(status)};
}

void kill_child_processes() {
  for (const std::atomic<pid_t>& slot : running) {
    if (const pid_t target = slot; target != 0) kill(target, SIGKILL);
  }
}

}  // namespace ccs
