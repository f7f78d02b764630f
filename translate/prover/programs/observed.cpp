#include "translate/prover/programs/observed.hpp"

#include <algorithm>

#include "ccs/outcomes.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/spaces/engines.hpp"
#include "translate/core/lower.hpp"
#include "translate/laws/instances.hpp"
#include "translate/prover/programs/any_order.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::prover {

using explorer::Keep;
using explorer::needed_for;
using translate::Observer;

namespace {

bool have_tree_values(const core::Program& left, const core::Program& right) {
  return is_deterministic(left) && is_deterministic(right) && makes_structures(left) &&
         makes_structures(right);
}

Agent observed(const core::Program& program, Observer observer) {
  return translate_ports(program, observer).agent();
}

/// Evaluating a head early is unobservable unless it diverges or meets an error.
Comparison ask_eagerly(const core::Program& left, const core::Program& right, const Question& question,
                       const Options& options) {
  const Agent first = observed(left, Observer::one_path_eager);
  const Agent second = observed(right, Observer::one_path_eager);
  try {
    const auto is_safe = [&](const Agent& side) {
      return !observes_divergence(question.relation) ||
             check_divergence_free(side, options).verdict == Verdict::yes;
    };
    Comparison comparison = ask(question, first, second, options);
    return comparison.verdict != Verdict::yes || (is_safe(first) && is_safe(second)) ? comparison
                                                                                     : Comparison{};
  } catch (const Error&) {
    return {};
  }
}

/// Whether another observer's answer stands for the standard one.
bool carries_over(const Comparison& comparison, const Agent& first, const Agent& second,
                  const Options& options) {
  return comparison.verdict == Verdict::yes ||
         (!comparison.formula.empty() &&
          check_formula(first, comparison.formula, options).verdict == Verdict::yes &&
          check_formula(second, comparison.formula, options).verdict == Verdict::no);
}

ProgramSpectrum confirmed_in_any_order(Spectrum found, const core::Program& left, const core::Program& right,
                                       const Options& options) {
  std::vector<ProgramComparison> confirmed;
  std::optional<Proviso> proviso;
  bool has_changed = false;
  for (auto& [relation, verdict] : found.verdicts) {
    if (verdict != Verdict::yes || !order_may_matter(left, right, {relation})) continue;
    const Relation own = relation;
    const auto finer = std::find_if(confirmed.begin(), confirmed.end(), [&](const ProgramComparison& other) {
      return explorer::implies(other.comparison.relation, own);
    });
    ProgramComparison answer =
        finer != confirmed.end() ? *finer : ask_in_any_order(left, right, {own}, options);
    answer.comparison.relation = own;
    verdict = answer.comparison.verdict;
    if (own == found.asked.relation) {
      found.asked = answer.comparison;
      proviso = answer.proviso;
    }
    verdict == Verdict::yes ? confirmed.push_back(answer) : void(has_changed = true);
  }
  if (has_changed) found.summary = explorer::summarise(found.verdicts, "same results");
  return {found, proviso};
}

}  // namespace

bool counts_only_visible_steps(Relation relation) { return needed_for(relation) != Keep::everything; }
bool observes_divergence(Relation relation) { return needed_for(relation) == Keep::div_branching; }

/// Any of the three may be infinite, so they take turns with ever larger bounds.
ProgramComparison compare_closed(const core::Program& left, const core::Program& right,
                                 const Question& question, const Options& options) {
  constexpr std::size_t first_bound = 1000;
  constexpr std::size_t growth = 8;
  // With ports hidden, the question is about the translations as they stand, and no other observer will do.
  const bool is_plain = options.hidden.empty();
  if (is_plain && order_may_matter(left, right, question))
    return ask_in_any_order(left, right, question, options);
  const Agent first = observed(left, Observer::whole);
  const Agent second = observed(right, Observer::whole);
  if (!is_plain || !have_tree_values(left, right) || needed_for(question.relation) < Keep::div_branching)
    return {ask(question, first, second, options)};
  for (std::size_t bound = first_bound;; bound *= growth) {
    const Options bounded = with_at_most(bound, options);
    Comparison comparison = ask(question, first, second, bounded);
    if (comparison.verdict != Verdict::unknown || comparison.limit != Limit::states) return {comparison};
    // Following a formula is worth more states than a blind search.
    const Options guided = with_at_most(bound * growth, options);
    if (Comparison eager = ask_eagerly(left, right, question, bounded);
        carries_over(eager, first, second, guided))
      return {eager};
    Comparison by_paths =
        ask(question, observed(left, Observer::one_path), observed(right, Observer::one_path), bounded);
    if (carries_over(by_paths, first, second, guided)) return {by_paths};
    if (bound >= options.limits.max_states) return {comparison};
  }
}

