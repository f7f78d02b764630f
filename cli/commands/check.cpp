#include "ccs/check.hpp"

#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {
namespace {

CheckResult run_check(const Session& session, const Target& target) {
  const std::string& formula = session.arguments.operands[1];
  if (session.arguments.deadlock_free) return check_deadlock_free(target, session.options);
  if (session.arguments.divergence_free) return check_divergence_free(target, session.options);
  if (formula.empty()) throw Error("give a formula, --deadlock-free or --divergence-free");
  return check_formula(target, formula.starts_with('@') ? read_file(formula.substr(1)) : formula,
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
  CheckResult result = run_check(session, as_target(session, input));
  for (const std::string& action : result.unused_actions)
    session.warn(fmt::format("the formula names `{}`, which no transition has", action));
  boost::json::object fields{{"verdict", to_string(result.verdict)}, {"trace", to_json(result.trace)}};
  session.say(fmt::format("{}: {} {}", to_string(result.verdict), input.text,
                          finding(session.arguments, result.verdict)));
  if (result.trace)
    session.say("  trace: " + trace_text(*result.trace) +
                (result.trace_skips_silent_steps ? "   (confluent silent steps left out)" : ""));
  if (input.program) {
    say_places(session, "in the program", result.remarks);
    fields["places"] = to_json(result.remarks);
    result.drawing.state_names.clear();
  }
  note_assumptions(session, input, fields);
  session.report_limit(result.limit, fields);
  if (!session.arguments.output.empty() && result.lts)
    write_system(session.arguments.output, *result.lts, result.drawing);
  session.answer(fields);
  return exit_status(result.verdict);
}

}  // namespace ccs::cli
