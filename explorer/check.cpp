#include "ccs/check.hpp"

#include <algorithm>

#include "explorer/logic/guided_search.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/search/space.hpp"
#include "explorer/support/threads.hpp"

namespace ccs {

using namespace explorer;

namespace {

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

/// Decides on the reduced system. Only the full one has a trace with every silent step, so that is searched
/// next.
template <typename FindBad>
CheckResult check_unreachable(const Target& target, const Options& options, FindBad find_bad) {
  constexpr std::size_t most_states_for_a_trace = 200'000;
  const auto judge = [&](const Lts& lts, CheckResult& result) {
    const std::optional<Path> path = shortest_path(lts, find_bad(lts));
    if (path) result.trace = labels_along(lts, result.drawing.highlighted = *path);
    result.verdict = path ? Verdict::no : lts.is_complete() ? Verdict::yes : Verdict::unknown;
  };
  CheckResult result = check_in_stages(target, Keep::div_branching, options, judge);
  if (result.verdict != Verdict::no || !options.reduce || std::holds_alternative<Lts>(target)) return result;
  Options bounded = options;
  bounded.limits.max_states =
      std::min(options.limits.max_states, std::max(most_states_for_a_trace, 8 * result.states));
  result.trace_skips_silent_steps = true;
  try {
    if (CheckResult full = check_in_stages(target, Keep::everything, bounded, judge); full.trace) return full;
  } catch (const Error&) {
    // The verdict stands: the full search met an error that lies beyond the state that was found.
    return result;
  }
  return result;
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
  Options bounded = options;
  bounded.limits.max_states = std::min(options.limits.max_states, small_system);
  CheckResult result = check_in_stages(target, keep, bounded, judge);
  if (result.limit != Limit::states) return result;
  return check_in_stages(target, keep, options, judge,
                         [&](System& system) { return make_guided_search(system, formula, options); });
}

CheckResult check_deadlock_free(const Target& target, const Options& options) {
  return check_unreachable(target, options, [](const Lts& lts) {
    return [&lts](StateId state) { return is_deadlock(lts, state); };
  });
}

CheckResult check_divergence_free(const Target& target, const Options& options) {
  return check_unreachable(target, options, [](const Lts& lts) {
    return [on_cycle = on_silent_cycle(lts)](StateId state) { return on_cycle[state]; };
  });
}

}  // namespace ccs
