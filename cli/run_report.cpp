#include "cli/run_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/reports.hpp"
#include "cli/run_picture.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {

namespace json = boost::json;

namespace {

json::value handshake_of(const Run::Step& step) {
  return step.label == "tau" && !step.action.is_silent() ? json::value(to_string(step.action))
                                                         : json::value();
}

json::value to_json(const std::optional<Run::Party>& party) {
  if (!party) return nullptr;
  return json::object{
      {"component", party->component}, {"file", party->place.file}, {"line", party->place.line}};
}

/// A list of labels that leaves silent steps out has no handshake to show.
json::array handshakes_beside(const std::vector<std::string>& labels, std::span<const Run::Step> steps) {
  json::array handshakes(labels.size());
  if (std::ranges::equal(labels, steps, {}, {}, &Run::Step::label))
    std::ranges::transform(steps, handshakes.begin(), handshake_of);
  return handshakes;
}

std::span<const Run::Step> way_in(const Run& run) {
  return std::span(run.steps).first(run.cycle_start.value_or(run.steps.size()));
}

void report_trace(Session& session, const CheckResult& result, json::object& fields) {
  fields["trace"] = cli::to_json(result.trace);
  fields["handshakes"] = handshakes_of(result.trace, result.run);
  if (result.trace_skips_silent_steps) fields["trace_skips_silent_steps"] = true;
  if (result.trace) {
    session.say(
        fmt::format("  trace: {}{}", trace_text(*result.trace),
                    result.trace_skips_silent_steps ? fmt::format("   {}", silent_steps_left_out) : ""));
  } else if (result.trace_skips_silent_steps) {
    session.say(
        result.run
            ? "  the shortest run lies too deep to be found in passing; this is another"
            : "  the run that gets there lies too deep to be found in passing; --no-reduce looks for it");
  }
  fields["cycle"] = nullptr;
  if (result.cycle.empty()) return;
  session.say("  cycle: " + trace_text(result.cycle));
  fields["cycle"] = cli::to_json(result.cycle);
  fields["cycle_handshakes"] = handshakes_beside(
      result.cycle, result.run ? std::span(result.run->steps).subspan(way_in(*result.run).size())
                               : std::span<const Run::Step>());
}

}  // namespace

Options explaining(const Session& session) {
  Options options = session.options;
  const bool draws_states = !session.arguments.output.empty() && !session.arguments.chart;
  options.explain = draws_states ? Explain::run_and_states : Explain::run;
  return options;
}

json::value handshakes_of(const std::optional<std::vector<std::string>>& trace,
                          const std::optional<Run>& run) {
  if (!trace) return nullptr;
  return handshakes_beside(*trace, run ? way_in(*run) : std::span<const Run::Step>());
}

json::value to_json(const Run::Step& step) {
  return json::object{{"label", step.label},
                      {"handshake", handshake_of(step)},
                      {"actor", to_json(step.actor)},
                      {"receiver", to_json(step.receiver)}};
}

json::value to_json(const Run::Agent& agent) {
  json::array offers;
  for (const auto& [action, place] : agent.offers)
    offers.push_back(json::object{{"action", to_string(action)}, {"file", place.file}, {"line", place.line}});
  return json::object{
      {"component", agent.component}, {"agent", agent.text}, {"waits_for", std::move(offers)}};
}

void report_steps(Session& session, const Run& run, json::object& fields, std::string_view heading) {
  json::array& steps = fields["run"].emplace_array();
  for (const Run::Step& step : run.steps) steps.push_back(to_json(step));
  if (run.cycle_start) fields["cycle_start"] = *run.cycle_start;
  json::array& agents = fields["agents"].emplace_array();
  for (const Run::Agent& agent : run.agents) agents.push_back(to_json(agent));
  const auto is_silent = [](const Run::Step& step) { return step.label == "tau"; };
  if (run.components.empty() || (run.components.size() == 1 && std::ranges::none_of(run.steps, is_silent)))
    return;
  if (!heading.empty() && !run.steps.empty()) session.say(heading);
  for (const std::string& line : describe_steps(run)) session.say(line);
}

void say_waiting(Session& session, const std::vector<Run::Agent>& agents, std::size_t untold,
                 const std::string& file) {
  constexpr std::size_t most_shown = 200;
  session.say(agents.empty() ? "  every component has finished" : "  waiting:");
  const std::size_t shown = std::min(agents.size(), most_shown);
  for (const Run::Agent& agent : std::span(agents).first(shown)) session.say("    " + describe(agent, file));
  if (agents.size() + untold > shown)
    session.say(fmt::format("    ... and {} more", agents.size() + untold - shown));
}

void report_check(Session& session, const CheckResult& result, Told told, json::object& fields) {
  for (const std::string& warning : result.warnings) session.warn(warning);
  fields["reason"] = result.reason.empty() ? json::value() : json::value(result.reason);
  if (!result.reason.empty()) session.say("  reason: " + result.reason);
  report_trace(session, result, fields);
  if (!result.run || told == Told::labels) return;
  const Run& run = *result.run;
  report_steps(session, run, fields);
  fields["state"] = run.state;
  if (told == Told::steps_and_waiting && !run.file.empty()) {
    say_waiting(session, run.agents, run.untold_agents, run.file);
    fields["waiting"] = json::value(fields.at("agents"));
  } else if (result.verdict == Verdict::no && !run.file.empty() && !run.steps.empty()) {
    session.say("  state: " + run.state);
  }
}

CheckResult report_difference(Session& session, const Target& leader, const Comparison& comparison, Told told,
                              json::object& fields) {
  constexpr std::size_t most_states = 100'000;
  const bool has_silent_step = comparison.trace && std::ranges::count(*comparison.trace, "tau") > 0;
  Options options = told != Told::labels || has_silent_step || session.arguments.chart ? explaining(session)
                                                                                       : session.options;
  // The formula spells out where time may pass.
  options.untimed = false;
  if (!has_silent_step) options.limits.max_states = std::min(options.limits.max_states, most_states);
  CheckResult found = prover::trace_of(leader, comparison, options);
  if (needs_full_system(session, found)) {
    options.reduce = false;
    found = prover::trace_of(leader, comparison, options);
  }
  fields["handshakes"] = handshakes_of(comparison.trace, found.run);
  fields["run_of"] = comparison.second_leads ? "second" : "first";
  if (found.run && told != Told::labels)
    report_steps(session, *found.run, fields,
                 comparison.second_leads ? "  in the second:" : "  in the first:");
  return found;
}

}  // namespace ccs::cli
