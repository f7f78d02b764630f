// An offer as the environment meets it: the values it may be sent, and the label that it shows.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "ccs/walk.hpp"
#include "explorer/mobile/offers.hpp"

namespace ccs::explorer {

/// Calls `visit` once for a silent step or an output, and for an input with each tuple of its domains that it
/// accepts.
/// Throws a located `Error` for an input that has no domain.
void for_each_reception(Configuration& state, const Offer& offer, const Options& options,
                        const std::function<void(std::span<const Value>)>& visit);

/// Makes the private ports within `values` public, as `#1`, `#2` and so on. Returns whether there were any.
bool reveal_ports(Configuration& state, std::span<const Value> values);

/// As the environment sees it.
Action action_of(const Configuration& state, const Offer& offer, std::span<const Value> values);

/// Values are cut short.
Component component_of(const Configuration& state, AgentId agent);

}  // namespace ccs::explorer
