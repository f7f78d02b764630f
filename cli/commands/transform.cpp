#include <fmt/format.h>

#include <map>
#include <ostream>

#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/law_reports.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"
#include "translate/jobs/outline.hpp"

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

std::vector<std::string> changed_but_unused(const Program& original, const Program& rewritten) {
  std::map<std::string, std::string> before = translate::definition_texts(original);
  for (const std::string& name : translate::names_in_use(original)) before.erase(name);
  std::vector<std::string> names;
  for (const auto& [name, text] : translate::definition_texts(rewritten)) {
    if (const auto old = before.find(name); old != before.end() && old->second != text) names.push_back(name);
  }
  return names;
}

}  // namespace

int transform_command(Session& session) {
  const Arguments& arguments = session.arguments;
  if (arguments.list) return list_rules(session);
  if (arguments.operands[0].empty() || arguments.rules.empty())
    throw Error("give a program and --apply RULE, or --list");
  const Relation relation = session.relation_or(Relation::weak);
  const Program original = load_program(session, arguments.operands[0]);
  Program::Rewritten result{original, 0};
  for (const std::string& rule : arguments.rules) {
    const Program::Rewritten next = result.program.rewrite(rule);
    result = {next.program, result.rewrites + next.rewrites};
  }
  const std::string text = result.program.text();
  if (arguments.output.empty()) {
    session.say(text);
  } else {
    write_file(session, arguments.output, [&](std::ostream& out) { out << text; });
  }

  const Comparison comparison =
      in_words(session, compare_programs(original, result.program, {relation}, {}, session.options));
  const std::string_view verb = comparison.verdict == Verdict::yes  ? "is"
                                : comparison.verdict == Verdict::no ? "is not"
                                                                    : "may or may not be";
  // As comments, so that what is printed is still a program.
  session.say(fmt::format("-- {}: after {} the program {} {} to the original", to_string(comparison.verdict),
                          counted(result.rewrites, "rewrite"), verb, equivalence_phrase(relation)));
  if (!comparison.reason.empty())
    session.say((comparison.verdict == Verdict::no ? "-- with the original on the left: " : "-- ") +
                comparison.reason);
  if (!comparison.formula.empty()) session.say("-- formula: " + comparison.formula);
  const std::vector<std::string> unchecked = changed_but_unused(original, result.program);
  if (!unchecked.empty())
    session.say(fmt::format("-- rewritten but not compared, since the main expression does not use them: {}",
                            fmt::join(unchecked, ", ")));
  boost::json::object fields = to_json(comparison);
  fields["unchecked"] = to_json(unchecked);
  fields["rewrites"] = result.rewrites;
  fields["program"] = text;
  session.report_limit(comparison.limit, fields);
  session.answer(fields);
  return exit_status(comparison.verdict);
}

}  // namespace ccs::cli
