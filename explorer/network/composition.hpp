// Compositional minimisation: parts of a network are composed and minimised before the whole is explored.
// Branching bisimilarity, with or without divergence, is a congruence for composition and restriction.
#pragma once

#include <functional>

#include "explorer/network/network.hpp"

namespace ccs::explorer {

/// A part that is not held back by its surroundings can outgrow the whole. So parts get a budget, which grows
/// only while `fits` says that the whole has more than a given number of states. Returns whether any part was
/// touched.
bool minimise_parts(Network& network, Relation relation, const Limits& limits,
                    const std::function<bool(std::size_t)>& fits);

}  // namespace ccs::explorer
