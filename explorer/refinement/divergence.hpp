// Which states can run silently for ever.
#pragma once

#include <vector>

#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// In a system that is only partly explored, a state may be known to do neither.
struct Divergence {
  explicit Divergence(const Lts& lts);

  std::vector<bool> diverges;
  std::vector<bool> converges;
};

/// The complete system with a loop on each state that can diverge. The loops have a new label, the last.
Lts with_divergence_marked(const Lts& lts);

/// Makes those loops silent.
Lts with_marks_made_silent(const Lts& marked);

}  // namespace ccs::explorer
