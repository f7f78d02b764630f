#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ccs/explore.hpp"
#include "ccs/run.hpp"

namespace ccs {

struct CheckResult {
  Verdict verdict = Verdict::unknown;
  Limit limit = Limit::none;
  /// A shortest run that shows the verdict, where one run can.
  std::optional<std::vector<std::string>> trace{};
  /// The full system was too large to find the run in. The trace, if there is one, has only its visible
  /// actions.
  bool trace_skips_silent_steps = false;
  /// Actions that the formula names and no transition has.
  std::vector<std::string> unused_actions{};
  std::size_t states = 0;
  /// What the prefixes along the run remark: in a program, which `?` went which way and what was demanded.
  std::vector<std::string> remarks{};
  /// What was explored, and how to draw it with the run highlighted.
  std::optional<Lts> lts{};
  Drawing drawing{};
  /// Where only an endless run shows a "no": the cycle that follows `trace`.
  std::vector<std::string> cycle{};
  /// For a false formula: which part fails, and where.
  std::string reason{};
  /// With `Options::explain`: the trace and the cycle, with every silent step. If they were found in a large
  /// network whose parts had been minimised, there is none, or for a deadlock a longer one.
  std::optional<Run> run{};
  /// One sentence for each of `unused_actions`.
  std::vector<std::string> warnings{};
};

/// Evaluates a formula of the modal mu-calculus in the initial state. Throws `Error` for a bad formula.
CheckResult check_formula(const Target& target, std::string_view formula, const Options& options = {});

/// Whether every reachable state has a transition.
CheckResult check_deadlock_free(const Target& target, const Options& options = {});

/// Whether no reachable state lies on a cycle of silent steps.
CheckResult check_divergence_free(const Target& target, const Options& options = {});

}  // namespace ccs
