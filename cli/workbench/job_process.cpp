#include "cli/workbench/job_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <memory>

#include "ccs/error.hpp"

namespace ccs::cli::workbench {
namespace {

/// The names of a job's own files never start with a dot.
constexpr const char* request_file = ".request";

Error cannot_start(int code) { return Error("cannot start a job: " + std::generic_category().message(code)); }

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
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> input(
      std::fopen((folder_ / request_file).c_str(), "re"), std::fclose);
  std::array<int, 2> ends{};
  if (!input || pipe2(ends.data(), O_CLOEXEC) != 0) throw cannot_start(errno);
  output_ = ends[0];
  const std::shared_ptr<void> closer(nullptr, [&](void*) { close(ends[1]); });
  try {
    process_.emplace(ChildProcess::Launch{"/proc/self/exe",
                                          words,
                                          {fmt::format("{}=1", job_variable)},
                                          folder_,
                                          {fileno(input.get()), ends[1], ChildProcess::inherited}});
  } catch (const std::system_error& problem) {
    throw cannot_start(problem.code().value());
  }
}

std::optional<std::string> JobProcess::read(std::chrono::milliseconds longest_wait) {
  if (!process_) return std::nullopt;
  pollfd watched{output_, POLLIN, 0};
  if (poll(&watched, 1, static_cast<int>(longest_wait.count())) <= 0) return "";
  std::string text(std::size_t{1} << 16U, '\0');
  const ssize_t size = ::read(output_, text.data(), text.size());
  if (size < 0 && errno == EINTR) return "";
  if (size > 0) return text.substr(0, static_cast<std::size_t>(size));
  const std::optional<ChildProcess::Ending> ending = process_->wait(longest_wait);
  if (!ending) return "";
  process_.reset();
  if (ending->is_success()) return std::nullopt;
  // The line break ends whatever the job was in the middle of.
  return fmt::format(
      "\n{{\"answer\":null,\"messages\":\"error: the job ended without an answer ({} {})\"}}\n",
      ending->by_signal ? "signal" : "exit status", ending->number);
}

void JobProcess::ask_to_stop() const { const std::ofstream mark(folder_ / stop_file); }

void JobProcess::clean_up() {
  process_.reset();
  if (output_ >= 0) close(output_);
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

}  // namespace ccs::cli::workbench
