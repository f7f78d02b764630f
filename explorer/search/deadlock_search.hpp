#pragma once

#include "explorer/search/search.hpp"

namespace ccs::explorer {

/// Goes on from the state with the fewest transitions, until one has none. It finds a deadlock that lies too
/// deep for a search by levels, though not by the shortest way.
std::unique_ptr<Search> make_deadlock_search(System& system, const Options& options);

}  // namespace ccs::explorer
