#include "ccs/check.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "ccs/syntax/tree.hpp"
#include "explorer/logic/formula_reading.hpp"
#include "explorer/logic/guided_search.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/logic/unused_actions.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/network/choice_of_engine.hpp"
#include "explorer/search/deadlock_search.hpp"
#include "explorer/spaces/space.hpp"
#include "explorer/support/budgets.hpp"
#include "explorer/support/threads.hpp"

namespace ccs {

using namespace explorer;

namespace {

enum class Growth : std::uint8_t { in_stages, at_once };

/// Picks out the deadlocks of a system.
struct IsStuck {
  auto operator()(const Lts& lts) const {
    return [&lts](StateId state) { return is_deadlock(lts, state); };
  }
};

/// What a question finds in one stage.
struct Finding {
  Verdict verdict = Verdict::unknown;
  /// Nothing if no run shows the verdict.
  std::optional<Path> way_in{};
  Path cycle{};
};

void show(const Finding& found, Space& space, const Options& options, CheckResult& result) {
  const Lts& lts = result.lts.emplace(space.lts());
  const Path way_in = found.way_in.value_or(Path());
  if (found.way_in) result.trace = labels_along(lts, way_in);
  result.cycle = labels_along(lts, found.cycle);
  result.drawing.highlighted = way_in;
  result.drawing.highlighted.insert(result.drawing.highlighted.end(), found.cycle.begin(), found.cycle.end());
  if (found.way_in) result.remarks = space.remarks_along(result.drawing.highlighted);
  if (options.explain != Explain::nothing && (found.way_in || found.verdict == Verdict::no))
    result.run = space.tell(way_in, found.cycle);
  result.drawing.state_names = space.state_names(
      options.explain == Explain::run_and_states ? Space::Names::as_written : Space::Names::quick);
}

/// Tries the question on ever larger parts of the state space, until it has an answer.
template <typename Judge>
CheckResult check_in_stages(const Target& target, Keep keep, const Options& options, Judge judge,
                            Growth growth = Growth::in_stages, const Space::MakeSearch& make_search = {},
                            Goal goal = Goal::edges) {
  CheckResult result;
  Space space(target, keep, options, make_search);
  if (goal == Goal::nearest_deadlock) space.serve_only_to_find_a_deadlock();
  const Limit limit = within_options(options, [&] {
    Finding found;
    do {
      growth == Growth::at_once ? space.finish() : space.grow();
      result.states = space.state_count();
      if (space.is_usable()) found = judge(space.lts());
    } while (found.verdict == Verdict::unknown && !space.is_over());
    result.verdict = found.verdict;
    if (found.verdict != Verdict::unknown) show(found, space, options, result);
  });
  if (goal == Goal::nearest_deadlock && space.is_quotient()) result.lts.reset();
  if (result.verdict == Verdict::unknown) result.limit = limit == Limit::none ? space.limit() : limit;
  return result;
}

template <typename FindBad>
CheckResult check_unreachable(const Target& target, Keep keep, const Options& options, FindBad find_bad,
                              Growth growth = Growth::in_stages, const Space::MakeSearch& make_search = {}) {
  const auto judge = [&](const Lts& lts) -> Finding {
    const std::optional<Path> path = shortest_path(lts, find_bad(lts));
    if (!path) return {lts.is_complete() ? Verdict::yes : Verdict::unknown};
    return {Verdict::no, path,
            shortest_cycle(lts, Steps::silent, path->empty() ? 0 : path->back().second.target)};
  };
  // A stored system is searched where it lies, and its run has every step.
  Options own = options;
  if (std::holds_alternative<Lts>(target)) own.cluster = nullptr;
  return check_in_stages(target, options.reduce ? keep : Keep::everything, own, judge, growth, make_search,
                         std::is_same_v<FindBad, IsStuck> ? Goal::nearest_deadlock : Goal::edges);
}

/// Only the full system has a trace with every silent step, so that is searched after a "no" on a reduced
/// one. Failing that the trace keeps none: some of them would pass for a run.
template <typename FindBad>
CheckResult with_full_trace(CheckResult reduced, const Target& target, std::size_t most_states,
                            const Options& options, FindBad find_bad) {
  if (reduced.verdict != Verdict::no || !options.reduce || std::holds_alternative<Lts>(target))
    return reduced;
  reduced.trace_skips_silent_steps = true;
  if (reduced.trace) std::erase(*reduced.trace, "tau");
  try {
    CheckResult full = check_unreachable(
        target, Keep::everything,
        with_at_most(std::max(most_states, budgets::full_states_per_reduced * reduced.states), options),
        find_bad);
    return full.trace ? full : reduced;
  } catch (const Error&) {
    // The verdict stands: the full search met an error that lies beyond the state that was found.
    return reduced;
  }
}

/// Whether a state before the run's end may lie on a silent cycle that is not yet closed.
bool may_spin_sooner(const Lts& lts, std::span<const Path::value_type> run) {
  StateSet reached(lts.state_count());
  for (StateId state = 0; !run.empty() && state < run.back().second.target; ++state) reached.insert(state);
  reached.saturate([&](StateId state) {
    for (const Transition step : silent_successors(lts, state)) reached.insert(step.target);
  });
  return !std::all_of(reached.members().begin(), reached.members().end(),
                      [&](StateId state) { return lts.is_explored(state); });
}

Options hiding_every_port(const Agent& agent, Options options) {
  for (const syntax::Expr& expr : agent.tree()->exprs) {
    if (expr.kind == syntax::ExprKind::port) options.hidden.push_back(agent.tree()->symbols[expr.name]);
  }
  return options;
}

/// Time never stops in a model but for a silent step, so only with time skipped is there a deadlock.
CheckResult check_timed_deadlock(const Target& target, const Options& options) {
  const auto is_stuck = [&](const Lts& lts) {
    return [waits = options.untimed ? only_waiting(lts) : std::vector<bool>(lts.state_count())](
               StateId state) { return waits[state]; };
  };
  // A reduction would skip the silent steps that tell a busy state from one that only waits.
  if (options.untimed) return check_unreachable(target, Keep::everything, options, is_stuck);
  CheckResult result = check_unreachable(target, Keep::div_branching, options, is_stuck);
  result.warnings.emplace_back(
      "a timed model has no deadlock, since time can pass where nothing else can; --untimed looks for a "
      "state in which only time can ever pass");
  return result;
}

/// Waiting for ever then diverges too. Its cycle is shown with the labels that it has in the timed system.
CheckResult check_untimed_divergence(const Target& target, const Options& options) {
  return check_in_stages(target, Keep::everything, options, [](const Lts& lts) -> Finding {
    const Lts untimed = with_silent_time(lts, SilentTime::like_tau);
    const std::vector<bool> on_cycle = on_silent_cycle(untimed);
    const std::optional<Path> path = shortest_path(lts, [&](StateId state) { return on_cycle[state]; });
    if (!path) return {lts.is_complete() ? Verdict::yes : Verdict::unknown};
    Path cycle = shortest_cycle(untimed, Steps::silent, path->empty() ? 0 : path->back().second.target);
    for (auto& taken : cycle) {
      taken.second = *std::ranges::find_if(lts.successors(taken.first), [&](Transition step) {
        return step.target == taken.second.target &&
               (step.label == tau || lts.labels()[step.label] == time_label);
      });
    }
    return {Verdict::no, path, cycle};
  });
}

template <typename Judge>
CheckResult check_where_the_formula_leads(const Target& target, const Formula& formula, Keep keep,
                                          const Options& options, Judge judge) {
  if (!formula.parts.equations.empty()) return check_in_stages(target, keep, options, judge);
  CheckResult result = check_in_stages(target, keep, with_at_most(budgets::small_system, options), judge);
  if (result.limit != Limit::states) return result;
  result = check_in_stages(target, keep, options, judge, Growth::in_stages,
                           [&](System& system) { return make_guided_search(system, formula, options); });
  // That search is the first rank's alone.
  const bool needs_cluster = result.limit == Limit::memory && options.cluster != nullptr;
  return needs_cluster ? check_in_stages(target, keep, options, judge) : result;
}

}  // namespace

CheckResult check_formula(const Target& target, std::string_view text, const Options& options) {
  Formula formula;
  if (const Limit limit = within_limits([&] { formula = parse_formula(text, context_of(target, options)); });
      limit != Limit::none)
    return {.limit = limit};
  const Keep keep = formula.parts.has_only_weak_modalities() ? Keep::branching : Keep::everything;
  std::string reason;
  CheckResult result = check_where_the_formula_leads(target, formula, keep, options, [&](const Lts& lts) {
    Evaluation found = evaluate(formula, lts, options.limits);
    reason = std::move(found.reason);
    const bool has_run = !found.run.empty() || !found.cycle.empty();
    return Finding{found.verdict, has_run ? std::optional(std::move(found.run)) : std::nullopt,
                   std::move(found.cycle)};
  });
  result.reason = std::move(reason);
  if (keep != Keep::everything && result.trace) {
    std::erase(*result.trace, "tau");
    if (std::ranges::count(result.cycle, "tau") < std::ssize(result.cycle)) std::erase(result.cycle, "tau");
    if (result.trace->empty() && result.cycle.empty()) result.trace.reset();
  }
  if (result.lts) note_unused_actions(formula, target, *result.lts, options, result);
  return result;
}

/// No label matters to a deadlock, and with all of them hidden the parts of a large network shrink far more.
CheckResult check_deadlock_free(const Target& target, const Options& options) {
  const bool is_model = std::holds_alternative<Agent>(target);
  if (is_timed(target) && (is_model || options.untimed)) return check_timed_deadlock(target, options);
  const IsStuck is_stuck;
  const Agent* const agent = std::get_if<Agent>(&target);
  bool has_parts = false;
  within_limits(
      [&] { has_parts = agent != nullptr && options.reduce && is_closed_network(*agent, options); });
  if (!has_parts) {
    return with_full_trace(check_unreachable(target, Keep::div_branching, options, is_stuck), target,
                           budgets::states_for_a_trace, options, is_stuck);
  }
  CheckResult result = check_unreachable(
      target, Keep::div_branching, with_at_most(budgets::states_before_hiding_ports, options), is_stuck);
  if (result.limit == Limit::states) {
    const CheckResult hidden =
        check_unreachable(target, Keep::div_branching, hiding_every_port(*agent, options), is_stuck);
    result = {.verdict = hidden.verdict, .limit = hidden.limit, .states = hidden.states};
  }
  result = with_full_trace(std::move(result), target, budgets::network_states_for_a_trace, options, is_stuck);
  if (result.verdict != Verdict::no || result.run || options.explain == Explain::nothing) return result;
  const Options bounded = with_at_most(budgets::network_states_for_a_trace, options);
  result.run =
      check_unreachable(target, Keep::everything, bounded, is_stuck, Growth::at_once, [&](System& system) {
        return make_deadlock_search(system, bounded);
      }).run;
  return result;
}

CheckResult check_divergence_free(const Target& target, const Options& options) {
  if (options.untimed && is_timed(target)) return check_untimed_divergence(target, options);
  const auto spins = [](const Lts& lts) {
    return [on_cycle = on_silent_cycle(lts)](StateId state) { return on_cycle[state]; };
  };
  CheckResult result = with_full_trace(check_unreachable(target, Keep::div_branching, options, spins), target,
                                       budgets::states_for_a_trace, options, spins);
  if (!result.trace || !result.lts || result.trace_skips_silent_steps ||
      !may_spin_sooner(*result.lts, std::span(result.drawing.highlighted).first(result.trace->size())))
    return result;
  try {
    const Options bounded = with_at_most(budgets::states_for_a_nearer_divergence, options);
    CheckResult nearer = check_unreachable(target, Keep::everything, bounded, spins, Growth::at_once);
    return nearer.trace && nearer.trace->size() < result.trace->size() ? nearer : result;
  } catch (const Error&) {
    return result;
  }
}

}  // namespace ccs
