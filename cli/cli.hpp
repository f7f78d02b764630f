#pragma once

#include <atomic>
#include <iosfwd>
#include <string>
#include <vector>

namespace ccs::explorer {
class Ranks;
}

namespace ccs::cli {

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  bool shows_progress = false;
  const std::atomic<bool>* interrupt = nullptr;
  /// The command has the process to itself, so it may end it to keep to a limit.
  bool owns_process = false;
  /// `in` and `out` are a terminal.
  bool is_interactive = false;
  /// If the command runs on the first of several ranks.
  struct {
    explorer::Ranks* ranks = nullptr;
    unsigned ranks_on_machine = 1;
    unsigned cores = 0;
  } cluster{};
};

enum ExitStatus : int { yes_or_done = 0, no = 1, bad_input = 2, unknown = 3 };

/// Runs one `ccs` command. `words` does not have the program's name.
int run(std::vector<std::string> words, const Console& console);

}  // namespace ccs::cli
