// One position of the bisimulation game, with the best reply to every attack.
#pragma once

#include <array>

#include "ccs/explore.hpp"

namespace ccs::explorer {

/// How many rounds the attacker needs. Nothing if the defender holds out for ever.
using Rounds = std::optional<std::uint32_t>;

struct Attack {
  std::size_t side;
  std::string label;
  StateId target;
  std::optional<StateId> reply{};
  Rounds rounds = 0;  ///< after the reply
};

struct GamePosition {
  Rounds rounds;
  std::vector<Attack> attacks{};
};

/// Throws `LimitReached`. Preconditions: both are complete, and the relation is `strong` or `weak`.
GamePosition judge_position(const Lts& left, const Lts& right, const std::array<StateId, 2>& position,
                            Relation relation, const Limits& limits);

/// From the state back to the start. Precondition: states are numbered breadth first.
std::vector<StateId> way_back(const Lts& lts, StateId state);

}  // namespace ccs::explorer
