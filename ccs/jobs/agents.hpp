// What the command asks of an agent's text.
#pragma once

#include "ccs/limits.hpp"
#include "ccs/model.hpp"

namespace ccs {

/// As `Agent::expand`, but it throws `LimitReached`.
std::string expand_within(const Limits& limits, const Agent& agent, unsigned depth);

/// Warnings, as whole reports, about sends and receives that would meet but for their numbers of values.
std::vector<std::string> width_slips(const Agent& agent);

/// Every port that the text names.
std::vector<std::string> ports_of(const Model& model);
std::vector<std::string> ports_of(const Agent& agent);

/// Every file that the model was read from.
std::vector<std::string> files_of(const Model& model);

}  // namespace ccs
