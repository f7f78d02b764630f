// `verify` for a model: the checks of a CWB script or of a CAAL project.
#include "cli/commands/stored_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "cli/reports.hpp"
#include "cli/run_report.hpp"
#include "cli/targets.hpp"
#include "explorer/scripts/answers.hpp"

namespace ccs::cli {
namespace {

using dialects::Check;

/// Reads each check in the model as it stands there. Checks in a row share that model.
class CheckReader {
 public:
  explicit CheckReader(const Model& model) : whole_(model), current_(model) {}

  explorer::ReadyCheck read(const Check& check) {
    if (check.position != current_.tree().position) current_ = dialects::model_at(whole_, check.position);
    return explorer::read_check(current_, check);
  }

 private:
  Model whole_;
  Model current_;
};

/// A script's mistakes are its author's to mend, before any check runs. A project keeps properties whose
/// agents are long gone, so for those this returns the reason instead, and the others are still checked.
std::vector<std::string> read_all(const Model& model) {
  const syntax::Tree& tree = model.tree();
  Mistakes mistakes;
  for (const Error& lost : tree.script->lost_inputs) mistakes.add(lost);
  std::vector<std::string> problems;
  CheckReader reader(model);
  for (const Check& check : tree.script->checks) {
    try {
      problems.emplace_back();
      within_limits([&] { reader.read(check); });
    } catch (const Error& error) {
      problems.back() = error.message();
      const bool is_in_a_file =
          std::any_of(tree.sources.begin(), tree.sources.end(),
                      [&](const auto& source) { return source->name() == error.location().file; });
      if (check.place) mistakes.add(is_in_a_file ? error : tree.error(*check.place, error.message()));
    }
  }
  mistakes.report();
  return problems;
}

class Reporter {
 public:
  Reporter(Session& session, const Check& check)
      : session_(session), check_(check), heading_(fmt::format("{}. {}", check.number, check.text)) {}

  CheckReport run(CheckReader& reader) {
    CheckReport report{Verdict::unknown, Limit::none, {}};
    const Limit limit = within_limits([&] {
      const explorer::ReadyCheck ready = reader.read(check_);
      for (const std::string& warning : ready.warnings) session_.report_warning(warning);
      with_slips_told(session_, ready.left);
      if (ready.right) with_slips_told(session_, *ready.right);
      const bool has_run = !ready.right && check_.kind != Check::Kind::size;
      report = std::visit([&](const auto& found) { return tell(found, ready); },
                          explorer::answer(check_, ready, has_run ? explaining(session_) : session_.options));
    });
    if (limit == Limit::none) return report;
    session_.say(heading_ + ": unknown");
    return {Verdict::unknown, limit, {}};
  }

  CheckReport give_up(const std::string& problem) {
    session_.say(fmt::format("{}: unknown: {}", heading_, problem));
    return {Verdict::unknown, Limit::none, {{"reason", problem}}};
  }

 private:
  CheckReport tell(CheckResult result, const explorer::ReadyCheck& ready) {
    session_.say(fmt::format("{}: {}", heading_, to_string(result.verdict)));
    CheckReport report{
        result.verdict,
        result.limit,
        {{"target", check_.left.text}, {"formula", ready.formula}, {"trace", to_json(result.trace)}}};
    const bool seeks_deadlock = check_.kind == Check::Kind::deadlocks;
    if (result.verdict != Verdict::no) {
      result.trace.reset();
      result.run.reset();
    } else if (seeks_deadlock) {
      result.reason = "it can reach a state that never does a visible action again";
    }
    // Only a formula that the user wrote can have a slip.
    if (check_.place && !check_.formula.place) result.warnings.clear();
    const boost::json::value trace = report.fields["trace"];
    report_check(session_, result, seeks_deadlock ? Told::steps_and_waiting : Told::steps, report.fields);
    if (result.verdict != Verdict::no) report.fields["trace"] = trace;
    return report;
  }

  CheckReport tell(const Comparison& comparison, const explorer::ReadyCheck& ready) {
    session_.say(fmt::format("{}: {}", heading_, to_string(comparison.verdict)));
    say_reason(session_, comparison);
    CheckReport report{comparison.verdict,
                       comparison.verdict == Verdict::unknown ? comparison.limit : Limit::none,
                       to_json(comparison)};
    // The second half of `testpre` is a refinement of the first agent by the second.
    const bool is_turned =
        check_.kind == Check::Kind::testing_preorder && comparison.relation == Relation::failures_div;
    report.fields["left"] = (is_turned ? check_.right : check_.left).text;
    report.fields["right"] = (is_turned ? check_.left : check_.right).text;
    report.fields["refinement"] =
        check_.kind != Check::Kind::equivalence && check_.kind != Check::Kind::testing_equivalence;
    if (check_.kind == Check::Kind::strong_preorder || check_.kind == Check::Kind::contraction)
      report.fields["relation"] = nullptr;
    // The formula of `strongpre` speaks of a system in which `@` is a mark.
    if (ready.right && !comparison.formula.empty() && check_.kind != Check::Kind::strong_preorder) {
      report_difference(session_, comparison.second_leads != is_turned ? *ready.right : ready.left,
                        comparison, Told::steps, report.fields);
    }
    return report;
  }

  CheckReport tell(const Exploration& found, const explorer::ReadyCheck& /*ready*/) {
    const bool is_complete = found.limit == Limit::none;
    session_.say(fmt::format("{}: {}{}", heading_, is_complete ? "" : "unknown: at least ",
                             counted(found.states, "state")));
    return {is_complete ? Verdict::yes : Verdict::unknown,
            found.limit,
            {{"target", check_.left.text},
             {"states", found.states},
             {"transitions", found.transitions},
             {"complete", is_complete}}};
  }

  Session& session_;
  const Check& check_;
  std::string heading_;
};

}  // namespace

std::vector<std::pair<std::string, CheckReport>> run_stored_checks(Session& session, const Model& model) {
  const dialects::Script* const script = model.tree().script.get();
  if (script == nullptr || (script->checks.empty() && script->lost_inputs.empty()))
    throw Error("this file stores no check, such as `eq(A, B);`", {model.tree().sources[0]->name()});
  const std::vector<std::string> problems = read_all(model);
  for (const std::string& warning : model.warnings()) session.report_warning(warning);
  std::vector<std::pair<std::string, CheckReport>> reports;
  CheckReader reader(model);
  for (std::size_t index = 0; index < script->checks.size(); ++index) {
    const Check& check = script->checks[index];
    Reporter reporter(session, check);
    CheckReport report = problems[index].empty() ? reporter.run(reader) : reporter.give_up(problems[index]);
    report.fields["verdict"] = to_string(report.verdict);
    report.fields["text"] = check.text;
    reports.emplace_back(std::to_string(check.number), std::move(report));
  }
  return reports;
}

}  // namespace ccs::cli
