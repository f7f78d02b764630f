// The one way to start another program. A child never outlives this process, however that ends.
#pragma once

#include <sys/types.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ccs {

class ChildProcess {
 public:
  static constexpr int inherited = -1;
  static constexpr int discarded = -2;

  struct Launch {
    std::string program;             ///< looked for on the PATH, unless it has a slash
    std::vector<std::string> words;  ///< with the name that it goes by first
    std::vector<std::string> more_environment{};
    std::filesystem::path folder{};
    /// Descriptors for its input, output and errors. It gets no others.
    std::array<int, 3> streams{discarded, discarded, inherited};
    /// What it starts in turn is left running, as a browser must be.
    bool spares_offspring = false;
  };

  /// Throws `std::system_error` if it cannot be started. The calling thread must live as long as the child.
  explicit ChildProcess(Launch launch);
  /// Kills it, if it still runs.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  struct Ending {
    bool by_signal;
    int number;  ///< the signal, or the exit status

    [[nodiscard]] bool is_success() const { return !by_signal && number == 0; }
  };

  /// Nothing if it still runs after that long.
  std::optional<Ending> wait(std::chrono::milliseconds longest_wait);

 private:
  void finish();

  pid_t process_ = 0;
  pid_t killed_ = 0;  ///< the process, or minus its group
  std::optional<Ending> ending_;
};

/// Kills every child with its offspring, for a process that is about to end without unwinding. Safe in a
/// signal handler.
void kill_child_processes();

}  // namespace ccs
