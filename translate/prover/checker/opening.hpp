#pragma once

#include "translate/prover/checker/check.hpp"
#include "translate/prover/checker/lockstep.hpp"

namespace ccs::prover::checker {

/// A law as the goal that a proof starts from. Variable `n` is parameter `n`.
struct Opening {
  /// Throws `Refusal` if the rules do not cover the law.
  static Opening of(Logic& logic, const Goal& goal);

  Duel duel;
  Sight sight;
  bool is_extensional = false;
  bool computes = false;  ///< it has arithmetic that could overflow
};

}  // namespace ccs::prover::checker
