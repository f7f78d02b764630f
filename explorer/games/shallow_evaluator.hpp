#pragma once

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>

#include "explorer/logic/formula.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {

/// Keeps a reason short: a part is not needed for a state that an earlier part deals with already.
class ShallowEvaluator {
 public:
  /// Precondition: every modality has one label of the system, and is as weak as `moves` is.
  ShallowEvaluator(const Formulas& formulas, Moves& moves) : formulas_(formulas), moves_(moves) {}

  /// Whether one of the formulas is known to have that value in the state. Deep ones are not evaluated.
  bool any_is(bool value, std::span<const FormulaId> formulas, StateId state) {
    const std::span<const FormulaId> tried =
        formulas.first(std::min(formulas.size(), budgets::reused_formulas_tried));
    return moves_.lts().is_complete() && std::any_of(tried.begin(), tried.end(), [&](FormulaId formula) {
             return formulas_[formula].depth <= budgets::reused_formula_depth &&
                    holds(formula, state) == value;
           });
  }

 private:
  bool holds(FormulaId formula, StateId state);

  const Formulas& formulas_;
  Moves& moves_;
  boost::unordered_flat_map<std::pair<FormulaId, StateId>, bool> known_;
  boost::unordered_flat_map<std::uint32_t, LabelId> labels_;
};

}  // namespace ccs::explorer
