#pragma once

#include "explorer/refinement/signature_refinement.hpp"

namespace ccs::explorer {

/// The bisimilarity, for systems on which signatures take too long. It never looks at a transition again
/// unless one of its ends has moved, at the price of several times the memory.
/// Precondition: `start` separates no bisimilar states.
Refinement refine_by_counting(const Refinable& system, Partition start, const Limits& limits);

}  // namespace ccs::explorer
