// `verify` for a model: the checks of a CWB script or of a CAAL project.
#include "cli/commands/stored_checks.hpp"

#include <fmt/format.h>

#include "ccs/check.hpp"
#include "ccs/prove.hpp"
#include "ccs/syntax/tree.hpp"
#include "cli/reports.hpp"
#include "explorer/logic/formula.hpp"

namespace ccs::cli {
namespace {

using syntax::Check;

/// The agent's text stands at `offset` in the file, if the check has a place.
void read_agent(const Model& model, const Check& check, const std::string& text, std::size_t offset) {
  try {
    static_cast<void>(model.agent(text));
  } catch (const Error& error) {
    const Source& file = *model.tree().sources[0];
    if (!check.place || error.location().file == file.name()) throw;
    throw file.error(offset + Source("", text).offset_of(error.location()), error.message());
  }
}

/// Throws what is wrong with the check's own text.
void read(const Model& model, const Check& check) {
  if (check.kind == Check::Kind::unsupported) throw Error("this kind of property is not supported");
  if (check.left.empty() || (check.kind != Check::Kind::formula && check.right.empty()))
    throw Error("this property names no agent");
  read_agent(model, check, check.left, check.left_offset);
  check.kind == Check::Kind::formula ? void(explorer::parse_formula(check.formula))
                                     : read_agent(model, check, check.right, check.right_offset);
}

/// A script's mistakes are its author's to mend. A project keeps properties whose agents are long gone, so
/// for those this returns the reason instead, and the others are still checked.
std::vector<std::string> read_all(const Model& model) {
  Mistakes mistakes;
  std::vector<std::string> problems;
  for (const Check& check : model.tree().checks) {
    try {
      problems.emplace_back();
      read(model, check);
    } catch (const Error& error) {
      problems.back() = error.message();
      const bool is_in_the_model = error.location().file == model.tree().sources[0]->name();
      if (check.place)
        mistakes.add(is_in_the_model ? error : model.tree().error(*check.place, error.message()));
    }
  }
  mistakes.report();
  return problems;
}

CheckReport check_property(Session& session, const Model& model, const Check& check,
                           const std::string& heading) {
  const CheckResult result = check_formula(model.agent(check.left), check.formula, session.options);
  session.say(fmt::format("{}: {}", heading, to_string(result.verdict)));
  if (result.trace && result.verdict == Verdict::no) session.say("  trace:   " + trace_text(*result.trace));
  return {result.verdict,
          result.limit,
          {{"target", check.left}, {"formula", check.formula}, {"trace", to_json(result.trace)}}};
}

CheckReport check_comparison(Session& session, const Model& model, const Check& check,
                             const std::string& heading) {
  const bool is_refinement = check.kind == Check::Kind::refinement;
  const Comparison comparison = ask({parse_relation(check.relation), is_refinement}, model.agent(check.left),
                                    model.agent(check.right), session.options);
  session.say(fmt::format("{}: {}", heading, to_string(comparison.verdict)));
  say_reason(session, comparison);
  CheckReport report{comparison.verdict,
                     comparison.verdict == Verdict::unknown ? comparison.limit : Limit::none,
                     to_json(comparison)};
  report.fields["left"] = check.left;
  report.fields["right"] = check.right;
  report.fields["refinement"] = is_refinement;
  return report;
}

}  // namespace

std::vector<std::pair<std::string, CheckReport>> run_stored_checks(Session& session, const Model& model) {
  const std::vector<Check>& checks = model.tree().checks;
  if (checks.empty())
    throw Error("this file stores no check, such as `eq(A, B);`", {model.tree().sources[0]->name()});
  const std::vector<std::string> problems = read_all(model);
  std::vector<std::pair<std::string, CheckReport>> reports;
  for (std::size_t index = 0; index < checks.size(); ++index) {
    const Check& check = checks[index];
    const std::string heading = fmt::format("{}. {}", index + 1, check.text);
    CheckReport report{Verdict::unknown, Limit::none, {{"reason", problems[index]}}};
    if (problems[index].empty()) {
      report = (check.kind == Check::Kind::formula ? check_property : check_comparison)(session, model, check,
                                                                                        heading);
    } else {
      session.say(fmt::format("{}: unknown: {}", heading, problems[index]));
    }
    report.fields["verdict"] = to_string(report.verdict);
    report.fields["text"] = check.text;
    reports.emplace_back(std::to_string(index + 1), std::move(report));
  }
  return reports;
}

}  // namespace ccs::cli
