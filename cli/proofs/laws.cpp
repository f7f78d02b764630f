#include "cli/proofs/laws.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "cli/proofs/any_order.hpp"
#include "explorer/relations/order.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::cli {

using translate::Instance;
using translate::translate_ports;
namespace surface = translate::surface;

namespace {

/// Every instance gets a quick look before any gets a long one, so that an endless one hides no refutation.
constexpr std::size_t states_for_a_quick_look = 2000;
constexpr std::size_t states_for_a_quick_lockstep = 50'000;
constexpr std::size_t default_states_for_an_instance = 250'000;
constexpr std::size_t states_for_a_glance = 100;
constexpr std::size_t states_for_a_report = 2000;
constexpr std::size_t instances_at_once = 32;
constexpr std::int64_t elements_shown = 8;

LawResult try_instance(const Claim& claim, const Instance& instance, std::size_t states_in_lockstep,
                       const Options& options) {
  const bool is_closed = std::all_of(instance.begin(), instance.end(),
                                     [](const auto& argument) { return argument.value.has_value(); });
  try {
    return is_closed ? claim.try_closed(instance, options)
                     : claim.try_streams(instance, states_in_lockstep, options);
  } catch (const Error& error) {
    throw claim.law.place.error(error.message());
  }
}

std::vector<LawResult> quick_looks(const Claim& claim, const translate::Instances& instances,
                                   std::size_t first, const Options& options) {
  Options quick = with_at_most(states_for_a_quick_look, options);
  quick.threads = 1;
  quick.on_progress = {};
  std::vector<LawResult> results(std::min(instances_at_once, instances.size() - first));
  tbb::task_arena arena(options.threads == 0 ? tbb::task_arena::automatic
                                             : static_cast<int>(options.threads));
  arena.execute([&] {
    tbb::parallel_for(std::size_t{0}, results.size(), [&](std::size_t index) {
      results[index] = try_instance(claim, instances[first + index],
                                    std::min(states_for_a_quick_lockstep, options.limits.max_states), quick);
    });
  });
  return results;
}

LawResult search(const Claim& claim, const translate::Instances& instances, const Options& options) {
  const auto is_final = [](const LawResult& result) {
    return result.verdict == Verdict::no || result.limit > Limit::states;
  };
  std::vector<std::size_t> open;
  LawResult proved{Verdict::yes};
  // Provisos differ only in a number of parts, so the least covers least.
  const auto note_proviso = [&](const LawResult& result) {
    if (!result.proviso.empty() && (proved.proviso.empty() || result.proviso < proved.proviso))
      proved.proviso = result.proviso;
  };
  for (std::size_t first = 0; first < instances.size(); first += instances_at_once) {
    std::size_t position = first;
    for (const LawResult& result : quick_looks(claim, instances, first, options)) {
      if (is_final(result)) return result;
      if (result.verdict == Verdict::unknown) open.push_back(position);
      note_proviso(result);
      ++position;
    }
  }
  const Options patient = options.limits.max_states == Limits::unlimited
                              ? with_at_most(default_states_for_an_instance, options)
                              : options;
  for (const std::size_t position : open) {
    LawResult result = try_instance(claim, instances[position], patient.limits.max_states, patient);
    if (result.verdict != Verdict::yes) return result;
    note_proviso(result);
  }
  return proved;
}

SideOutcomes outcomes_of(const Claim& claim, const surface::Expr& side, const Instance& instance,
                         const Options& options) {
  const Model whole = translate_ports(claim.side(side, instance));
  const Outcomes glance = run_translation(whole, with_at_most(states_for_a_glance, options));
  if (glance.limit == Limit::none) return {glance};
  if (glance.results.empty()) {
    const Outcomes start =
        run_translation(translate_ports(claim.side(side, instance, elements_shown)), options);
    if (!start.results.empty()) return {start, true};
  }
  return {run_translation(whole, options)};
}

void describe(const Claim& claim, Refutation& refutation, const Options& options) {
  const auto left = claim.side(claim.law.left, refutation.instance);
  const auto right = claim.side(claim.law.right, refutation.instance);
  refutation.left = outcomes_of(claim, claim.law.left, refutation.instance, options);
  refutation.right = outcomes_of(claim, claim.law.right, refutation.instance, options);
  if (!refutation.comparison.formula.empty()) {
    refutation.places = trace_of(observed_for(labels_in(refutation.comparison.formula),
                                              refutation.comparison.second_leads ? right : left),
                                 refutation.comparison, options)
                            .remarks;
  }
  const auto verdict_under = [&](Relation relation) {
    return compare_programs(left, right, {relation}, options).verdict;
  };
  const bool traces_agree = verdict_under(Relation::weak_trace) == Verdict::yes;
  for (const Relation relation : explorer::all_relations) {
    // A translation's silent steps are its own affair, so the relations that count them say nothing here.
    if (!counts_only_visible_steps(relation) || relation == Relation::congruence ||
        explorer::implies(relation, claim.relation))
      continue;
    if (!traces_agree && explorer::implies(relation, Relation::weak_trace)) continue;
    if (relation != Relation::weak_trace && verdict_under(relation) != Verdict::yes) continue;
    refutation.finest = relation;
    return;
  }
}

}  // namespace

Relation relation_of(const surface::Law& law) {
  try {
    return law.relation.empty() ? Relation::weak : parse_relation(law.relation);
  } catch (const Error& error) {
    throw law.relation_place.error(error.message());
  }
}

LawResult Claim::try_closed(const Instance& instance, const Options& options) const {
  const Comparison comparison =
      compare_programs(side(law.left, instance), side(law.right, instance), {relation}, options);
  if (comparison.verdict != Verdict::no)
    return {comparison.verdict, relation, comparison.limit, 0, {}, comparison.reason};
  return {Verdict::no, relation, Limit::none, 0, Refutation{instance, comparison}};
}

std::optional<RunError> common_error(const surface::Module& module, const surface::Law& law,
                                     const Options& options) {
  const Claim claim{module, law, relation_of(law)};
  Instance instance = translate::Instances(law)[0];
  for (translate::core::Argument& argument : instance) {
    if (!argument.value) argument.value = translate::lasso(argument.parameter, {}, {argument.parameter.low});
  }
  const Outcomes outcomes = run_translation(translate_ports(claim.side(law.left, instance)),
                                            with_at_most(states_for_a_glance, options));
  if (outcomes.errors.empty() || !outcomes.results.empty()) return std::nullopt;
  return outcomes.errors[0];
}

LawResult check_law(const surface::Module& module, const surface::Law& law, const Options& options) {
  const Claim claim{module, law, relation_of(law)};
  const translate::Instances instances(law);
  LawResult result = search(claim, instances, options);
  result.relation = claim.relation;
  result.instances = instances.size();
  if (result.refutation) describe(claim, *result.refutation, with_at_most(states_for_a_report, options));
  return result;
}

}  // namespace ccs::cli
