#include "explorer/games/distinguisher.hpp"

#include <algorithm>

namespace ccs::explorer {

using Kind = FormulaNode::Kind;

namespace {

std::span<const Levels::Option> with_label(const std::vector<Levels::Option>& options, LabelId label) {
  const auto [begin, end] = std::equal_range(
      options.begin(), options.end(), Levels::Option{label, 0, 0},
      [](const Levels::Option& left, const Levels::Option& right) { return left.label < right.label; });
  return {begin, end};
}

/// Of the options that the other side lacks, the one that it has the fewest answers to.
std::pair<const Levels::Option*, std::size_t> best_attack(const std::vector<Levels::Option>& own,
                                                          const std::vector<Levels::Option>& other) {
  std::pair<const Levels::Option*, std::size_t> best{nullptr, Limits::unlimited};
  for (const Levels::Option& option : own) {
    const std::span<const Levels::Option> answers = with_label(other, option.label);
    const bool is_matched = std::binary_search(
        answers.begin(), answers.end(), option,
        [](const Levels::Option& left, const Levels::Option& right) { return left.block < right.block; });
    if (!is_matched && answers.size() < best.second) best = {&option, answers.size()};
  }
  return best;
}

}  // namespace

/// A formula may be as deep as a run is long, so the goals are kept on a stack of their own.
FormulaId Distinguisher::separate(StateId left, StateId right) {
  const Need first = need(left, right);
  std::vector<Goal> goals{plan(first)};
  while (!goals.empty()) {
    Goal& goal = goals.back();
    if (goal.done == goal.needs.size()) {
      made_.emplace(goal.key, assemble(goal));
      goals.pop_back();
      continue;
    }
    const Need next = goal.needs[goal.done];
    if (!levels_.is_branching() &&
        evaluator_.any_is(goal.right_moves, goal.after, goal.right_moves ? next.left : next.right)) {
      ++goal.done;
    } else if (const auto known = made_.find(key(next)); known != made_.end()) {
      (next.is_invariant ? goal.invariant : goal.after).push_back(known->second);
      ++goal.done;
    } else {
      goals.push_back(plan(next));
    }
  }
  return made_.at(key(first));
}

Distinguisher::Goal Distinguisher::plan(const Need& pair) {
  const std::vector<Levels::Option> lefts = levels_.options(pair.level - 1, pair.left);
  const std::vector<Levels::Option> rights = levels_.options(pair.level - 1, pair.right);
  const auto by_left = best_attack(lefts, rights);
  const auto by_right = best_attack(rights, lefts);
  const bool right_moves = by_right.second < by_left.second;
  const Levels::Option& attack = *(right_moves ? by_right : by_left).first;
  const std::vector<Levels::Option>& defences = right_moves ? lefts : rights;
  Goal goal{key(pair), attack.label, right_moves};
  // A box is the dual of a diamond and takes its parts the other way round. An until is negated as a whole.
  const bool turned = right_moves && !levels_.is_branching();
  for (const Levels::Option& answer : with_label(defences, attack.label)) {
    goal.needs.push_back(turned ? need(answer.target, attack.target) : need(attack.target, answer.target));
  }
  if (levels_.is_branching()) {
    const StateId inside = right_moves ? pair.right : pair.left;
    if (attack.label == tau) goal.needs.push_back(need(attack.target, inside));
    for (const Levels::Option& exit : with_label(defences, tau))
      goal.needs.push_back(need(inside, exit.target, true));
  }
  std::stable_sort(goal.needs.begin(), goal.needs.end(),
                   [](const Need& first, const Need& second) { return first.level < second.level; });
  return goal;
}

FormulaId Distinguisher::assemble(Goal& goal) {
  if (!levels_.is_branching() && goal.label != Levels::divergence) {
    const FormulaId after =
        formulas_.junction(goal.right_moves ? Kind::disjunction : Kind::conjunction, std::move(goal.after));
    return formulas_.modality(goal.right_moves ? Kind::box : Kind::diamond, levels_.moves().is_weak(),
                              lts_.labels()[goal.label], after);
  }
  const FormulaId invariant = formulas_.junction(Kind::conjunction, std::move(goal.invariant));
  FormulaId formula = formulas_.junction(Kind::conjunction, std::move(goal.after));
  if (goal.label == Levels::divergence) {
    formula = formulas_.diverges_within(invariant);
  } else {
    const FormulaId step = formulas_.modality(Kind::diamond, false, lts_.labels()[goal.label], formula);
    // Branching bisimilarity lets a silent step be left out, so the formula must too.
    formula = formulas_.until(
        invariant, goal.label == tau ? formulas_.junction(Kind::disjunction, {formula, step}) : step);
  }
  return goal.right_moves ? formulas_.negation(formula) : formula;
}

}  // namespace ccs::explorer
