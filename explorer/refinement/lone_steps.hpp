#pragma once

#include "explorer/refinement/minimise.hpp"

namespace ccs::explorer {

/// Merges each state whose only step is a silent one into that step's target, which keeps branching
/// bisimilarity and divergence. Nothing if there are too few such states to repay the copy.
std::optional<Quotient> without_lone_steps(const Lts& lts);

}  // namespace ccs::explorer
