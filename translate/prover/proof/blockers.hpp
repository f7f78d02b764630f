// What keeps a simplified goal from being evaluated further, and so what it is worth splitting on.
#pragma once

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::search {

using namespace checker;

struct Blocker {
  enum class Kind : std::uint8_t {
    test,       ///< deciding it lets a call go on, and loses nothing
    structure,  ///< a variable, whose cases start an induction
    entry,      ///< the first test of a recursive call, which starts an induction on an integer
    endless,    ///< a call that unfolds without any test
    result      ///< a test with recursive calls in it, which a hypothesis might decide instead
  };

  Kind kind;
  Step step;  ///< that removes it
  int votes = 0;
  bool is_midway = false;  ///< it stops a call that has matched part of a pattern
};

/// The most promising first.
std::vector<Blocker> blockers_of(Logic& logic, const Sequent& sequent);

}  // namespace ccs::prover::search
