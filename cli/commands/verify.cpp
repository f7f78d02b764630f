#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/stored_checks.hpp"
#include "cli/law_reports.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {
namespace {

int list_laws(Session& session, const Program& program) {
  const std::vector<std::string> names = law_names(program);
  for (const std::string& name : names) session.say(name);
  session.answer({{"laws", to_json(names)}});
  return yes_or_done;
}

std::vector<std::pair<std::string, CheckReport>> check_laws(Session& session, const Program& program) {
  if (scheme_of(session) != Scheme::ports) throw Error("laws are checked by the `ports` scheme only");
  std::vector<std::pair<std::string, CheckReport>> reports;
  boost::json::object found;
  LawRequest request = law_request(session);
  request.on_result = [&](const LawResult& result) {
    reports.emplace_back(result.name, CheckReport{result.verdict, result.limit, say_law(session, result)});
    found[result.name] = reports.back().second.fields;
    session.note_found("checks", found);
  };
  ProofFile proofs(session, request);
  verify_laws(program, request, session.options);
  proofs.write();
  return reports;
}

}  // namespace

int verify_command(Session& session) {
  const Arguments& arguments = session.arguments;
  const Input input = load(session, arguments.operands[0]);
  if (input.lts) throw Error("an .aut file stores no check; use `ccs check` or `ccs equiv`", {input.text});
  if (!input.program && (arguments.list || !arguments.laws.empty() ||
                         !(arguments.inputs + arguments.method + arguments.witness).empty()))
    throw Error("--law, --list, --inputs, --method and --witness are for the laws of a program",
                {input.text});
  if (input.program && arguments.list) return list_laws(session, *input.program);
  boost::json::object checks;
  std::array<std::size_t, 3> tally{};
  Limit limit = Limit::none;
  for (const auto& [name, found] : input.program ? check_laws(session, *input.program)
                                                 : run_stored_checks(session, input.model.value())) {
    checks[name] = found.fields;
    ++tally[static_cast<std::size_t>(found.verdict)];
    limit = std::max(limit, found.limit);
  }
  const auto [proved, refuted, open] = tally;
  const Verdict verdict = refuted > 0 ? Verdict::no : open > 0 ? Verdict::unknown : Verdict::yes;
  session.say(fmt::format("-- {} proved, {} refuted, {} unknown", proved, refuted, open));
  boost::json::object fields{{"verdict", to_string(verdict)}, {"checks", checks}};
  note_assumptions(session, input, fields);
  session.report_limit(limit, fields);
  session.answer(fields);
  return exit_status(verdict);
}

}  // namespace ccs::cli
