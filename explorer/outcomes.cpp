#include "ccs/outcomes.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "ccs/scheduling/run_graph.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/runs/narrator.hpp"
#include "explorer/search/search.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs {

using namespace explorer;

namespace {

enum class Meaning : std::uint8_t { step, result, error };

struct Reading {
  Meaning meaning = Meaning::step;
  bool waiting = false;
  const Action* action = nullptr;
};

Reading read(const Action& label, const OutcomeRequest& request) {
  const bool waiting = is_marked_waiting(label);
  const Action& action = waiting ? label.parts[1] : label;
  const bool sends = action.direction == Action::Direction::output;
  return {sends && action.port == request.results_on  ? Meaning::result
          : sends && action.port == request.errors_on ? Meaning::error
                                                      : Meaning::step,
          waiting, &action};
}

RunError as_error(const std::vector<Datum>& values) {
  const auto is_string = [](const Datum& value) { return value.parts[0].kind == Datum::Kind::string; };
  if (values.size() < 2 || !is_string(values[0]) || !is_string(values[1])) return {"", to_string(values)};
  return {values[0].parts[0].name, values[1].parts[0].name};
}

void note(const Reading& reading, const OutcomeRequest& request, Outcomes& outcomes) {
  if (reading.meaning == Meaning::error) outcomes.errors.push_back(as_error(reading.action->values));
  if (reading.meaning != Meaning::result) return;
  outcomes.results.push_back(to_string(reading.action->values));
  if (request.on_result) request.on_result(outcomes.results.back());
}

/// Judges the runs of a transition system up to their first results.
class Endings {
 public:
  Endings(const Lts& lts, const OutcomeRequest& request) : lts_(lts) {
    for (const Action& action : lts.actions()) readings_.push_back(read(action, request));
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
    std::vector<bool> seen(readings_.size());
    for (const StateId state : reached_without(Meaning::result)) {
      for (const Transition step : lts_.successors(state)) {
        if (!seen[step.label]) note(readings_[step.label], request, outcomes);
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
        if (readings_[step.label].meaning != barred && !is_result(step)) reached.insert(step.target);
      }
    });
    return reached.members();
  }

  [[nodiscard]] bool has_fair_cycle(const std::vector<StateId>& running) const {
    RunGraph steps;
    for (const StateId state : running) {
      for (const Transition step : lts_.successors(state)) {
        if (!is_result(step)) steps.add(state, step.target, readings_[step.label].waiting);
      }
    }
    return steps.has_fair_cycle(lts_.state_count());
  }

  [[nodiscard]] bool is_result(Transition step) const {
    return readings_[step.label].meaning == Meaning::result;
  }

  const Lts& lts_;
  std::vector<Reading> readings_;
};

void sample_runs(System& system, RandomRuns& random_runs, std::size_t budget) {
  const std::unique_ptr<Stepper> stepper = system.stepper();
  Successors successors;
  std::vector<Word> state;
  for (std::size_t spent = 0; spent < budget; spent += successors.skipped_steps + 1) {
    if (successors.labels.empty()) {
      successors.clear();
      stepper->start(successors);
      continue;
    }
    const State next = successors.target(random_runs.pick(successors.labels.size()), 0);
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
    std::map<std::string, LabelId> fresh;
    for (; first < system.labels().size(); ++first) fresh.emplace(system.labels().name(first), first);
    for (const auto& [name, label] : fresh) {
      const Action action = system.labels().action(label);
      const Reading reading = read(action, request);
      if (reading.meaning == Meaning::step || (only_results && reading.meaning != Meaning::result)) continue;
      if (seen.insert(reading.waiting ? to_string(*reading.action) : name).second)
        note(reading, request, outcomes);
    }
    return first;
  };
  const std::unique_ptr<System> system = make_mobile_system(code, settings, options);
  const std::unique_ptr<Search> search = make_parallel_search(*system, Edges::kept, options);
  RandomRuns random_runs;
  settings.random_runs = &random_runs;
  settings.track_fairness = false;
  for (LabelId labels_read = 0; !search->is_over();) {
    const std::size_t states = search->summary().states;
    const std::size_t skipped = search->effort() - std::min(search->effort(), states);
    if (const std::size_t budget = random_runs.budget(states, skipped * steps_per_state); budget > 0) {
      const std::unique_ptr<System> single_runs = make_mobile_system(code, settings, options);
      // A limit that ends the random runs will end the search too.
      within_limits([&] { sample_runs(*single_runs, random_runs, budget); });
      // Its errors may lie in work that the search knows nobody waits for.
      read_labels(*single_runs, 0, true);
    }
    try {
      search->advance(search->effort() + 1);
    } catch (const Error& error) {
      throw with_run(error, *system, *search);
    }
    labels_read = read_labels(*system, labels_read, false);
  }
  outcomes.states = search->summary().states;
  outcomes.limit = search->summary().limit;
  const Limit limit = within_limits([&] {
    const bool is_late = outcomes.limit == Limit::time || outcomes.limit == Limit::interrupt;
    if (outcomes.limit == Limit::memory || (is_late && outcomes.states > budgets::states_judged_late)) return;
    const Lts lts = search->take_lts();
    Endings(lts, request).judge(outcomes);
  });
  if (limit != Limit::none) outcomes.limit = limit;
  return outcomes;
}

}  // namespace

Outcomes find_outcomes(const Target& target, const OutcomeRequest& request, const Options& options) {
  Outcomes outcomes;
  if (const Lts* stored = std::get_if<Lts>(&target)) {
    const Lts lts = hide(*stored, options.hidden);
    Endings(lts, request).list(request, outcomes);
    Endings(lts, request).judge(outcomes);
    outcomes.states = lts.state_count();
    outcomes.limit = lts.is_complete() ? Limit::none : Limit::states;
  } else {
    const auto code = std::make_shared<const Code>(std::get<Agent>(target).tree());
    MobileSettings settings{options.reduce ? Keep::div_branching : Keep::everything, true, options.reduce,
                            request.single_result};
    settings.result_port = code->symbols.find(request.results_on);
    outcomes = search_outcomes(code, settings, request, options);
    // Ages multiply the states of an unreduced system, so they are kept only to judge a cycle.
    if (!settings.track_fairness && outcomes.may_diverge) {
      settings.track_fairness = true;
      OutcomeRequest quiet = request;
      quiet.on_result = {};
      const Outcomes fair = search_outcomes(code, settings, quiet, options);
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
