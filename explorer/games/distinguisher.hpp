// Formulas of least depth that tell two states apart, after Martens and Groote, "Computing minimal
// distinguishing Hennessy-Milner formulas is NP-hard, but variants are tractable". A formula for level k is
// true of one whole block of that level and false of another, so it is made once for each pair of blocks.
#pragma once

#include <map>

#include "explorer/games/levels.hpp"
#include "explorer/games/shallow_evaluator.hpp"

namespace ccs::explorer {

class Distinguisher {
 public:
  Distinguisher(const Lts& lts, Relation relation, Formulas& formulas, const Limits& limits)
      : lts_(lts),
        formulas_(formulas),
        levels_(lts, relation, limits),
        evaluator_(formulas, levels_.moves()) {}

  /// True of `left` and false of `right`. Precondition: they are not bisimilar.
  FormulaId separate(StateId left, StateId right);

 private:
  using Key = std::tuple<std::uint32_t, BlockId, BlockId>;

  /// A pair to separate, as one part of a larger formula.
  struct Need {
    StateId left;
    StateId right;
    std::uint32_t level;
    bool is_invariant = false;  ///< it must hold along the silent steps, rather than after the move
  };

  struct Goal {
    Key key;
    LabelId label = tau;
    bool right_moves = false;
    std::vector<Need> needs{};
    std::size_t done = 0;
    std::vector<FormulaId> after{};
    std::vector<FormulaId> invariant{};
  };

  Need need(StateId left, StateId right, bool is_invariant = false) {
    return {left, right, levels_.separation(left, right), is_invariant};
  }
  [[nodiscard]] Key key(const Need& pair) const {
    return {pair.level, levels_.block_at(pair.level, pair.left), levels_.block_at(pair.level, pair.right)};
  }
  Goal plan(const Need& pair);
  FormulaId assemble(Goal& goal);

  const Lts& lts_;
  Formulas& formulas_;
  Levels levels_;
  ShallowEvaluator evaluator_;
  std::map<Key, FormulaId> made_;
};

}  // namespace ccs::explorer
