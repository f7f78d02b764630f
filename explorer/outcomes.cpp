#include "ccs/outcomes.hpp"

#include <algorithm>
#include <unordered_set>

#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/search/search.hpp"

namespace ccs {

using namespace explorer;

namespace {

enum class Meaning : std::uint8_t { step, result, error };

struct Action {
  Meaning meaning = Meaning::step;
  bool waiting = false;
  std::string_view values{};
};

Action read_action(std::string_view label) {
  Action action{Meaning::step, label.starts_with(waiting_mark)};
  if (action.waiting) label.remove_prefix(1);
  const std::string_view port = port_of_label(label);
  if (!label.starts_with('\'') || (port != result_port && port != "fault")) return action;
  action.meaning = port == result_port ? Meaning::result : Meaning::error;
  if (label.ends_with(')')) action.values = label.substr(port.size() + 2, label.size() - port.size() - 3);
  return action;
}

RunError read_error(std::string_view values) {
  const Source source("", std::string(values));
  Scanner scanner(source, {}, 0);
  try {
    RunError error{scanner.string_literal(), ""};
    scanner.expect(",");
    error.message = scanner.string_literal();
    return error;
  } catch (const Error&) {
    return {"", std::string(values)};
  }
}

void note(const Action& action, const OutcomeRequest& request, Outcomes& outcomes) {
  if (action.meaning == Meaning::error) outcomes.errors.push_back(read_error(action.values));
  if (action.meaning != Meaning::result) return;
  outcomes.results.emplace_back(action.values);
  if (request.on_result) request.on_result(outcomes.results.back());
}

/// Judges the runs of a transition system up to their first results.
class Endings {
 public:
  explicit Endings(const Lts& lts) : lts_(lts) {
    for (const std::string& label : lts.labels()) actions_.push_back(read_action(label));
  }

  void judge(Outcomes& outcomes) const {
    const std::vector<StateId> running = reached_without(Meaning::result);
    const std::vector<StateId> error_free = reached_without(Meaning::error);
    const auto is_stuck = [&](StateId state) { return is_deadlock(lts_, state); };
    outcomes.may_fail = std::any_of(error_free.begin(), error_free.end(), is_stuck);
    outcomes.may_diverge = has_fair_cycle(running);
    outcomes.total =
        lts_.is_complete() && !outcomes.may_diverge && std::none_of(running.begin(), running.end(), is_stuck);
  }

  void list(const OutcomeRequest& request, Outcomes& outcomes) const {
    std::vector<bool> seen(actions_.size());
    for (const StateId state : reached_without(Meaning::result)) {
      for (const Transition step : lts_.successors(state)) {
        if (!seen[step.label]) note(actions_[step.label], request, outcomes);
        seen[step.label] = true;
      }
    }
  }

 private:
  [[nodiscard]] std::vector<StateId> reached_without(Meaning barred) const {
    StateSet reached(lts_.state_count());
    reached.insert(0);
    reached.saturate([&](StateId state) {
      for (const Transition step : lts_.successors(state)) {
        if (actions_[step.label].meaning != barred && !is_result(step)) reached.insert(step.target);
      }
    });
    return reached.members();
  }

  [[nodiscard]] bool has_fair_cycle(const std::vector<StateId>& running) const {
    Lts::Parts parts{lts_.labels()};
    for (StateId state = 0; state < lts_.state_count(); ++state) {
      for (const Transition step : lts_.successors(state)) {
        if (!is_result(step)) parts.transitions.push_back(step);
      }
      parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
    }
    const Lts steps(std::move(parts));
    const Partition components = strong_components(steps, Steps::all);
    return std::any_of(running.begin(), running.end(), [&](StateId state) {
      const std::span<const Transition> row = steps.successors(state);
      return std::any_of(row.begin(), row.end(), [&](Transition step) {
        return !actions_[step.label].waiting &&
               components.block_of[step.target] == components.block_of[state];
      });
    });
  }

  [[nodiscard]] bool is_result(Transition step) const {
    return actions_[step.label].meaning == Meaning::result;
  }

