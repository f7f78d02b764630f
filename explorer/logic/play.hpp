// One play of a formula's game that shows why its winner wins.
#pragma once

#include "explorer/logic/formula_game.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {

/// Both are paths in the game.
struct Play {
  Path way_in{};
  Path cycle{};
  /// It passes alternatives that would leave a fixed point, as a run that never reaches its goal does.
  bool stays_in_loop = false;

  [[nodiscard]] StateId end() const { return way_in.empty() ? 0 : way_in.back().second.target; }
};

/// By the parts of the formula: those that can come back to one another share a number.
std::vector<BlockId> loops_of(const Formulas& formulas);

/// Whether the claim there is that some run of a regular expression, or of `possibly`, leads somewhere. If it
/// is false, no one run shows that, and a play ends there.
bool seeks_a_run(const Formulas& formulas, const FormulaGame& game, StateId position);

/// The winner's shortest play to where the loser is stuck or, failing that, first has a choice. Between the
/// two, a refuter tries for a play that stays in a loop, until the prover is stuck or for ever.
Play find_play(const Formulas& formulas, const FormulaGame& game, const std::vector<Player>& winners,
               const Limits& limits);

/// The same endless play, with its cycle begun as early as it can be.
Play rolled_back(const Formulas& formulas, const FormulaGame& game, Play play);

/// The transitions that a part of a play takes.
Path run_of(const FormulaGame& game, const Path& moves);

}  // namespace ccs::explorer
