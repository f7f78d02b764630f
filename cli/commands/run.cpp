#include <fmt/format.h>

#include "ccs/outcomes.hpp"
#include "ccs/source/source.hpp"
#include "ccs/support/budget.hpp"
#include "cli/commands/commands.hpp"
#include "cli/diagrams.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"
#include "translate/graph/search.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {

namespace graph = translate::graph;

namespace {

Outcomes outcomes_of(Session& session, const Input& input) {
  constexpr std::size_t most_noted = 1000;
  boost::json::array found;
  const auto print = [&](const std::string& result) {
    session.say(result);
    if (found.size() == most_noted) return;
    found.emplace_back(result);
    session.note_found("results", found);
  };
  if (input.program && session.arguments.engine == "machine")
    return input.program->run_machine(session.options.limits, print);
  const auto explore = [&](const Program& program, const Program::OnResult& tell) {
    return prover::run_translation(program.translate(scheme_of(session)), session.options, tell);
  };
  if (input.program) return input.program->run_by(explore, print);
  if (input.model && input.name.empty() && input.model->defines("Main") && input.model->defines("Run")) {
    return find_outcomes(input.model->agent("Run"), {false, print}, session.options);
  }
  return find_outcomes(as_target(session, input), {false, print}, session.options);
}

/// "step.svg" becomes "step-07.svg", with as many digits as the last step has.
std::string numbered(const std::string& path, std::size_t step, std::size_t last) {
  const std::size_t dot = path.rfind('.');
  return fmt::format("{}-{:0{}}{}", path.substr(0, dot), step, fmt::to_string(last).size(), path.substr(dot));
}

/// Adds the steps to `fields`.
graph::Findings rewrite_graph(Session& session, const Program& program, boost::json::object& fields) {
  const Arguments& arguments = session.arguments;
  std::vector<std::string> shown;
  graph::Watch watch{{}, arguments.steps.value_or(0)};
  if (arguments.steps) {
    watch.on_step = [&](const graph::ShownStep& step) {
      check(session.options.limits);
      if (!arguments.output.empty())
        write_diagram(session, numbered(arguments.output, shown.size(), watch.steps), step.picture);
      session.say(shown.emplace_back(step.text));
    };
  }
  graph::Findings findings;
  findings.outcomes = program.run_by(
      [&](const Program& own, const Program::OnResult& tell) {
        watch.on_result = tell;
        findings = graph::find_outcomes(own, session.options.limits, watch);
        return findings.outcomes;
      },
      [&](const std::string& result) { session.say(result); });
  const graph::StepCounts& counts = findings.steps;
  fields["steps"] = {{"rewrites", counts.rewrites},
                     {"pull_tabs", counts.pull_tabs},
                     {"selections", counts.selections},
                     {"forks", counts.forks}};
  if (arguments.steps) fields["shown_steps"] = to_json(shown);
  return findings;
}

void say_counts(Session& session, const graph::StepCounts& counts) {
  session.say(fmt::format("-- {}, {}, {}, {}", counted(counts.rewrites, "rewrite"),
                          counted(counts.pull_tabs, "pull-tab step"), counted(counts.selections, "selection"),
                          counted(counts.forks, "fork")));
}

}  // namespace

int run_command(Session& session) {
  const Arguments& arguments = session.arguments;
  const bool by_graph = arguments.engine == "graph";
  if (arguments.steps && !by_graph) throw Error("--steps needs --engine graph");
  require_picture(arguments.output);
  const Input input = load(session, arguments.operands[0]);
  if (!input.program && arguments.engine != "ccs") {
    throw Error(fmt::format("the {} runs programs only, from .app, .fgl, .hs or .curry files",
                            by_graph ? "graph engine" : "machine"),
                {input.text});
  }
  if (input.program && !session.options.hidden.empty())
    throw Error("a program's run has no ports to hide; --hide is for the other commands");
  boost::json::object steps;
  const graph::Findings findings = by_graph && input.program
                                       ? rewrite_graph(session, *input.program, steps)
                                       : graph::Findings{outcomes_of(session, input), {}};
  const Outcomes& outcomes = findings.outcomes;
  boost::json::object fields = to_json(outcomes);
  fields.insert(steps.begin(), steps.end());
  for (const RunError& error : outcomes.errors)
    session.say(fmt::format("{}: error: {}", error.place, error.message));
  session.say(fmt::format("-- {}; {}", counted(outcomes.results.size(), "result"), endings_text(outcomes)));
  if (by_graph) say_counts(session, findings.steps);
  note_assumptions(session, input, fields);
  session.report_limit(outcomes.limit, fields);
  session.answer(fields);
  return outcomes.limit == Limit::none ? yes_or_done : unknown;
}

}  // namespace ccs::cli
