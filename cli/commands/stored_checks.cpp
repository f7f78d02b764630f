// `verify` for a model: its assertions, or the checks of a CWB script or of a CAAL project.
#include "cli/commands/stored_checks.hpp"

#include <fmt/format.h>

#include "ccs/support/budget.hpp"
#include "cli/reports.hpp"
#include "cli/run_report.hpp"
#include "cli/targets.hpp"
#include "explorer/jobs/stored_checks.hpp"

namespace ccs::cli {
namespace {

using explorer::StoredCheck;
using Kind = StoredCheck::Kind;

class Reporter {
 public:
  Reporter(Session& session, const StoredCheck& check)
      : session_(session), check_(check), heading_(fmt::format("{}. {}", check.key, check.text)) {}

  CheckReport run(explorer::StoredChecks& checks, std::size_t index) {
    CheckReport report{Verdict::unknown, Limit::none, {}};
    const Limit limit = within_limits([&] {
      const explorer::ReadyCheck ready = checks.read(index, session_.options.limits);
      for (const std::string& warning : ready.warnings) session_.report_warning(warning);
      with_slips_told(session_, ready.left);
      if (ready.right) with_slips_told(session_, *ready.right);
      const bool has_run = !ready.right && check_.kind != Kind::size;
      report = std::visit([&](const auto& found) { return tell(found, ready); },
                          checks.answer(index, ready, has_run ? explaining(session_) : session_.options));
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
        {{"target", check_.left},
         {"formula", ready.formula.empty() ? boost::json::value() : boost::json::value(ready.formula)},
         {"trace", to_json(result.trace)}}};
    const bool seeks_deadlock = check_.kind == Kind::inactivity || check_.kind == Kind::deadlock_free;
    if (result.verdict != Verdict::no) {
      result.trace.reset();
      result.run.reset();
    } else if (check_.kind == Kind::inactivity) {
      result.reason = "it can reach a state that never does a visible action again";
    }
    // Only a formula that the user wrote can have a slip.
    if (check_.kind == Kind::made_formula || check_.kind == Kind::inactivity) result.warnings.clear();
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
    const bool is_turned =
        check_.kind == Kind::testing_preorder && comparison.relation == Relation::failures_div;
    report.fields["left"] = (is_turned ? check_.right : check_.left);
    report.fields["right"] = (is_turned ? check_.left : check_.right);
    report.fields["refinement"] = check_.kind != Kind::equivalence;
    if (check_.kind == Kind::strong_preorder || check_.kind == Kind::contraction)
      report.fields["relation"] = nullptr;
    if (ready.right && !comparison.formula.empty() && check_.kind != Kind::strong_preorder) {
      const bool right_leads = comparison.second_leads != is_turned;
      report_difference(session_,
                        right_leads ? ready.right->beside(ready.left) : ready.left.beside(*ready.right),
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
            {{"target", check_.left},
             {"states", found.states},
             {"transitions", found.transitions},
             {"complete", is_complete}}};
  }

  Session& session_;
  const StoredCheck& check_;
  std::string heading_;
};

}  // namespace

std::vector<std::pair<std::string, CheckReport>> run_stored_checks(Session& session, const Model& model) {
  explorer::StoredChecks checks(model);
  const std::vector<std::string> problems = checks.problems(session.options.limits);
  for (const std::string& warning : model.warnings()) session.report_warning(warning);
  std::vector<std::pair<std::string, CheckReport>> reports;
  boost::json::object found;
  for (const StoredCheck& check : checks.list()) {
    const std::size_t index = reports.size();
    Reporter reporter(session, check);
    CheckReport report =
        problems[index].empty() ? reporter.run(checks, index) : reporter.give_up(problems[index]);
    report.fields["verdict"] = to_string(report.verdict);
    report.fields["text"] = check.text;
    found[check.key] = report.fields;
    session.note_found("checks", found);
    reports.emplace_back(check.key, std::move(report));
  }
  return reports;
}

}  // namespace ccs::cli
