// The run that a formula speaks of, on a part of a system that is being drawn.
#pragma once

#include "ccs/explore.hpp"

namespace ccs::explorer {

/// The formula is about the target. Throws `Error` if it cannot be read.
bool has_only_weak_modalities(std::string_view formula, const Target& target, const Options& options);

/// Each step with its source. Nothing if `lts` is too small a part of the target to tell. Throws
/// `LimitReached`.
std::optional<std::vector<std::pair<StateId, Transition>>> run_for(std::string_view formula,
                                                                   const Target& target, const Lts& lts,
                                                                   const Options& options);

/// Whether it has the action `i` and no `tau`, as CADP's files do.
bool has_unmarked_silence(const Lts& lts);

}  // namespace ccs::explorer
