// The simulation games, on just the pairs of states that a play can reach. On a system that is only partly
// explored the attacker must win within that part, so a win there is a win on the whole.
//
// Coupled simulation follows Bisping and Nestmann, "Computing coupled similarity".
#pragma once

#include <optional>

#include "ccs/limits.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

struct GameRules {
  bool weak = false;
  /// The attacker may move on either side, which makes it the bisimulation game.
  bool both_sides = false;
  /// The attacker may ask the defender to move on silently and then change places.
  bool coupled = false;
  /// The attacker takes whole weak moves. The winner is the same; the game is larger and the formula
  /// shallower.
  bool weak_attacks = false;
  /// Past this much work, the positions that are left count as the defender's.
  std::size_t most_work = Limits::unlimited;
};

/// If the attacker wins: a formula that is true of `left` and false of `right`, of least depth in attacks.
std::optional<FormulaId> attack(const Pair& pair, const GameRules& rules, Formulas& formulas,
                                const Limits& limits);

}  // namespace ccs::explorer