  const Lts& lts_;
  std::vector<Action> actions_;
};

void sample_runs(System& system, Sampling& sampling, std::size_t budget) {
  const std::unique_ptr<Stepper> stepper = system.stepper();
  Successors successors;
  std::vector<Word> state;
  for (std::size_t spent = 0; spent < budget; spent += successors.skipped_steps + 1) {
    if (successors.labels.empty()) {
      successors.clear();
      stepper->start(successors);
      continue;
    }
    const State next = successors.target(sampling.pick(successors.labels.size()), 0);
    state.assign(next.begin(), next.end());
    successors.clear();
    stepper->expand(state, successors);
  }
}

/// Results are read off the labels as they appear, so that they survive a limit.
Outcomes search_outcomes(const std::shared_ptr<const Code>& code, MobileSettings settings,
                         const OutcomeRequest& request, const Options& options) {
  Outcomes outcomes;
  std::unordered_set<std::string> seen;
  const auto read_labels = [&](System& system, LabelId first, bool only_results) {
    std::vector<std::string> fresh;
    for (; first < system.labels().size(); ++first) fresh.push_back(system.labels().name(first));
    std::sort(fresh.begin(), fresh.end());
    for (const std::string& label : fresh) {
      const Action action = read_action(label);
      if (only_results && action.meaning != Meaning::result) continue;
      if (seen.insert(label.substr(action.waiting ? 1 : 0)).second) note(action, request, outcomes);
    }
    return first;
  };
  const std::unique_ptr<System> system = make_mobile_system(code, settings, options);
  const std::unique_ptr<Search> search = make_parallel_search(*system, Edges::kept, options);
  Sampling sampling;
  settings.sampling = &sampling;
  settings.track_fairness = false;
  for (LabelId labels_read = 0; !search->is_over();) {
    const std::size_t states = search->summary().states;
    const std::size_t skipped = search->effort() - std::min(search->effort(), states);
    if (const std::size_t budget = sampling.budget(states, skipped * steps_per_state); budget > 0) {
      const std::unique_ptr<System> single_runs = make_mobile_system(code, settings, options);
      // A limit that ends the sampling will end the search too.
      within_limits([&] { sample_runs(*single_runs, sampling, budget); });
      // Its errors may lie in work that the search knows nobody waits for.
      read_labels(*single_runs, 0, true);
    }
    search->advance(search->effort() + 1);
    labels_read = read_labels(*system, labels_read, false);
  }
  outcomes.states = search->summary().states;
  outcomes.limit = search->summary().limit;
  const Limit limit = within_limits([&] {
    if (outcomes.limit == Limit::memory) return;
    const Lts lts = search->take_lts();
    Endings(lts).judge(outcomes);
  });
  if (limit != Limit::none) outcomes.limit = limit;
  return outcomes;
}

}  // namespace

Outcomes find_outcomes(const Target& target, const OutcomeRequest& request, const Options& options) {
  Outcomes outcomes;
  if (const Lts* stored = std::get_if<Lts>(&target)) {
    const Lts lts = hide(*stored, options.hidden);
    Endings(lts).list(request, outcomes);
    Endings(lts).judge(outcomes);
    outcomes.states = lts.state_count();
    outcomes.limit = lts.is_complete() ? Limit::none : Limit::states;
  } else {
    const auto code = std::make_shared<const Code>(std::get<Agent>(target).tree());
    MobileSettings settings{options.reduce ? Keep::div_branching : Keep::everything, true, options.reduce,
                            request.single_result};
    outcomes = search_outcomes(code, settings, request, options);
    // Ages multiply the states of an unreduced system, so they are kept only to judge a cycle.
    if (!settings.track_fairness && outcomes.may_diverge) {
      settings.track_fairness = true;
      const Outcomes fair = search_outcomes(code, settings, {}, options);
      outcomes.may_diverge = fair.may_diverge;
      outcomes.total = fair.total;
      outcomes.limit = std::max(outcomes.limit, fair.limit);
    }
  }
  outcomes.total = outcomes.total && outcomes.limit == Limit::none;
  outcomes.tidy();
  return outcomes;
}

}  // namespace ccs
