// A block is stable if its bottom states, those with no inert step, all have one signature, and no other
// state of it can do more (Groote and Vaandrager, "An efficient algorithm for branching bisimulation and
// stuttering equivalence"). A partition whose blocks are all stable is a bisimulation.
#pragma once

#include <vector>

#include "ccs/limits.hpp"
#include "explorer/refinement/refinable.hpp"

namespace ccs::explorer {

/// Each block with the transitions of one of its bottom states: the quotient, if every block is stable.
Lts stable_quotient(const Refinable& system, const Partition& partition);

class Stability {
 public:
  Stability(const Refinable& system, const Partition& partition);

  /// Whether a sample of the states shows more than a few to be in unstable blocks.
  [[nodiscard]] bool is_far_off() const;
  [[nodiscard]] std::vector<bool> unstable_blocks(const Limits& limits) const;
  [[nodiscard]] const Lts& quotient() const { return signatures_; }

 private:
  [[nodiscard]] bool is_flaw(StateId state, std::vector<Transition>& row) const;

  const Refinable& system_;
  const Partition& partition_;
  Lts signatures_;
};

}  // namespace ccs::explorer
