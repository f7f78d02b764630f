#include "cli/commands/compare_programs.hpp"

#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "ccs/source/source.hpp"
#include "cli/law_reports.hpp"
#include "cli/reports.hpp"

namespace ccs::cli {

ProgramComparison compare_as_asked(Session& session, const Program& left, const Program& right,
                                   const Question& question) {
  LawRequest request = law_request(session);
  ProofFile proofs(session, request);
  ProgramComparison found = compare_programs(left, right, question, request, session.options);
  if (found.as_law) proofs.write();
  return found;
}

int report_as_law(Session& session, const LawResult& result) {
  LawReport report = report_law(session, result);
  session.say("  as a law: " + report.heading);
  for (const std::string& line : report.details) session.say("  " + line);
  if (!session.arguments.output.empty())
    session.warn(
        fmt::format("{} was not written: the answer to a law is not drawn", session.arguments.output));
  for (const char* const key : {"formula", "trace", "reason"}) report.fields.emplace(key, nullptr);
  session.report_limit(result.limit, report.fields);
  session.answer(report.fields);
  return exit_status(result.verdict);
}

int definitions_command(Session& session, const Input& left, const Input& right, const Question& question) {
  if (!left.program || !right.program || !left.name.empty() || !right.name.empty())
    throw Error("--definitions compares two whole programs, as in `ccs equiv old.app new.app --definitions`");
  if (scheme_of(session) != Scheme::ports) throw Error("definitions are compared by the `ports` scheme only");
  boost::json::object definitions;
  LawRequest request = law_request(session);
  request.on_result = [&](const LawResult& result) {
    definitions[result.name] = say_law(session, result);
    session.note_found("definitions", definitions);
  };
  ProofFile proofs(session, request);
  const DefinitionsComparison found =
      compare_definitions(*left.program, *right.program, question, request, session.options);
  proofs.write();
  if (!found.only_left.empty())
    session.say(fmt::format("only in {}: {}", left.text, fmt::join(found.only_left, ", ")));
  if (!found.only_right.empty())
    session.say(fmt::format("only in {}: {}", right.text, fmt::join(found.only_right, ", ")));
  if (found.shared.empty()) session.warn("the two programs share no definition, so nothing was compared");
  const Verdict verdict = verdict_of(found.shared);
  session.say(
      fmt::format("-- {}: {} compared", to_string(verdict), counted(found.shared.size(), "definition")));
  boost::json::object fields{{"verdict", to_string(verdict)},
                             {"relation", to_string(question.relation)},
                             {"definitions", definitions},
                             {"only_left", to_json(found.only_left)},
                             {"only_right", to_json(found.only_right)}};
  session.report_limit(limit_of(found.shared), fields);
  session.answer(fields);
  return exit_status(verdict);
}

std::optional<int> confirm_proofs(Session& session) {
  const auto& [file, left, right] = session.arguments.operands;
  const std::string text = read_file(file);
  if (!holds_proofs(text)) return std::nullopt;
  std::optional<std::pair<Program, Program>> programs;
  if (!left.empty()) programs.emplace(load_program(session, left), load_program(session, right));
  const ProofsCheck check = check_proofs(text, programs, session.options);
  for (const std::string& law : check.confirmed) session.say("confirmed: " + law);
  session.say(check.verdict == Verdict::yes
                  ? fmt::format("yes: the witness proves {}{}", counted(check.confirmed.size(), "law"),
                                check.assumes_no_overflow ? ", barring overflow" : "")
              : check.verdict == Verdict::no ? "no: the witness is rejected: " + check.flaw
                                             : "unknown: the witness was not checked to the end");
  boost::json::object fields{{"verdict", to_string(check.verdict)},
                             {"laws", to_json(check.confirmed)},
                             {"assumes_no_overflow", check.assumes_no_overflow},
                             {"reason", nullptr}};
  if (check.verdict == Verdict::no) fields["reason"] = check.flaw;
  session.report_limit(check.limit, fields);
  session.answer(fields);
  return exit_status(check.verdict);
}

}  // namespace ccs::cli
