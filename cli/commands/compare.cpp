// equiv, refines and witness.
#include <fmt/format.h>

#include "ccs/check.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/compare_programs.hpp"
#include "cli/law_reports.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/run_picture.hpp"
#include "cli/run_report.hpp"
#include "cli/targets.hpp"
#include "explorer/relations/order.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {
namespace {

bool are_programs(const Session& session, const Input& left, const Input& right) {
  return left.program && right.program && scheme_of(session) == Scheme::ports;
}

ProgramComparison compare(Session& session, const Input& left, const Input& right, const Question& question) {
  if (are_programs(session, left, right))
    return compare_as_asked(session, left.program.value(), right.program.value(), question);
  return {ask(question, as_target(session, left), as_target(session, right), session.options)};
}

void show_run(Session& session, const Input& leader, const Comparison& comparison,
              boost::json::object& fields) {
  const std::string& picture = session.arguments.output;
  if (comparison.formula.empty()) {
    if (!picture.empty())
      session.warn(fmt::format("{} was not written: there is no difference to draw", picture));
    return;
  }
  if (leader.lts && picture.empty()) return;
  const Target target =
      as_target(session, leader, prover::labels_in(leader.program ? comparison.formula : ""));
  CheckResult run =
      report_difference(session, target, comparison, leader.program ? Told::labels : Told::steps, fields);
  if (leader.program) {
    say_places(session, "in " + leader.text, run.remarks);
    fields["places"] = to_json(run.remarks);
    run.drawing.state_names.clear();
  }
  draw_run(session, run);
}

void warn_of_idling(Session& session, const Input& left, const Input& right, const Comparison& comparison) {
  using enum Relation;
  constexpr std::array minding{div_branching, failures, failures_div, div_weak, div_pre};
  const bool is_minded = session.arguments.spectrum || std::ranges::count(minding, comparison.relation) > 0;
  if (!session.options.untimed || (left.program && right.program) || !is_minded) return;
  if (is_timed(as_target(session, left)) || is_timed(as_target(session, right))) {
    session.warn(
        "with time silent, a state that can wait for ever diverges, and the relations that mind "
        "divergence say little of it");
  }
}

int report(Session& session, const Input& left, const Input& right, const Comparison& comparison,
           boost::json::object fields) {
  say_reason(session, comparison);
  warn_of_idling(session, left, right, comparison);
  show_run(session, comparison.second_leads ? right : left, comparison, fields);
  if (comparison.verdict == Verdict::unknown)
    session.say(
        fmt::format("  {} and {} states were explored", comparison.states.first, comparison.states.second));
  if (prover::counts_only_visible_steps(comparison.relation)) {
    for (const Input* input : {&left, &right}) note_assumptions(session, *input, fields);
  }
  session.report_limit(comparison.limit, fields);
  session.answer(fields);
  return exit_status(comparison.verdict);
}

void say_equivalence(Session& session, const Input& left, const Input& right, const Comparison& comparison) {
  const std::string_view verb = comparison.verdict == Verdict::yes  ? "are"
                                : comparison.verdict == Verdict::no ? "are not"
                                                                    : "may or may not be";
  session.say(fmt::format("{}: {} and {} {} {}", to_string(comparison.verdict), left.text, right.text, verb,
                          equivalence_phrase(comparison.relation)));
}

int spectrum_command(Session& session, const Input& left, const Input& right, Relation relation) {
  auto [found, proviso] =
      are_programs(session, left, right)
          ? prover::spectrum_of_programs(*left.program, *right.program, relation, session.options)
          : prover::ProgramSpectrum{
                spectrum(as_target(session, left), as_target(session, right), relation, session.options)};
  found.asked = in_words(session, {found.asked, proviso});
  boost::json::object table;
  for (const auto& [row, verdict] : found.verdicts) {
    session.say(fmt::format("{:<14} {}", to_string(row), to_string(verdict)));
    table[to_string(row)] = to_string(verdict);
  }
  session.say("");
  say_equivalence(session, left, right, found.asked);
  boost::json::object fields = to_json(found.asked);
  fields["spectrum"] = table;
  fields["summary"] = found.summary;
  const int status = report(session, left, right, found.asked, std::move(fields));
  session.say("\nIn short: " + found.summary + ".");
  return status;
}

}  // namespace

