// A picture of a target, with the run that a formula speaks of, or with every attempt to follow a trace.
#include <algorithm>

#include "ccs/support/budget.hpp"
#include "cli/commands/formula_operand.hpp"
#include "cli/reports.hpp"
#include "cli/workbench/jobs/picture.hpp"
#include "explorer/jobs/runs.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli::workbench {
namespace {

constexpr StateId most_searched = 1U << 14U;
constexpr const char* too_far = "The run lies too deep in this system to be drawn.";

std::optional<std::vector<std::string>> mark_run(Picture& picture, const std::string& formula,
                                                 const Target& target, const Options& options) {
  for (StateId bound = 4; bound <= most_searched; bound *= 4) {
    const Lts lts = picture.chart().first_states(bound);
    std::optional<std::vector<std::pair<StateId, Transition>>> run;
    if (within_limits([&] { run = explorer::run_for(formula, target, lts, options); }) != Limit::none) break;
    if (!run) continue;
    std::vector<std::string> labels;
    bool is_marked = true;
    for (const auto& [source, step] : *run) {
      labels.push_back(lts.labels()[step.label]);
      is_marked = is_marked && picture.mark(source, labels.back(), step.target);
    }
    if (is_marked) picture.mark_end(run->empty() ? 0 : run->back().second.target);
    return labels;
  }
  picture.note(too_far);
  return std::nullopt;
}

/// A state, with how much of a trace is behind it.
struct Visit {
  StateId state;
  std::size_t done;
  std::vector<std::pair<std::size_t, const Chart::Move*>> arrivals{};
};

/// Empty if there are too many.
std::vector<Visit> visits_along(Chart& chart, const std::vector<std::string>& trace, bool is_weak) {
  std::vector<Visit> visits{{0, 0}};
  std::map<std::pair<StateId, std::size_t>, std::size_t> numbers{{{0, 0}, 0}};
  for (std::size_t next = 0; next < visits.size(); ++next) {
    if (next == most_searched) return {};
    const std::size_t done = visits[next].done;
    for (const Chart::Move& move : chart.moves(visits[next].state)) {
      const bool matches = done < trace.size() && move.label == trace[done];
      if (!matches && !(is_weak && move.label == "tau")) continue;
      const auto [entry, added] = numbers.try_emplace({move.target, done + (matches ? 1 : 0)}, visits.size());
      if (added) visits.push_back({move.target, entry->first.second});
      visits[entry->second].arrivals.emplace_back(next, &move);
    }
  }
  return visits;
}

/// Marks the runs that get furthest along the trace, and returns how far that is.
std::optional<std::size_t> mark_attempts(Picture& picture, const std::vector<std::string>& trace,
                                         bool is_weak) {
  const std::vector<Visit> visits = visits_along(picture.chart(), trace, is_weak);
  if (visits.empty()) {
    picture.note(too_far);
    return std::nullopt;
  }
  const std::size_t furthest = std::ranges::max(visits, {}, &Visit::done).done;
  std::vector<std::size_t> pending;
  for (std::size_t index = 0; index < visits.size(); ++index) {
    if (visits[index].done == furthest) pending.push_back(index);
  }
  std::set<std::size_t> useful(pending.begin(), pending.end());
  while (!pending.empty()) {
    const Visit& visit = visits[pending.back()];
    pending.pop_back();
    for (const auto& arrival : visit.arrivals) {
      if (useful.insert(arrival.first).second) pending.push_back(arrival.first);
    }
  }
  for (const std::size_t index : useful) {
    for (const auto& [from, move] : visits[index].arrivals) {
      if (!picture.mark(visits[from].state, move->label, move->target)) return furthest;
    }
    if (visits[index].done == furthest) picture.mark_end(visits[index].state);
  }
  return furthest;
}

}  // namespace

json::object graph_job(Job& job) {
  const Fields& request = job.request;
  std::optional<std::string> formula;
  Input input = load(job.session, job.target());
  if (request.has("formula")) formula = formula_for(job.session, input, job.formula());
  const std::optional<Target> target = formula ? std::optional(as_target(job.session, input)) : std::nullopt;
  const bool is_weak =
      !formula || explorer::has_only_weak_modalities(*formula, target.value(), job.session.options);
  std::optional<Relation> collapse;
  if (!request.text("collapse").empty()) collapse = parse_relation(request.text("collapse"));
  if (collapse && (formula || request.has("trace"))) throw Error("a run is not drawn on a collapsed system");
  const bool reduce = request.flag("reduce") && job.session.options.reduce && is_weak;
  for (const std::vector<std::string>& labels :
       {prover::labels_in(request.text("formula")), request.texts("trace")}) {
    if (input.program && prover::is_in_any_order(labels))
      input = {.text = input.text, .model = prover::observed_for(labels, *input.program)};
  }
  Picture picture(job.session, input, reduce, collapse);

  std::optional<std::vector<std::string>> run;
  std::optional<std::size_t> followed;
  try {
    if ((formula || request.has("trace")) && has_silent_time(job.session, input)) {
      picture.note("No run is drawn while time is silent.");
    } else if (request.has("trace")) {
      followed = mark_attempts(picture, request.texts("trace"), request.flag("weak"));
    } else if (formula) {
      run = mark_run(picture, *formula, target.value(), job.session.options);
    }
  } catch (const Error& error) {
    picture.note("The run is not drawn. " + report_of(error));
  }
  for (const StateId state : request.numbers("opened")) {
    if (!picture.open(state)) break;
  }
  picture.grow(request.number("grow"));
  json::object fields = picture.to_json();
  fields["reduced"] = reduce;
  fields["run"] = cli::to_json(run);
  fields["followed"] = followed ? json::value(*followed) : json::value();
  return fields;
}

}  // namespace ccs::cli::workbench
