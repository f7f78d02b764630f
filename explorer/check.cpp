#include "ccs/check.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "ccs/syntax/tree.hpp"
#include "explorer/logic/guided_search.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/network/network_system.hpp"
#include "explorer/search/space.hpp"
#include "explorer/support/threads.hpp"

namespace ccs {

using namespace explorer;

namespace {

constexpr std::size_t states_for_a_trace = 200'000;
/// A network's states cost far less than others.
constexpr std::size_t network_states_for_a_trace = 4'000'000;

/// Tries the question on ever larger parts of the state space, until it has an answer.
template <typename Judge>
CheckResult check_in_stages(const Target& target, Keep keep, const Options& options, Judge judge,
                            const Space::MakeSearch& make_search = {}) {
  CheckResult result;
  Space space(target, keep, options, make_search);
  Path& run = result.drawing.highlighted;
  const Limit limit = within_options(options, [&] {
    do {
      space.grow();
      result.states = space.state_count();
      if (space.is_usable()) judge(space.lts(), result);
    } while (result.verdict == Verdict::unknown && !space.is_over());
    if (result.verdict == Verdict::unknown) return;
    result.lts = space.lts();
    result.drawing.state_names = space.state_names();
    if (result.trace || !run.empty()) result.remarks = space.remarks_along(run);
  });
  if (result.verdict == Verdict::unknown) result.limit = limit == Limit::none ? space.limit() : limit;
  return result;
}

Options with_at_most(std::size_t states, Options options) {
  options.limits.max_states = std::min(options.limits.max_states, states);
  return options;
}

template <typename FindBad>
CheckResult check_unreachable(const Target& target, Keep keep, const Options& options, FindBad find_bad) {
  return check_in_stages(target, keep, options, [&](const Lts& lts, CheckResult& result) {
    const std::optional<Path> path = shortest_path(lts, find_bad(lts));
    if (path) result.trace = labels_along(lts, result.drawing.highlighted = *path);
    result.verdict = path ? Verdict::no : lts.is_complete() ? Verdict::yes : Verdict::unknown;
  });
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
        target, Keep::everything, with_at_most(std::max(most_states, 8 * reduced.states), options), find_bad);
    return full.trace ? full : reduced;
  } catch (const Error&) {
    // The verdict stands: the full search met an error that lies beyond the state that was found.
    return reduced;
  }
}

/// Whether a state before the run's end may lie on a silent cycle that is not yet closed.
bool may_spin_sooner(const Lts& lts, const Path& run) {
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

std::vector<std::string> unused_actions(const Formula& formula, const Lts& lts) {
  std::vector<std::string> used;
  for (const std::string& label : lts.labels()) used.push_back(with_standard_spacing(label));
  sort_unique(used);
  std::vector<std::string> unused;
  for (const ActionSet& actions : formula.parts.action_sets()) {
    for (const std::string& label : actions.labels) {
      if (!std::binary_search(used.begin(), used.end(), with_standard_spacing(label)))
        unused.push_back(label);
    }
  }
  sort_unique(unused);
  return unused;
}

}  // namespace

CheckResult check_formula(const Target& target, std::string_view text, const Options& options) {
  const Formula formula = parse_formula(text);
  const Keep keep = formula.parts.has_only_weak_modalities() ? Keep::branching : Keep::everything;
  const auto judge = [&](const Lts& lts, CheckResult& result) {
    const Evaluation evaluation = evaluate(formula, lts, options.limits);
    result.verdict = evaluation.verdict;
    std::vector<std::string> trace = labels_along(lts, result.drawing.highlighted = evaluation.run);
    if (keep != Keep::everything) std::erase(trace, "tau");
    if (!trace.empty()) result.trace = std::move(trace);
    if (lts.is_complete()) result.unused_actions = unused_actions(formula, lts);
  };
  if (!formula.parts.equations.empty()) return check_in_stages(target, keep, options, judge);
  // A small system is built whole all the same, to draw it and to notice misspelt actions.
  constexpr std::size_t small_system = 2000;
  CheckResult result = check_in_stages(target, keep, with_at_most(small_system, options), judge);
  if (result.limit != Limit::states) return result;
  return check_in_stages(target, keep, options, judge,
                         [&](System& system) { return make_guided_search(system, formula, options); });
}

/// No label matters to a deadlock, and with all of them hidden the parts of a large network shrink far more.
CheckResult check_deadlock_free(const Target& target, const Options& options) {
  const auto is_stuck = [](const Lts& lts) {
    return [&lts](StateId state) { return is_deadlock(lts, state); };
  };
  const Agent* const agent = std::get_if<Agent>(&target);
  bool has_parts = false;
  within_limits(
      [&] { has_parts = agent != nullptr && options.reduce && is_closed_network(*agent, options); });
  if (!has_parts) {
    return with_full_trace(check_unreachable(target, Keep::div_branching, options, is_stuck), target,
                           states_for_a_trace, options, is_stuck);
  }
  CheckResult result = check_unreachable(target, Keep::div_branching,
                                         with_at_most(states_for_a_trace / 10, options), is_stuck);
  if (result.limit == Limit::states) {
    const CheckResult hidden =
        check_unreachable(target, Keep::div_branching, hiding_every_port(*agent, options), is_stuck);
    result = {.verdict = hidden.verdict, .limit = hidden.limit, .states = hidden.states};
  }
  return with_full_trace(std::move(result), target, network_states_for_a_trace, options, is_stuck);
}

CheckResult check_divergence_free(const Target& target, const Options& options) {
  const auto spins = [](const Lts& lts) {
    return [on_cycle = on_silent_cycle(lts)](StateId state) { return on_cycle[state]; };
  };
  CheckResult result = with_full_trace(check_unreachable(target, Keep::div_branching, options, spins), target,
                                       states_for_a_trace, options, spins);
  if (!result.trace || !result.lts || result.trace_skips_silent_steps ||
      !may_spin_sooner(*result.lts, result.drawing.highlighted))
    return result;
  try {
    const Exploration more =
        explore(target, {.keep_lts = true}, with_at_most(states_for_a_trace / 4, options));
    if (!more.lts) return result;
    CheckResult nearer = check_unreachable(*more.lts, Keep::everything, options, spins);
    return nearer.trace && nearer.trace->size() < result.trace->size() ? nearer : result;
  } catch (const Error&) {
    return result;
  }
}

}  // namespace ccs
