#pragma once

#include "ccs/limits.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {

struct Evaluation {
  /// `unknown` only if it depends on a state that is not explored.
  Verdict verdict;
  /// The run of the play that shows the verdict, and the cycle that it then goes round, if it is endless.
  Path run{};
  Path cycle{};
  std::string reason{};  ///< for a "no"
};

/// In the initial state.
Evaluation evaluate(const Formula& formula, const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
