// Explains what a search has found, by taking its steps again with a teller.
#pragma once

#include <optional>

#include "ccs/run.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {

/// For all three, `lts` is the last that the search handed out. They throw `LimitReached`.

/// Nothing if the system's states stand for more than one of the model's. `cycle` may be empty.
std::optional<Run> tell_run(System& system, const Search& search, const Lts& lts, const Path& way_in,
                            const Path& cycle);

/// Each as the shortest way to it leaves it. Empty if the system's own names are as good.
std::vector<std::string> tell_states(System& system, const Search& search, const Lts& lts);

/// The error that ended the search, with the run that reaches it if that can be told.
Error with_run(const Error& error, System& system, Search& search);

}  // namespace ccs::explorer
