// Puts the states in levels by their distance from a few blocks. An inert step costs nothing, so bisimilar
// states are on one level.
#pragma once

#include <vector>

#include "ccs/limits.hpp"
#include "explorer/refinement/refinable.hpp"

namespace ccs::explorer {

struct Position {
  BlockId block = 0;
  std::uint32_t level = 0;
};

/// Which blocks to measure from: the smallest, with ties broken by `salt`.
struct Origins {
  std::uint64_t salt = 1;
  bool deadlocks_first = false;  ///< most paths may lead to them
};

std::vector<Position> measure_distances(const Refinable& system, Partition partition, Origins origins,
                                        const Limits& limits);

}  // namespace ccs::explorer
