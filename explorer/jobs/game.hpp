// One position of a bisimulation or simulation game, with the best reply to every attack.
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
  std::vector<StateId> replies{};
  std::optional<StateId> reply{};  ///< the one that holds out longest
  Rounds rounds = 0;               ///< after that reply
};

struct GamePosition {
  Rounds rounds;
  std::vector<Attack> attacks{};
};

/// The winner is the same either way.
enum class Attacks : std::uint8_t { steps, weak_moves };

/// In a simulation game the attacker moves on the left. Throws `LimitReached`. Preconditions: both are
/// complete; the relation is `strong`, `weak`, `sim` or `weak_sim`, and `weak` if the attacks are weak moves.
GamePosition judge_position(const Lts& left, const Lts& right, const std::array<StateId, 2>& position,
                            Relation relation, Attacks attacks, const Limits& limits);

/// From the state back to the start. Precondition: states are numbered breadth first.
std::vector<StateId> way_back(const Lts& lts, StateId state);

}  // namespace ccs::explorer
