#include "ccs/check.hpp"

#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/run_picture.hpp"
#include "cli/targets.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {
namespace {

CheckResult run_check(const Session& session, const Input& input) {
  const std::string& operand = session.arguments.operands[1];
  if (session.arguments.deadlock_free) return check_deadlock_free(as_target(session, input), session.options);
  if (session.arguments.divergence_free)
    return check_divergence_free(as_target(session, input), session.options);
  if (operand.empty()) throw Error("give a formula, --deadlock-free or --divergence-free");
  const std::string formula = operand.starts_with('@') ? read_file(operand.substr(1)) : operand;
  return check_formula(as_target(session, input, prover::labels_in(input.program ? formula : "")), formula,
                       session.options);
}

std::string_view finding(const Arguments& arguments, Verdict verdict) {
  if (verdict == Verdict::unknown) return "was not explored far enough to tell";
  const bool holds = verdict == Verdict::yes;
  if (arguments.deadlock_free) return holds ? "has no deadlock" : "can reach a state with no transition";
  if (arguments.divergence_free) return holds ? "has no divergence" : "can reach a cycle of silent steps";
  return holds ? "satisfies the formula" : "does not satisfy the formula";
}

}  // namespace

int check_command(Session& session) {
  require_picture(session.arguments.output);
  const Input input = load(session, session.arguments.operands[0]);
  CheckResult result = run_check(session, input);
  for (const std::string& action : result.unused_actions)
    session.warn(fmt::format("the formula names `{}`, which no transition has", action));
  boost::json::object fields{{"verdict", to_string(result.verdict)}, {"trace", to_json(result.trace)}};
  session.say(fmt::format("{}: {} {}", to_string(result.verdict), input.text,
                          finding(session.arguments, result.verdict)));
  if (result.trace_skips_silent_steps) {
    fields["trace_skips_silent_steps"] = true;
    session.say(
        result.trace
            ? "  trace: " + trace_text(*result.trace) + "   (silent steps left out)"
            : "  the run that gets there lies too deep to be found in passing; --no-reduce looks for it");
  } else if (result.trace) {
    session.say("  trace: " + trace_text(*result.trace));
  }
  if (input.program) {
    say_places(session, "in the program", result.remarks);
    fields["places"] = to_json(result.remarks);
    result.drawing.state_names.clear();
  }
  note_assumptions(session, input, fields);
  session.report_limit(result.limit, fields);
  if (result.verdict != Verdict::unknown) draw_run(session, result);
  session.answer(fields);
  return exit_status(result.verdict);
}

}  // namespace ccs::cli
