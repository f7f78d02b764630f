#pragma once

#include "ccs/limits.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {

struct Evaluation {
  /// `unknown` only if it depends on a state that is not explored.
  Verdict verdict;
  /// The winner's shortest run to where the loser is stuck or, failing that, first has a choice.
  Path run{};
};

/// In the initial state, as a parity game on just the pairs of a subformula and a state that it leads to.
Evaluation evaluate(const Formula& formula, const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
