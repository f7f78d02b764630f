// Hashes of agents that do not depend on how channels are numbered, to put a multiset in a canonical order.
// A collision or an unbroken tie can only keep two equal states apart. It never merges two that differ.
#pragma once

#include <vector>

#include "explorer/mobile/live_scopes.hpp"

namespace ccs::explorer {

/// From the agent's node and plain values alone.
std::uint64_t shallow_colour(const Configuration& state, AgentId agent);

/// By colour refinement on the graph of living agents, channels, tuples and scopes. Indexed by position.
std::vector<std::uint64_t> refined_colours(const Configuration& state, const Survey& survey,
                                           const LiveScopes& scopes);

}  // namespace ccs::explorer
