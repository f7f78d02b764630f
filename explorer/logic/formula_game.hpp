#pragma once

#include "explorer/logic/formula.hpp"
#include "explorer/logic/parity_game.hpp"

namespace ccs::explorer {

/// A game on just the pairs of a subformula and a state that the formula leads to, from position 0.
struct FormulaGame {
  /// A subformula, whether it is negated, and how far a weak modality has got.
  struct Claim {
    FormulaId formula;
    bool negated = false;
    bool after_action = false;

    [[nodiscard]] std::uint32_t code() const {
      return formula * 4 + (negated ? 2 : 0) + (after_action ? 1 : 0);
    }
  };

  /// A move has the label of its transition. One more position, the last, stands for all that is not
  /// explored. Nobody can move there.
  ParityGame game;
  std::vector<std::pair<Claim, StateId>> positions;
  bool meets_unexplored;

  /// Labels a move that takes no transition.
  [[nodiscard]] LabelId stay() const { return static_cast<LabelId>(game.moves.labels().size() - 1); }
};

FormulaGame make_game(const Formula& formula, const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
