// A quick way to most of a bisimilarity: each state gets a hash of its signature, and states with different
// hashes are split. Bisimilar states always hash alike, so a collision only leaves a split for later.
//
// A plain round carries news one step. Here the states are first put in levels by their distance from one
// block, which bisimilar states share, and each level sees the new blocks of those before it. So one round
// carries news along every shortest path to that block, however long.
#pragma once

#include "ccs/limits.hpp"
#include "explorer/refinement/refinable.hpp"

namespace ccs::explorer {

/// Separates no bisimilar states, if `partition` does not. Each `round` measures from other blocks.
Partition split_by_fingerprints(const Refinable& system, Partition partition, unsigned round,
                                const Limits& limits);

}  // namespace ccs::explorer
