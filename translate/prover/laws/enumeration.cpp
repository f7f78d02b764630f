#include "translate/prover/laws/enumeration.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "explorer/relations/order.hpp"
#include "translate/prover/programs/any_order.hpp"
#include "translate/prover/refute/values.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::prover {

using translate::translate_ports;

namespace {

constexpr std::size_t states_for_a_quick_look = 2000;
constexpr std::size_t states_for_a_quick_lockstep = 50'000;
constexpr std::size_t default_states_for_an_instance = 250'000;
constexpr std::size_t states_for_a_glance = 100;
constexpr std::size_t states_for_a_report = 2000;
constexpr std::size_t instances_at_once = 32;
constexpr unsigned elements_shown = 8;

Finding try_instance(const Instance& instance, std::size_t states_in_lockstep, const Options& options) {
  return instance.is_closed() ? try_closed(instance, options)
                              : try_streams(instance, states_in_lockstep, options);
}

std::vector<Finding> quick_looks(const translate::Instances& instances, std::size_t first,
                                 const Options& options) {
  Options quick = with_at_most(states_for_a_quick_look, options);
  quick.threads = 1;
  quick.on_progress = {};
  std::vector<Finding> findings(std::min(instances_at_once, instances.size() - first));
  tbb::task_arena arena(options.threads == 0 ? tbb::task_arena::automatic
                                             : static_cast<int>(options.threads));
  arena.execute([&] {
    tbb::parallel_for(std::size_t{0}, findings.size(), [&](std::size_t index) {
      findings[index] = try_instance(instances[first + index],
                                     std::min(states_for_a_quick_lockstep, options.limits.max_states), quick);
    });
  });
  return findings;
}

Counterexample::Side outcomes_of(const Instance& instance, std::uint32_t side, const Options& options) {
  const Model whole = translate_ports(instance.observed_side(side));
  const Outcomes glance = run_translation(whole, with_at_most(states_for_a_glance, options));
  if (glance.limit == Limit::none) return {glance};
  if (glance.results.empty()) {
    const Outcomes start =
        run_translation(translate_ports(instance.observed_side(side, elements_shown)), options);
    if (!start.results.empty()) return {start, true};
  }
  return {run_translation(whole, options)};
}

void add_values(Counterexample::Side& side, const core::Program& program, const core::ShowValue& show) {
  using enum core::Expr::Kind;
  Outcomes& outcomes = side.outcomes;
  const bool has_results = !std::exchange(outcomes.results, {}).empty();
  const std::vector<core::Expr> values =
      refute::partial_values_of(program, outcomes.limit == Limit::none && !outcomes.total ? fail : input);
  const bool has_a_value =
      std::ranges::any_of(values, [](const core::Expr& value) { return value.kind != fail; });
  for (const core::Expr& value : values) {
    const std::string text = show(program, value);
    if ((has_a_value && value.kind == fail) || std::ranges::count(side.values, text) > 0) continue;
    side.values.push_back(text);
    bool is_partial = false;
    core::for_each_within(value,
                          [&](const core::Expr& part) { is_partial = is_partial || part.kind == fail; });
    if (has_results && !is_partial) outcomes.results.push_back(text);
  }
  outcomes.tidy();
}

/// Haskell would have gone on with a larger integer, or wrapped it, so nothing is known.
Finding barring_overflow(Finding finding, const Instance& instance, const core::Claim& claim,
                         const Options& options) {
  if (!instance.law().foreign || finding.verdict == Verdict::unknown) return finding;
  finding.overflows =
      overflows(instance.observed_side(claim.left), instance.observed_side(claim.right),
                finding.verdict == Verdict::no ? states_for_a_glance : states_for_a_report, options);
  return finding.overflows == Verdict::yes ? Finding{.overflows = Verdict::yes} : finding;
}

std::optional<Relation> finest_that_holds(const core::Program& left, const core::Program& right,
                                          const Question& refuted, const Options& options) {
  const auto holds = [&](Relation relation) {
    return compare_closed(left, right, {relation, refuted.is_refinement}, options).comparison.verdict ==
           Verdict::yes;
  };
  const bool traces_agree = refuted.relation != Relation::weak_trace && holds(Relation::weak_trace);
  for (const Relation relation : explorer::all_relations) {
    // A translation's silent steps are its own affair, so the relations that count them say nothing here.
    if (!counts_only_visible_steps(relation) || relation == Relation::congruence ||
        explorer::implies(relation, refuted.relation) ||
        (refuted.is_refinement && explorer::is_bisimilarity(relation)))
      continue;
    if (!traces_agree && explorer::implies(relation, Relation::weak_trace)) continue;
    if (relation == Relation::weak_trace || holds(relation)) return relation;
  }
  return std::nullopt;
}

}  // namespace