bool agree_on_every_path(const core::Program& left, const core::Program& right, Relation relation,
                         const Options& options) {
  return have_tree_values(left, right) && needed_for(relation) >= Keep::div_branching &&
         ask_eagerly(left, right, {relation}, options).verdict == Verdict::yes;
}

std::optional<RunError> only_error_of(const core::Program& left, const core::Program& right,
                                      const Options& options) {
  constexpr std::size_t states_for_a_glance = 100;
  std::optional<RunError> error;
  for (const core::Program* side : {&right, &left}) {
    const Outcomes outcomes =
        run_translation(translate::translate_ports(*side), with_at_most(states_for_a_glance, options));
    if (outcomes.errors.empty() || !outcomes.results.empty()) return std::nullopt;
    error = outcomes.errors[0];
  }
  return error;
}

Verdict overflows(const core::Program& left, const core::Program& right, std::size_t states,
                  const Options& options) {
  Verdict found = Verdict::no;
  for (const core::Program* side : {&left, &right}) {
    if (!translate::can_overflow(*side)) continue;
    const Exploration seen = explore(observed(*side, Observer::whole), {.reduce = true, .keep_lts = true},
                                     with_at_most(states, options));
    const Verdict own =
        seen.lts ? check_formula(*seen.lts, "mu X. <'error>tt or <->X").verdict : Verdict::unknown;
    if (own == Verdict::yes) return own;
    if (own == Verdict::unknown) found = own;
  }
  return found;
}

bool is_about_a_function(const Error& error) { return error.message() == translate::no_observer; }

ProgramSpectrum spectrum_of_programs(const Program& left_program, const Program& right_program,
                                     Relation asked, const Options& options) {
  const core::Program left = translate::lowered(left_program);
  const core::Program right = translate::lowered(right_program);
  constexpr std::size_t most_states_once_settled = 5000;
  const Agent first = observed(left, Observer::whole);
  const Agent second = observed(right, Observer::whole);
  if (!options.hidden.empty()) return {spectrum(first, second, asked, options)};
  if (!have_tree_values(left, right) || needed_for(asked) < Keep::div_branching)
    return confirmed_in_any_order(spectrum(first, second, asked, options), left, right, options);
  const Comparison comparison = compare_closed(left, right, {asked}, options).comparison;
  Options bounded = options;
  bounded.limits.max_states = std::min(
      options.limits.max_states,
      std::max({most_states_once_settled, 8 * comparison.states.first, 8 * comparison.states.second}));
  Spectrum found = spectrum(first, second, asked, bounded);
  found.asked = comparison;
  for (auto& [relation, verdict] : found.verdicts) {
    if (verdict == Verdict::unknown && needed_for(relation) >= Keep::div_branching) {
      verdict = relation == asked ? comparison.verdict
                                  : compare_closed(left, right, {relation}, bounded).comparison.verdict;
    }
  }
  found.summary = explorer::summarise(found.verdicts, "same results");
  return {found};
}

Outcomes run_translation(const Model& translation, const Options& options,
                         const std::function<void(const std::string&)>& on_result) {
  OutcomeRequest request{true};
  if (on_result) request.on_result = [&](const std::string& result) { on_result(readable_result(result)); };
  Outcomes outcomes = find_outcomes(translation.agent("Run"), request, options);
  for (std::string& result : outcomes.results) result = readable_result(result);
  outcomes.tidy();
  return outcomes;
}

CheckResult trace_of(const Target& leader, const Comparison& comparison, const Options& options) {
  try {
    // Most differences are near the start, and a program's states grow as it is looked at.
    constexpr std::size_t states_nearby = 200;
    const CheckResult nearby =
        check_formula(leader, comparison.formula, with_at_most(states_nearby, options));
    return nearby.verdict != Verdict::unknown ? nearby : check_formula(leader, comparison.formula, options);
  } catch (const Error&) {
    // The comparison found its difference before it came to this error, and its verdict stands.
    return {};
  }
}

}  // namespace ccs::prover

ccs::Comparison ccs::ask(const Question& question, const Target& left, const Target& right,
                         const Options& options) {
  return question.is_refinement ? refines(left, right, question.relation, options)
                                : equivalent(left, right, question.relation, options);
}
