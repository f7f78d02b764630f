#pragma once

#include "ccs/limits.hpp"
#include "explorer/refinement/refinable.hpp"

namespace ccs::explorer {

struct Refinement {
  Partition partition;
  std::size_t work = 0;     ///< transitions looked at; tests bound it
  bool is_finished = true;  ///< if not, the partition is only on its way
};

/// The bisimilarity. Preconditions: `start` separates no bisimilar states, and its other blocks are stable.
Refinement refine_by_signatures(const Refinable& system, Partition start,
                                const std::vector<bool>& is_unstable, const Limits& limits,
                                std::size_t most_work = Limits::unlimited);

}  // namespace ccs::explorer
