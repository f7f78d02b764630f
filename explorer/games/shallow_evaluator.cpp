#include "explorer/games/shallow_evaluator.hpp"

namespace ccs::explorer {

bool ShallowEvaluator::holds(FormulaId formula, StateId state) {
  if (const auto known = known_.find({formula, state}); known != known_.end()) return known->second;
  const FormulaNode& node = formulas_[formula];
  if (node.kind == FormulaNode::Kind::negation) return !holds(node.parts[0], state);
  const bool wanted = node.kind == FormulaNode::Kind::disjunction || node.kind == FormulaNode::Kind::diamond;
  bool found = false;
  if (node.is_junction()) {
    found = std::any_of(node.parts.begin(), node.parts.end(),
                        [&](FormulaId part) { return holds(part, state) == wanted; });
  } else {
    if (!labels_.contains(node.index)) {
      const std::vector<std::string>& names = moves_.lts().labels();
      labels_[node.index] = static_cast<LabelId>(
          std::find(names.begin(), names.end(), formulas_.actions(node).labels[0]) - names.begin());
    }
    const std::vector<StateId> targets = moves_.after(moves_.closure({&state, 1}), labels_[node.index]);
    found = std::any_of(targets.begin(), targets.end(),
                        [&](StateId target) { return holds(node.parts[0], target) == wanted; });
  }
  return known_[{formula, state}] = found == wanted;
}

}  // namespace ccs::explorer
