#include "explorer/logic/guided_search.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {
namespace {

class GuidedSearch final : public Search {
 public:
  GuidedSearch(System& system, const Formula& formula, const Options& options)
      : system_(system),
        formula_(formula),
        options_(options),
        stepper_(system.stepper()),
        states_(system.width()),
        successors_{.limits = &options.limits} {}

  void advance(std::size_t until) override {
    if (is_over()) return;
    limit_ = within_limits([&] {
      if (states_.size() == 0) start();
      for (Pacer pacer(options_.limits); done_ < needs_.size() && effort() < until; ++done_, pacer.tick(16)) {
        if (effort() > options_.limits.max_states) throw LimitReached{Limit::states};
        follow(needs_[done_][0], needs_[done_][1], needs_[done_][2] != 0);
      }
    });
  }

  [[nodiscard]] bool is_over() const override {
    return limit_ != Limit::none || (done_ > 0 && done_ == needs_.size());
  }
  [[nodiscard]] std::size_t effort() const override {
    return states_.size() + skipped_steps_ / steps_per_state;
  }
  [[nodiscard]] Exploration summary() const override {
    return {std::max<StateId>(states_.size(), 1), edges_.transitions.size(), 0, limit_};
  }
  [[nodiscard]] State state(StateId id) const override { return states_[order_[id]]; }
  [[nodiscard]] State failed_state() const override {
    return done_ < needs_.size() ? states_[needs_[done_][1]] : State();
  }
  Lts take_lts() override { return copy_lts(); }

  /// The expanded states come first, in the order of their rows.
  Lts copy_lts() override {
    order_ = expanded_;
    std::vector<StateId> numbers = row_of_;
    for (StateId found = 0; found < numbers.size(); ++found) {
      if (numbers[found] != no_state) continue;
      numbers[found] = static_cast<StateId>(order_.size());
      order_.push_back(found);
    }
    Lts::Parts parts = system_.labels().alphabet();
    parts.offsets = edges_.offsets;
    parts.transitions = edges_.transitions;
    parts.transitions.resize(parts.offsets.back());
    parts.unexplored = static_cast<StateId>(std::max<std::size_t>(order_.size(), 1) - expanded_.size());
    for (Transition& step : parts.transitions) step.target = numbers[step.target];
    return Lts(std::move(parts));
  }

 private:
  void start() {
    stepper_->start(successors_);
    need(formula_.root, intern(successors_.target(0, system_.width())), false);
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
    while (labels_.size() <= label)
      labels_.push_back(system_.labels().name(static_cast<LabelId>(labels_.size())));
    const ActionSet& actions = formula_.parts.actions(modality);
    return (std::find(actions.labels.begin(), actions.labels.end(), labels_[label]) !=
            actions.labels.end()) != actions.complement;
  }

  std::span<const Transition> row(StateId state) {
    if (row_of_[state] == no_state) {
      successors_.clear();
      stepper_->expand(states_[state], successors_);
      skipped_steps_ += successors_.skipped_steps;
      for (std::size_t index = 0; index < successors_.labels.size(); ++index) {
        edges_.transitions.push_back(
            {successors_.labels[index], intern(successors_.target(index, system_.width()))});
      }
      edges_.offsets.push_back(static_cast<std::uint32_t>(edges_.transitions.size()));
      row_of_[state] = static_cast<StateId>(expanded_.size());
      expanded_.push_back(state);
    }
    return {edges_.transitions.data() + edges_.offsets[row_of_[state]],
            edges_.transitions.data() + edges_.offsets[row_of_[state] + 1]};
  }

  StateId intern(State state) {
    const StateId id = states_.insert(state).id;
    row_of_.resize(states_.size(), no_state);
    return id;
  }

  System& system_;
  const Formula& formula_;
  const Options& options_;
  std::unique_ptr<Stepper> stepper_;
  SequenceSet<Word> states_;
  /// A subformula, a state where it is needed, and whether a weak modality has had its action.
  SequenceSet<std::uint32_t> needs_{3};
  std::uint32_t done_ = 0;
  Successors successors_;
  Lts::Parts edges_;
  std::vector<StateId> row_of_;
  std::vector<StateId> expanded_;
  std::vector<StateId> order_;
  std::vector<std::string> labels_;
  std::size_t skipped_steps_ = 0;
  Limit limit_ = Limit::none;
};

}  // namespace

std::unique_ptr<Search> make_guided_search(System& system, const Formula& formula, const Options& options) {
  return std::make_unique<GuidedSearch>(system, formula, options);
}

}  // namespace ccs::explorer
