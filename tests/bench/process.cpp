#include "tests/bench/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <regex>
#include <sstream>

namespace ccs::bench {
namespace {

constexpr const char* output_file = "output.txt";

[[noreturn]] void become(Words command, unsigned most_seconds) {
  const int output = open(output_file, O_WRONLY | O_CREAT | O_TRUNC, 0600);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  alarm(most_seconds);
  execvp(arguments[0], arguments.data());
  _exit(EXIT_FAILURE);
}

}  // namespace

std::size_t Measurement::count(const std::string& pattern) const {
  std::smatch found;
  if (!std::regex_search(output, found, std::regex(pattern)))
    throw std::runtime_error(fmt::format("found no `{}` in:\n{}", pattern, output));
  return std::stoull(found[1]);
}

Measurement run(const Words& command, unsigned most_seconds, int worst_status) {
  // No run should pay for writing the last one's file back to the disk.
  for (const char* const result : {"ours.aut", "theirs.aut"}) {
    if (std::count(command.begin(), command.end(), result) > 0) std::filesystem::remove(result);
  }
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) become(command, most_seconds);
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0)
    throw std::runtime_error("cannot start " + command[0]);
  Measurement measured{std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
                       static_cast<double>(usage.ru_maxrss) * 1024 / 1e6,
                       WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM,
                       (std::ostringstream() << std::ifstream(output_file).rdbuf()).str()};
  if ((!WIFEXITED(status) || WEXITSTATUS(status) > worst_status) && !measured.timed_out)
    throw std::runtime_error(fmt::format("`{}` failed:\n{}", fmt::join(command, " "), measured.output));
  return measured;
}

Measurement measure(const Words& command, unsigned most_seconds, int worst_status) {
  std::vector<Measurement> runs{run(command, most_seconds, worst_status)};
  const std::size_t wanted = runs[0].seconds < 2 ? 5 : runs[0].seconds < 10 ? 3 : 1;
  while (runs.size() < wanted) runs.push_back(run(command, most_seconds, worst_status));
  std::sort(runs.begin(), runs.end(),
            [](const auto& left, const auto& right) { return left.seconds < right.seconds; });
  return runs[wanted / 2];
}

bool is_on_path(const std::string& program) {
  return !run({"sh", "-c", "command -v \"$0\" || true", program}).output.empty();
}

}  // namespace ccs::bench
