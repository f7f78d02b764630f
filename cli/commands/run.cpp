#include <fmt/format.h>

#include "ccs/outcomes.hpp"
#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/proofs/programs.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {
namespace {

Outcomes outcomes_of(Session& session, const Input& input) {
  const auto print = [&](const std::string& result) { session.say(result); };
  if (session.arguments.engine == "machine") {
    if (!input.program) throw Error("the machine runs programs only, from .app files", {input.text});
    return input.program->run_machine(session.options.limits, print);
  }
  if (input.program)
    return run_translation(input.program->translate(scheme_of(session)), session.options, print);
  if (input.model && input.name.empty() && input.model->defines("Main") && input.model->defines("Run")) {
    return find_outcomes(input.model->agent("Run"), {false, print}, session.options);
  }
  return find_outcomes(as_target(session, input), {false, print}, session.options);
}

}  // namespace

int run_command(Session& session) {
  const Input input = load(session, session.arguments.operands[0]);
  const Outcomes outcomes = outcomes_of(session, input);
  boost::json::object fields = to_json(outcomes);
  for (const RunError& error : outcomes.errors)
    session.say(fmt::format("{}: error: {}", error.place, error.message));
  session.say(fmt::format("-- {}; {}", counted(outcomes.results.size(), "result"), endings_text(outcomes)));
  note_assumptions(session, input, fields);
  session.report_limit(outcomes.limit, fields);
  session.answer(fields);
  return outcomes.limit == Limit::none ? yes_or_done : unknown;
}

}  // namespace ccs::cli
