// Which engine builds a target's states, and how much of them it has to keep.
#pragma once

#include "explorer/lts/silent_time.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// The least that a state space must keep for the relation to be decided on it.
Keep needed_for(Relation relation);

/// What becomes of time when the relation is decided on the targets.
SilentTime silent_time_for(Relation relation, const Target& left, const Target& right,
                           const Options& options);

/// Picks the engine that suits the target. `options` must outlive the system.
std::unique_ptr<System> make_system(const Target& target, Keep keep, const Options& options,
                                    Permutations permutations = Permutations::merged);

}  // namespace ccs::explorer
