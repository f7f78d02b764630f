// A job runs in a process of its own, so that the server outlives its crash and can end it at any moment.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ccs/support/child_process.hpp"

namespace ccs::cli::workbench {

/// With this in its environment, `ccs serve` does the one job on its standard input.
inline constexpr const char* job_variable = "CCS_WORKBENCH_JOB";

/// When this appears in its folder, a job answers with what it has found. Unlike a signal, it cannot come too
/// early.
inline constexpr const char* stop_file = ".stop";

class JobProcess {
 public:
  /// Starts this binary again, in an empty folder. Throws `Error` if it cannot.
  JobProcess(const std::string& request, const std::vector<std::string>& flags);
  /// Ends the process and removes the folder.
  ~JobProcess() { clean_up(); }
  JobProcess(const JobProcess&) = delete;
  JobProcess& operator=(const JobProcess&) = delete;

  /// What the job has written since the last call, and nothing once it is over. If it crashes, the last line
  /// says so.
  std::optional<std::string> read(std::chrono::milliseconds longest_wait);
  /// Safe from any thread.
  void ask_to_stop() const;

 private:
  void start(const std::string& request, const std::vector<std::string>& flags);
  void clean_up();

  std::filesystem::path folder_;
  std::optional<ChildProcess> process_;
  int output_ = -1;
};

}  // namespace ccs::cli::workbench
