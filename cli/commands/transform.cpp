#include <fmt/format.h>

#include <ostream>

#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/law_reports.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"
#include "translate/jobs/applicative.hpp"
#include "translate/jobs/outline.hpp"
#include "translate/prover/jobs/safe_rewrites.hpp"

namespace ccs::cli {

namespace {

int list_rules(Session& session) {
  boost::json::array rules;
  for (const RuleInfo& rule : rewrite_rules()) {
    session.say(fmt::format("{:<13} {}\n{:<13}   sound: {}{}", rule.name, rule.effect, "",
                            rule.sound_when == "always" ? "" : "when ", rule.sound_when));
    rules.push_back(
        boost::json::object{{"name", rule.name}, {"effect", rule.effect}, {"sound", rule.sound_when}});
  }
  session.answer({{"rules", rules}});
  return yes_or_done;
}

/// All that is said after the program is a comment, so that what is printed is still a program.
constexpr std::string_view margin = "-- ";

/// For questions whose answers leave the exit status alone.
LawRequest brief(LawRequest request) {
  constexpr int share = 5;
  request.time_for_a_law /= share;
  return request;
}

Program::Rewritten rewrite(Session& session, const Program& original, Relation relation,
                           std::vector<prover::LeftAlone>& left_alone) {
  Program::Rewritten result{original, 0};
  for (const std::string& rule : session.arguments.rules) {
    const Program::Rewritten next =
        session.arguments.safe
            ? prover::rewrite_safely(result.program, rule, relation, brief(law_request(session)),
                                     session.options, left_alone)
            : result.program.rewrite(rule);
    result = {next.program, result.rewrites + next.rewrites};
  }
  return result;
}

boost::json::array report_left_alone(Session& session, const std::vector<prover::LeftAlone>& left_alone) {
  boost::json::array all;
  for (const auto& [place, rule, result] : left_alone) {
    session.say(fmt::format(
        "{}left alone: `{}` at {}, since it {}:", margin, rule, place,
        result.verdict == Verdict::no ? "changes the meaning" : "was not proved to keep the meaning"));
    all.push_back(boost::json::object{{"place", place},
                                      {"rule", rule},
                                      {"definition", result.name},
                                      {"check", say_law(session, result, fmt::format("{}  ", margin))}});
  }
  return all;
}

void say_verdict(Session& session, const Comparison& comparison, std::size_t rewrites,
                 std::string_view subject) {
  const std::string_view verb = comparison.verdict == Verdict::yes  ? "is"
                                : comparison.verdict == Verdict::no ? "is not"
                                                                    : "may or may not be";
  const bool is_partial = subject != "program" && comparison.verdict == Verdict::yes;
  session.say(fmt::format("{}{}{}: after {} the {} {} {} to the original", margin,
                          to_string(comparison.verdict), is_partial ? ", but not for every definition" : "",
                          counted(rewrites, "rewrite"), subject, verb,
                          equivalence_phrase(comparison.relation)));
  if (!comparison.reason.empty())
    session.say(fmt::format("{}{}{}", margin,
                            comparison.verdict == Verdict::no ? "with the original on the left: " : "",
                            comparison.reason));
  if (!comparison.formula.empty()) session.say(fmt::format("{}formula: {}", margin, comparison.formula));
}

}  // namespace

int transform_command(Session& session) {
  const Arguments& arguments = session.arguments;
  if (arguments.list) return list_rules(session);
  if (arguments.operands[0].empty() || arguments.rules.empty())
    throw Error("give a program and --apply RULE, or --list");
  const Relation relation = session.relation_or(Relation::weak);
  const Program original = translate::as_applicative(load_program(session, arguments.operands[0]));
  std::vector<prover::LeftAlone> left_alone;
  const Program::Rewritten result = rewrite(session, original, relation, left_alone);
  const std::string text = result.program.text();
  if (arguments.output.empty()) {
    session.say(text);
  } else {
    write_file(session, arguments.output, [&](std::ostream& out) { out << text; });
  }

  const bool has_main = translate::has_main(original);
  const bool covers_all = arguments.definitions || !has_main;
  LawRequest request = law_request(session);
  const ProgramComparison main =
      has_main ? compare_programs(original, result.program, {relation}, request, session.options)
               : ProgramComparison{{Verdict::yes, relation}};
  std::vector<std::string> changed = request.only = prover::changed_definitions(original, result.program);
  Options whole_values = session.options;
  whole_values.hidden.clear();
  const std::vector<LawResult> definitions =
      changed.empty() ? std::vector<LawResult>{}
                      : compare_definitions(original, result.program, {relation},
                                            covers_all ? request : brief(request), whole_values)
                            .shared;
  const Verdict of_definitions = verdict_of(definitions);
  Comparison comparison = in_words(session, main);
  if (covers_all && of_definitions != Verdict::yes && comparison.verdict != Verdict::no)
    comparison = {of_definitions, relation, std::max(comparison.limit, limit_of(definitions))};
  say_verdict(session, comparison, result.rewrites,
              covers_all || of_definitions == Verdict::yes ? "program" : "main expression");

  boost::json::object fields = to_json(comparison);
  if (main.as_law) fields["main"] = say_law(session, *main.as_law, margin);
  boost::json::object checks;
  for (const LawResult& definition : definitions)
    checks[definition.name] = say_law(session, definition, margin);
  fields["definitions"] = checks;
  if (arguments.safe) fields["left_alone"] = report_left_alone(session, left_alone);
  for (const std::string& name : has_main ? translate::names_in_use(original) : std::vector<std::string>{})
    std::erase(changed, name);
  fields["unchecked"] = to_json(changed);
  fields["rewrites"] = result.rewrites;
  fields["program"] = text;
  session.report_limit(comparison.limit, fields);
  session.answer(fields);
  return exit_status(comparison.verdict);
}

}  // namespace ccs::cli
