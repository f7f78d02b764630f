// When few states still share a block, it is cheaper to search forwards from those than backwards from every
// block.
#pragma once

#include <vector>

#include "ccs/support/budget.hpp"
#include "explorer/refinement/refinable_partition.hpp"

namespace ccs::explorer {

struct Splitters {
  std::vector<bool> splits;  ///< for each block
  std::size_t work = 0;
};

/// The blocks that one of two states of a block can weakly reach with some label, while the other cannot.
/// Precondition: there is no silent cycle.
Splitters find_splitters(const Lts& lts, const RefinablePartition& partition, Pacer& pacer);

}  // namespace ccs::explorer
