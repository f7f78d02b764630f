#include "explorer/logic/guided_search.hpp"

#include <algorithm>

#include "explorer/search/selective_search.hpp"

namespace ccs::explorer {
namespace {

class GuidedSearch final : public SelectiveSearch {
 public:
  GuidedSearch(System& system, const Formula& formula, const Options& options)
      : SelectiveSearch(system, options), formula_(formula) {}

 private:
  void begin() override { need(formula_.root, 0, false); }
  [[nodiscard]] bool is_done() const override { return done_ == needs_.size(); }

  void take_step() override {
    follow(needs_[done_][0], needs_[done_][1], needs_[done_][2] != 0);
    ++done_;
  }

  void need(FormulaId part, StateId state, bool after_action) {
    needs_.insert(std::array<std::uint32_t, 3>{part, state, after_action ? 1U : 0U});
  }

  void follow(FormulaId part, StateId state, bool after_action) {
    const FormulaNode& node = formula_.parts[part];
    if (!node.is_modality() || (node.weak && (after_action || admits(node, tau)))) {
      for (const FormulaId inner : node.parts) need(inner, state, false);
    }
    if (!node.is_modality()) return;
    for (const Transition step : row(state)) {
      if (node.weak && step.label == tau) {
        need(part, step.target, after_action);
      } else if (!after_action && admits(node, step.label)) {
        need(node.weak ? part : node.parts[0], step.target, node.weak);
      }
    }
  }

  bool admits(const FormulaNode& modality, LabelId label) {
    while (labels_.size() <= label) labels_.push_back(labels().name(static_cast<LabelId>(labels_.size())));
    const ActionSet& actions = formula_.parts.actions(modality);
    const std::string& name = labels_[label];
    return (std::ranges::count(actions.labels, name) > 0 || actions.has_pattern_for(name)) !=
           actions.complement;
  }

  const Formula& formula_;
  /// A subformula, a state where it is needed, and whether a weak modality has had its action.
  SequenceSet<std::uint32_t> needs_{3};
  std::uint32_t done_ = 0;
  std::vector<std::string> labels_;
};

}  // namespace

std::unique_ptr<Search> make_guided_search(System& system, const Formula& formula, const Options& options) {
  return std::make_unique<GuidedSearch>(system, formula, options);
}

}  // namespace ccs::explorer
