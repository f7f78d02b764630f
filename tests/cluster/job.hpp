// Runs the real programs, and reaches their processes while they run.
#pragma once

#include <optional>

#include "ccs/support/child_process.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {

struct Launcher {
  enum class Transport : std::uint8_t { none, shared_memory, delayed_tcp };

  Transport transport = Transport::none;
  unsigned ranks = 1;
  /// Between the signals with which mpirun ends a job. Every status other than 0 takes that much longer.
  unsigned grace_seconds = 0;
  /// After which a rank is taken for lost. With this much, none is.
  unsigned silence_seconds = 600;
};

inline constexpr Launcher plain_ccs{};
inline Launcher on_ranks(unsigned ranks) { return {Launcher::Transport::shared_memory, ranks}; }
/// One rank on each host of network/hosts.sh. Only the first sees the working directory's files.
inline Launcher on_hosts(unsigned hosts) { return {Launcher::Transport::delayed_tcp, hosts}; }

std::string name_of(const Launcher& launcher);

/// Empty if `on_hosts` can work here.
std::string why_hosts_cannot_be_made();

/// A command that runs in the working directory, and adds no file of its own there. One may live at a time.
class Job {
 public:
  /// A shell reads `line`, so it may have quotes and `<`.
  Job(const Launcher& launcher, const std::string& line);
  /// Kills whatever is left of it.
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Throws if the job ends first, or seems to hang.
  void wait_until(const std::function<bool()>& condition);
  /// Until that much is resident in every rank.
  void wait_until_all_hold(std::size_t bytes);
  /// Throws if it seems to hang, or if one of its processes outlives it.
  Output finish();

  void signal_rank(unsigned rank, int signal);
  void signal_mpirun(int signal);
  std::size_t resident_bytes_of(unsigned rank);
  /// Of the regular files in the working directory that the first rank is writing, with or without a name.
  std::size_t bytes_being_written();
  /// What each host has sent, once a job `on_hosts` has finished.
  [[nodiscard]] std::vector<std::size_t> bytes_on_wires() const;

 private:
  pid_t process_of(unsigned rank);
  [[noreturn]] void fail(const std::string& why) const;

  Launcher launcher_;
  std::string line_;
  std::filesystem::path scratch_;
  std::vector<pid_t> ranks_;
  std::optional<ChildProcess> child_;
};

inline Output run_job(const Launcher& launcher, const std::string& line) {
  return Job(launcher, line).finish();
}

struct RankStatistics {
  std::size_t bytes_sent;
  std::size_t most_resident;
};

/// What `--statistics` printed.
std::vector<RankStatistics> statistics_in(const Output& output);

/// Every file below the working directory, in order.
Texts files_here();

}  // namespace ccs::test
