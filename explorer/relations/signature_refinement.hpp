#pragma once

#include "ccs/explore.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

struct Refinement {
  Partition partition;
  std::size_t work = 0;  ///< transitions looked at; tests bound it
};

Refinement refine_strong(const Lts& lts, const Limits& limits);

/// Precondition: the only silent cycles are loops, and no silent step leads to a state of higher `rank`.
/// Under `Relation::div_branching` a loop is observed.
Refinement refine_branching(const Lts& lts, const std::vector<std::uint32_t>& rank, Relation relation,
                            const Limits& limits);

}  // namespace ccs::explorer
