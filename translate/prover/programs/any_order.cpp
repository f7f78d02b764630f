#include "translate/prover/programs/any_order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/source/source.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/relations/trial.hpp"
#include "translate/core/choices.hpp"
#include "translate/core/lower.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::prover {

namespace {

constexpr std::uint32_t most_aside = 4;
/// Each further part that is set aside multiplies the states, so it is tried only while they are few.
constexpr std::size_t states_that_invite_more = 1500;
constexpr std::size_t states_for_a_further_part = 20'000;
constexpr std::size_t default_states_for_one_part = 250'000;

bool chooses(const core::Program& program) {
  return core::has_expr(program, [](const core::Expr& expr) {
    return expr.kind == core::Expr::Kind::choice || expr.kind == core::Expr::Kind::amb;
  });
}

/// A `pcond` chooses too, between its arms' value and the error of a condition that is no boolean.
bool may_choose(const core::Program& program) {
  return chooses(program) ||
         core::has_expr(program, [](const core::Expr& expr) { return expr.kind == core::Expr::Kind::pcond; });
}

/// Which results can be had together does not depend on the order, and that is all that traces show. A value
/// without choices is a tree, which the standard observer sees whole. Neither holds where a part ends in an
/// error, which is seen, and yet hides the parts after it.
bool order_matters_without_errors(const core::Program& left, const core::Program& right,
                                  const Question& question) {
  return question.relation != Relation::trace && question.relation != Relation::weak_trace &&
         chooses(right) && (question.is_refinement || chooses(left));
}

struct Answer {
  Comparison comparison;
  std::vector<std::string> labels{};  ///< of the left side, after a "yes"

  [[nodiscard]] bool has_label(std::string_view start) const {
    return std::any_of(labels.begin(), labels.end(),
                       [&](const std::string& label) { return label.starts_with(start); });
  }
};

Answer answer(const Question& question, const Model& left, const Model& right, const Options& options) {
  explorer::Trial trial(
      left.agent(), right.agent(), explorer::needed_for(question.relation),
      question.is_refinement ? explorer::Direction::left_within_right : explorer::Direction::both_ways,
      options);
  Answer found{trial.decide(question.relation, explorer::Trial::Reason::wanted)};
  if (found.comparison.verdict == Verdict::yes) found.labels = trial.systems().first.labels();
  return found;
}

/// If each part asks for the same choices on both sides, and makes the same of them, no order can tell.
bool agree_choice_for_choice(const core::Program& left, const core::Program& right, Relation relation,
                             const Options& options) {
  const auto left_choices = core::one_off_choices(left);
  const auto right_choices = core::one_off_choices(right);
  if (!left_choices || !right_choices) return false;
  const bool keeps_divergence = explorer::needed_for(relation) < explorer::Keep::branching;
  return equivalent(translate::translate_with_choices_in_view(left, *left_choices).agent(),
                    translate::translate_with_choices_in_view(right, *right_choices).agent(),
                    keeps_divergence ? Relation::div_branching : Relation::branching, options)
             .verdict == Verdict::yes;
}

/// The silent steps of an observer are nobody's concern, so a relation that counts them gives way to the
/// next.
Relation ignoring_silent_steps(Relation relation) {
  switch (relation) {
    case Relation::strong: return Relation::div_branching;
    case Relation::ready_sim:
    case Relation::sim: return Relation::weak_sim;
    case Relation::trace: return Relation::weak_trace;
    default: return relation;
  }
}

}  // namespace

bool order_may_matter(const core::Program& left, const core::Program& right, const Question& question) {
  return !(question.is_refinement && explorer::is_bisimilarity(question.relation)) &&
         (may_choose(left) || may_choose(right)) && core::makes_structures(left);
}

ProgramComparison ask_in_any_order(const core::Program& left, const core::Program& right,
                                   const Question& question, const Options& options) {
  const Answer in_order =
      answer(question, translate::translate_ports(left), translate::translate_ports(right), options);
  if (!in_order.has_label("'app") && !in_order.has_label("'tuple(") && !in_order.has_label("'data("))
    return {in_order.comparison};
  if (!in_order.has_label("'error") && !order_matters_without_errors(left, right, question))
    return {in_order.comparison};
  ProgramComparison confirmed{in_order.comparison};
  Options bounded = options;
  bounded.reduce = true;
  if (options.limits.max_states == Limits::unlimited)
    bounded.limits.max_states = std::max(default_states_for_one_part, 16 * in_order.comparison.states.first);
  Options brief = bounded;
  brief.limits.max_states =
      std::min(bounded.limits.max_states, states_for_a_further_part + 16 * in_order.comparison.states.first);
  if (agree_choice_for_choice(left, right, question.relation, brief)) return confirmed;
  for (std::uint32_t aside = 1; aside <= most_aside; ++aside) {
    Answer found = answer({ignoring_silent_steps(question.relation), question.is_refinement},
                          translate::translate_for_any_order(left, aside),
                          translate::translate_for_any_order(right, aside), bounded);
    Comparison& comparison = found.comparison;
    comparison.relation = question.relation;
    if (comparison.verdict == Verdict::unknown && aside > 1 && comparison.limit == Limit::states) break;
    if (comparison.verdict == Verdict::unknown) return {comparison, Proviso{0}};
    if (comparison.verdict == Verdict::no) return {comparison};
    if (!found.has_label("'full")) return {in_order.comparison};
    confirmed.proviso = Proviso{aside};
    if (std::max(comparison.states.first, comparison.states.second) > states_that_invite_more) break;
    bounded.limits.max_states = std::min(bounded.limits.max_states, states_for_a_further_part);
  }
  return confirmed;
}

bool is_in_any_order(const std::vector<std::string>& labels) {
  return std::any_of(labels.begin(), labels.end(),
                     [](const std::string& label) { return label.starts_with(translate::any_order_mark); });
}

std::vector<std::string> labels_in(std::string_view formula) {
  std::vector<std::string> labels;
  if (formula.empty()) return labels;
  const explorer::Formula parsed = explorer::parse_formula(formula);
  for (const explorer::ActionSet& actions : parsed.parts.action_sets())
    labels.insert(labels.end(), actions.labels.begin(), actions.labels.end());
  return labels;
}

Model observed_for(const std::vector<std::string>& labels, const core::Program& program) {
  return is_in_any_order(labels) ? translate::translate_for_any_order(program)
                                 : translate::translate_ports(program);
}

Model observed_for(const std::vector<std::string>& labels, const Program& program) {
  return observed_for(labels, translate::lowered(program));
}

}  // namespace ccs::prover

std::string ccs::to_string(const Proviso& proviso) {
  if (proviso.parts_aside == 0)
    return "nothing differs while the parts of the values are looked at from left to right, but other orders "
           "were not explored to the end";
  return fmt::format("this covers every order of looking that sets at most {} aside",
                     counted(proviso.parts_aside, "part"));
}
