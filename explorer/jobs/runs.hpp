// The run that a formula speaks of, on a part of a system that is being drawn.
#pragma once

#include "ccs/explore.hpp"

namespace ccs::explorer {

/// Throws `Error` for a formula that cannot be read.
bool has_only_weak_modalities(std::string_view formula);

/// Each step with its source. Nothing if `lts` is too small a part to tell. Throws `LimitReached`.
std::optional<std::vector<std::pair<StateId, Transition>>> run_for(std::string_view formula, const Lts& lts,
                                                                   const Limits& limits);

/// Whether it has the action `i` and no `tau`, as CADP's files do.
bool has_unmarked_silence(const Lts& lts);

}  // namespace ccs::explorer