int equiv_command(Session& session) {
  const Relation relation = session.relation_or(Relation::weak);
  require_picture_of_run(session.arguments);
  const std::pair<Input, Input> inputs = load_both(session);
  const auto& [left, right] = inputs;
  if (session.arguments.spectrum) return spectrum_command(session, left, right, relation);
  if (session.arguments.definitions) return definitions_command(session, left, right, {relation});
  Comparison comparison;
  // A witness speaks of the standard observer alone, so the others have their say first.
  const bool compares = session.arguments.witness.empty() ||
                        (left.program && right.program && explorer::is_bisimilarity(relation));
  if (compares) {
    const ProgramComparison found = compare(session, left, right, {relation});
    comparison = in_words(session, found);
    if (found.as_law) {
      say_equivalence(session, left, right, comparison);
      return report_as_law(session, *found.as_law);
    }
  }
  if (!session.arguments.witness.empty() && (!compares || comparison.verdict == Verdict::yes)) {
    const std::string proviso = comparison.reason;
    write_file_if(session, session.arguments.witness, [&](std::ostream& out) {
      comparison = equivalent_with_witness(as_target(session, inputs.first),
                                           as_target(session, inputs.second), relation, out, session.options);
      if (comparison.verdict == Verdict::yes) comparison.reason = proviso;
      return comparison.verdict == Verdict::yes;
    });
  }
  say_equivalence(session, left, right, comparison);
  if (!session.arguments.witness.empty() && comparison.verdict == Verdict::yes) {
    session.say(
        fmt::format("  the relation is in {0}; `ccs witness {0}` confirms it", session.arguments.witness));
  }
  return report(session, left, right, comparison, to_json(comparison));
}

int refines_command(Session& session) {
  const Relation relation = session.relation_or(Relation::failures);
  require_picture_of_run(session.arguments);
  const auto [left, right] = load_both(session);
  if (session.arguments.definitions) return definitions_command(session, left, right, {relation, true});
  const ProgramComparison found = compare(session, left, right, {relation, true});
  const Comparison comparison = in_words(session, found);
  const std::string_view verb = comparison.verdict == Verdict::yes  ? "refines"
                                : comparison.verdict == Verdict::no ? "does not refine"
                                                                    : "may or may not refine";
  session.say(fmt::format("{}: {} {} {} under `{}`", to_string(comparison.verdict), left.text, verb,
                          right.text, to_string(relation)));
  if (found.as_law) return report_as_law(session, *found.as_law);
  return report(session, left, right, comparison, to_json(comparison));
}

int witness_command(Session& session) {
  const auto& [file, left, right] = session.arguments.operands;
  if (const std::optional<int> status = confirm_proofs(session)) return *status;
  std::optional<std::pair<Target, Target>> targets;
  if (!left.empty()) {
    const auto [first, second] = load_both(session, left, right);
    targets.emplace(as_target(session, first), as_target(session, second));
  }
  const WitnessCheck check = check_witness(file, targets, session.options);
  boost::json::object fields{
      {"verdict", to_string(check.verdict)}, {"relation", to_string(check.relation)}, {"reason", nullptr}};
  if (check.verdict == Verdict::yes) {
    session.say(fmt::format("yes: the witness shows that {} are {}",
                            targets ? left + " and " + right : "its two systems",
                            equivalence_phrase(check.relation)));
  } else {
    session.say(check.verdict == Verdict::no ? "no: the witness is rejected: " + check.flaw
                                             : "unknown: the witness was not checked to the end");
    if (check.verdict == Verdict::no) fields["reason"] = check.flaw;
  }
  session.report_limit(check.limit, fields);
  session.answer(fields);
  return exit_status(check.verdict);
}

}  // namespace ccs::cli
