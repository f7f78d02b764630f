// A shortest run to a state, found by expanding each earlier level again. That costs less than the search
// did, and no memory, where a link from each state to its source would add a third to the memory of every
// search.
#pragma once

#include "explorer/cluster/crew.hpp"
#include "explorer/cluster/engine.hpp"
#include "explorer/cluster/shards.hpp"

namespace ccs::explorer {

struct Trail {
  /// From the initial state on. An action stands between each two.
  std::vector<std::vector<Word>> transcripts;
  std::vector<Action> actions;
};

/// Precondition: the state is in the level that is being expanded.
Trail find_trail(Crew& crew, Engine& engine, const Shards& shards, Address end);

}  // namespace ccs::explorer
