#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "cli/cli.hpp"

namespace ccs::cli {

class Session;

/// The command line, as it was typed.
struct Arguments {
  int (*command)(Session&) = nullptr;
  std::array<std::string, 3> operands;

  bool json = false;
  bool no_reduce = false;
  unsigned threads = 0;
  std::optional<std::size_t> max_states;
  std::optional<std::size_t> max_memory;
  std::optional<double> timeout;
  std::string ints;
  std::vector<std::string> constants;  ///< each is NAME=VALUE
  bool timed = false;
  bool untimed = false;
  std::vector<std::string> silent_labels;
  std::vector<std::string> hidden;
  std::vector<std::string> import_folders;
  std::vector<std::string> program_arguments;
  std::string checkpoint;
  double checkpoint_interval = 600;
  std::optional<std::size_t> distribute_from;
  bool statistics = false;

  std::string scheme = "ports";
  std::string dialect;
  std::string engine = "ccs";
  std::optional<std::size_t> steps;
  std::string relation;
  std::string minimize;
  std::string output;
  std::string written_tau = "tau";
  std::string witness;
  std::optional<std::string> replay;
  std::vector<std::string> rules;
  std::vector<std::string> laws;
  std::string inputs;
  std::string method;
  unsigned depth = 1;
  std::optional<unsigned> port;
  bool no_open = false;
  bool reduce = false;
  bool spectrum = false;
  bool chart = false;
  bool deadlock_free = false;
  bool divergence_free = false;
  bool list = false;
  bool definitions = false;
  bool safe = false;
  bool outlines_proofs = false;  ///< the workbench asks for that
};

/// Returns an exit status if there is no command to run: after `--help`, or a mistake.
std::optional<int> parse_arguments(std::vector<std::string> words, const Console& console,
                                   Arguments& arguments);

}  // namespace ccs::cli