Question question_of(const core::Law& law, const core::Claim& claim) {
  const bool is_refinement = claim.kind == core::Claim::Kind::refines;
  if (law.relation.empty() || claim.kind == core::Claim::Kind::is_true)
    return {is_refinement ? Relation::failures : Relation::weak, is_refinement};
  try {
    const Relation relation = parse_relation(law.relation);
    if (is_refinement && explorer::is_bisimilarity(relation))
      throw Error(
          "`refines` needs a preorder, such as `failures` or `weak-trace`, and this is a bisimilarity");
    return {relation, is_refinement};
  } catch (const Error& error) {
    throw law.relation_place.error(error.message());
  }
}

Finding try_closed(const Instance& instance, const Options& options) {
  const core::Law& law = instance.law();
  Finding doubt{Verdict::yes};
  for (const core::Claim& condition : law.conditions) {
    const ProgramComparison met = compare_closed(
        instance.side(condition.left), instance.side(condition.right), question_of(law, condition), options);
    if (Finding own = barring_overflow({met.comparison.verdict}, instance, condition, options);
        own.overflows == Verdict::yes)
      return own;
    if (met.comparison.verdict == Verdict::no) return {.verdict = Verdict::yes, .is_vacuous = true};
    if (met.comparison.verdict == Verdict::unknown || met.proviso)
      doubt = {Verdict::unknown, met.comparison.limit};
  }
  const ProgramComparison found =
      compare_closed(instance.observed_side(law.claim.left), instance.observed_side(law.claim.right),
                     question_of(law, law.claim), options);
  Finding finding{found.comparison.verdict, found.comparison.limit, {}, found.proviso};
  if (finding.verdict == Verdict::no)
    finding = doubt.verdict == Verdict::unknown
                  ? doubt
                  : Finding{Verdict::no, Limit::none, Refutation{instance, found.comparison}};
  return barring_overflow(std::move(finding), instance, law.claim, options);
}

void Enumeration::note_proved(const Finding& finding) {
  if (finding.proviso)
    proved_.proviso = std::min(*finding.proviso, proved_.proviso.value_or(*finding.proviso));
  proved_.is_vacuous = proved_.is_vacuous && finding.is_vacuous;
  if (finding.overflows != Verdict::no) proved_.overflows = finding.overflows;
}

Finding Enumeration::look_quickly(const Options& options) {
  while (looked_at_ < instances_.size()) {
    for (const Finding& finding : quick_looks(instances_, looked_at_, options)) {
      if (finding.verdict == Verdict::no || finding.limit > Limit::states) return finding;
      if (finding.verdict == Verdict::yes) {
        note_proved(finding);
      } else {
        if (open_.empty()) first_open_ = finding;
        open_.push_back(looked_at_);
      }
      ++looked_at_;
    }
  }
  return open_.empty() ? proved_ : first_open_;
}

Finding Enumeration::look_thoroughly(const Options& options) {
  if (Finding quick = look_quickly(options); quick.verdict != Verdict::unknown || quick.limit > Limit::states)
    return quick;
  const Options generous = options.limits.max_states == Limits::unlimited
                               ? with_at_most(default_states_for_an_instance, options)
                               : options;
  for (; !open_.empty(); open_.erase(open_.begin())) {
    Finding finding = try_instance(instances_[open_[0]], generous.limits.max_states, generous);
    if (finding.verdict != Verdict::yes) return finding;
    note_proved(finding);
  }
  return proved_;
}

Counterexample describe(const Refutation& refutation, const Options& options) {
  const auto& [instance, comparison] = refutation;
  const core::Claim& claim = instance.law().claim;
  const Options brief = with_at_most(states_for_a_report, options);
  const core::Program left = instance.observed_side(claim.left);
  const core::Program right = instance.observed_side(claim.right);
  Counterexample found{instance.in_words(), comparison, outcomes_of(instance, claim.left, brief),
                       outcomes_of(instance, claim.right, brief)};
  if (!comparison.formula.empty()) {
    const Model leader = observed_for(labels_in(comparison.formula), comparison.second_leads ? right : left);
    found.places = trace_of(leader.agent(), comparison, brief).remarks;
  }
  // Their users choose no relation, so no other is worth a search.
  if (const std::optional<core::Foreign>& foreign = instance.law().foreign) {
    add_values(found.left, left, foreign->show);
    add_values(found.right, right, foreign->show);
    return found;
  }
  try {
    found.finest = finest_that_holds(left, right, question_of(instance.law(), claim), brief);
  } catch (const Error& error) {
    // The difference came before this function.
    if (!is_about_a_function(error)) throw;
  }
  return found;
}

}  // namespace ccs::prover
