#pragma once

#include <functional>

#include "ccs/program.hpp"
#include "ccs/run_outcomes.hpp"
#include "translate/pictures/diagram.hpp"

namespace ccs::translate::graph {

struct StepCounts {
  std::size_t rewrites = 0;
  std::size_t pull_tabs = 0;
  std::size_t selections = 0;  ///< a fingerprint took one side of a choice
  std::size_t forks = 0;       ///< a choice reached the root, and one alternative became two
};

/// The graph of one alternative after a step.
struct ShownStep {
  std::string text;
  Diagram picture;
};

struct Watch {
  std::function<void(const std::string&)> on_result{};
  /// `on_step` gets the starting graph, and then this many steps.
  std::size_t steps = 0;
  std::function<void(const ShownStep&)> on_step{};
};

struct Findings {
  Outcomes outcomes;
  StepCounts steps;
};

/// Every outcome, by term-graph rewriting.
Findings find_outcomes(const Program& program, const Limits& limits, const Watch& watch = {});

}  // namespace ccs::translate::graph
