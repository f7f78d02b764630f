#include "cli/workbench/job_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <utility>

#include "ccs/error.hpp"

namespace ccs::cli::workbench {
namespace {

/// The names of a job's own files never start with a dot.
constexpr const char* request_file = ".request";

Error cannot_start(int code) { return Error("cannot start a job: " + std::generic_category().message(code)); }

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

int wait_for(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace

JobProcess::JobProcess(const std::string& request, const std::vector<std::string>& flags) {
  try {
    start(request, flags);
  } catch (...) {
    clean_up();
    throw;
  }
}

void JobProcess::start(const std::string& request, const std::vector<std::string>& flags) {
  std::string folder = (std::filesystem::temp_directory_path() / "ccs-job-XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr) throw cannot_start(errno);
  folder_ = folder;
  if (!(std::ofstream(folder_ / request_file, std::ios::binary) << request << std::flush))
    throw cannot_start(errno);

  std::vector<std::string> words{"ccs", "serve"};
  words.insert(words.end(), flags.begin(), flags.end());
  std::vector<std::string> environment{fmt::format("{}=1", job_variable)};
  for (char** entry = environ; *entry != nullptr; ++entry) environment.emplace_back(*entry);

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw cannot_start(errno);
  output_ = ends[0];
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, request_file, O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  pid_t process = 0;
  const int code = posix_spawn(&process, "/proc/self/exe", &actions, nullptr, pointers_to(words).data(),
                               pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (code != 0) throw cannot_start(code);
  process_ = process;
}

std::optional<std::string> JobProcess::read(std::chrono::milliseconds patience) {
  if (process_ == 0) return std::nullopt;
  pollfd watched{output_, POLLIN, 0};
  if (poll(&watched, 1, static_cast<int>(patience.count())) <= 0) return "";
  std::string text(std::size_t{1} << 16U, '\0');
  const ssize_t size = ::read(output_, text.data(), text.size());
  if (size < 0 && errno == EINTR) return "";
  if (size > 0) return text.substr(0, static_cast<std::size_t>(size));
  const int status = wait_for(std::exchange(process_, 0));
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return std::nullopt;
  // The line break ends whatever the job was in the middle of.
  return fmt::format(
      "\n{{\"answer\":null,\"messages\":\"error: the job ended without an answer ({} {})\"}}\n",
      WIFEXITED(status) ? "exit status" : "signal",
      WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

void JobProcess::clean_up() {
  if (process_ != 0) {
    kill(process_, SIGKILL);
    wait_for(process_);
  }
  if (output_ >= 0) close(output_);
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

}  // namespace ccs::cli::workbench
