#include "ccs/check.hpp"

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/formula_operand.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/run_picture.hpp"
#include "cli/run_report.hpp"
#include "cli/targets.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {
namespace {

CheckResult run_check(Session& session, const Input& input, const Options& options) {
  const std::string& operand = session.arguments.operands[1];
  if (session.arguments.deadlock_free) return check_deadlock_free(as_target(session, input), options);
  if (session.arguments.divergence_free) return check_divergence_free(as_target(session, input), options);
  if (operand.empty()) throw Error("give a formula, --deadlock-free or --divergence-free");
  const std::string formula = formula_for(session, input, operand);
  return check_formula(as_target(session, input, prover::labels_in(input.program ? formula : "")), formula,
                       options);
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
  require_picture_of_run(session.arguments);
  const Input input = load(session, session.arguments.operands[0]);
  Options options = explaining(session);
  CheckResult result = run_check(session, input, options);
  if (needs_full_system(session, result)) {
    options.reduce = false;
    if (CheckResult full = run_check(session, input, options); full.run) result = std::move(full);
  }
  boost::json::object fields{{"verdict", to_string(result.verdict)}};
  session.say(fmt::format("{}: {} {}", to_string(result.verdict), input.text,
                          finding(session.arguments, result.verdict)));
  const Told told = input.program                     ? Told::labels
                    : session.arguments.deadlock_free ? Told::steps_and_waiting
                                                      : Told::steps;
  report_check(session, result, told, fields);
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
