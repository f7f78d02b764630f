// Graph searches over a transition system, by Boost.Graph.
#pragma once

#include <functional>
#include <optional>

#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// Strongly connected components. A transition never leads to a higher-numbered one.
Partition strong_components(const Lts& lts, Steps steps);

/// The states that lie on a cycle of silent steps.
std::vector<bool> on_silent_cycle(const Lts& lts);

using Path = std::vector<std::pair<StateId, Transition>>;

/// A shortest path from the initial state to a goal.
std::optional<Path> shortest_path(const Lts& lts, const std::function<bool(StateId)>& is_goal);

/// A shortest path from the state back to it. Empty if there is none.
Path shortest_cycle(const Lts& lts, Steps steps, StateId state);

std::vector<std::string> labels_along(const Lts& lts, const Path& path);

}  // namespace ccs::explorer
