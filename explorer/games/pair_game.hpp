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

/// When the attacker may move on the right side too.
enum class RightAttacks : std::uint8_t {
  never,             ///< simulation
  with_new_actions,  ///< ready simulation: with an action that the left state lacks
  always,            ///< bisimulation
  /// Prebisimulation (Walker, "Bisimulation and divergence"): unless the left state is undefined, before or
  /// after that action.
  where_left_is_defined,
  answered_in_one_step  ///< contraction: always, and the left side has one step, or none for `tau`, to answer
};

struct GameRules {
  bool weak = false;
  RightAttacks right_attacks = RightAttacks::never;
  /// The attacker may ask the defender to move on silently and then change places.
  bool coupled = false;
  /// The attacker takes whole weak moves. The winner is the same; the game is larger and the formula
  /// shallower.
  bool weak_attacks = false;
  /// Past this much work, the positions that are left count as the defender's.
  std::size_t most_work = Limits::unlimited;
  /// In a strong game, the label that marks a state as undefined. In a weak one, divergence does.
  std::string_view undefined_label{};
};

/// If the attacker wins: a formula that is true of `left` and false of `right`, of least depth in attacks.
std::optional<FormulaId> attack(const Pair& pair, const GameRules& rules, Formulas& formulas,
                                const Limits& limits);

}  // namespace ccs::explorer
