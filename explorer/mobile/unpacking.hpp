// Packed values as the values that actions carry.
#pragma once

#include "ccs/action.hpp"
#include "explorer/mobile/configuration.hpp"

namespace ccs::explorer {

/// `#N` for a private port that was sent to the environment, and `_N` for one whose name is forgotten.
std::string name_of_port(const Configuration& state, Value port);
/// Without values.
Action action_on(const Configuration& state, Action::Direction direction, Value port);

/// Throws `LimitReached` for an enormous value, which sharing lets a small one stand for.
Datum unpack(const Configuration& state, Value value);
/// About so many of its parts, and then dots.
Datum unpack_start(const Configuration& state, Value value, std::size_t most_parts = 64);

}  // namespace ccs::explorer
