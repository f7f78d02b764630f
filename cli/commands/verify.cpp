#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/stored_checks.hpp"
#include "cli/proofs/laws.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::cli {

namespace surface = translate::surface;

namespace {

std::string coverage(const surface::Law& law, std::size_t instances) {
  std::vector<std::string> streams;
  std::vector<std::string> cells;
  for (const surface::LawParameter& parameter : law.parameters) {
    (parameter.kind == surface::LawParameter::Kind::stream ? streams : cells)
        .push_back(surface::print_parameter(parameter));
  }
  std::vector<std::string> parts;
  if (!cells.empty())
    parts.push_back(fmt::format("all {} instances of {} (values, bottom, and choices of two)", instances,
                                fmt::join(cells, ", ")));
  if (!streams.empty()) parts.push_back(fmt::format("every infinite {}", fmt::join(streams, ", ")));
  return parts.empty() ? "its one instance" : fmt::format("{}", fmt::join(parts, " and "));
}

std::string outcomes_text(const SideOutcomes& side) {
  constexpr std::size_t most_shown = 8;
  const std::vector<std::string>& results = side.outcomes.results;
  const std::string shown =
      fmt::format("{}{}", fmt::join(std::span(results).first(std::min(results.size(), most_shown)), ", "),
                  results.size() > most_shown ? ", ..." : "");
  return fmt::format("{}{}{}", side.is_prefix ? "starts with " : "",
                     !results.empty()                     ? shown
                     : side.outcomes.limit == Limit::none ? "no result"
                                                          : "no result so far",
                     side.outcomes.total ? "" : "; " + endings_text(side.outcomes));
}

void report_refutation(Session& session, const Refutation& refutation, boost::json::object& fields) {
  std::vector<std::string> assignments;
  boost::json::object instance;
  for (const translate::core::Argument& argument : refutation.instance) {
    const std::string value = argument.value ? surface::print_expr(*argument.value) : "";
    assignments.push_back(argument.parameter.name + " = " + value);
    instance[argument.parameter.name] = value;
  }
  if (!assignments.empty()) session.say(fmt::format("  instance: {}", fmt::join(assignments, ", ")));
  session.say("  left:    " + outcomes_text(refutation.left));
  session.say("  right:   " + outcomes_text(refutation.right));
  say_reason(session, refutation.comparison);
  say_places(session, refutation.comparison.second_leads ? "on the right" : "on the left", refutation.places);
  session.say(refutation.finest ? fmt::format("  the finest relation that holds of this instance: {}",
                                              to_string(*refutation.finest))
                                : "  no relation was found to hold of this instance");
  fields = to_json(refutation.comparison);
  fields["instance"] = instance;
  fields["left"] = to_json(refutation.left.outcomes);
  fields["right"] = to_json(refutation.right.outcomes);
  fields["finest"] =
      refutation.finest ? boost::json::value(to_string(*refutation.finest)) : boost::json::value();
}

boost::json::object report(Session& session, const surface::Law& law, const LawResult& result) {
  const std::string_view relation = to_string(result.relation);
  boost::json::object fields{{"verdict", to_string(result.verdict)}, {"relation", relation}};
  if (result.refutation) {
    session.say(fmt::format("{}: no, under {}", law.name, relation));
    report_refutation(session, *result.refutation, fields);
  } else if (result.verdict == Verdict::yes) {
    session.say(
        fmt::format("{}: yes, under {}, for {}", law.name, relation, coverage(law, result.instances)));
    fields["covers"] = coverage(law, result.instances);
    if (!result.proviso.empty()) {
      session.say("  " + result.proviso);
      fields["reason"] = result.proviso;
    }
  } else {
    const std::string why = result.limit == Limit::none
                                ? "no proof for all streams was found, and no counterexample"
                                : session.describe(result.limit);
    session.say(fmt::format("{}: unknown, under {}: {}", law.name, relation, why));
    if (!result.proviso.empty()) session.say("  " + result.proviso);
    fields["reason"] = why;
  }
  return fields;
}

std::vector<std::pair<std::string, CheckReport>> check_laws(Session& session, const surface::Module& module) {
  if (module.laws.empty()) throw Error("this file states no law", {module.sources[0]->name()});
  if (scheme_of(session) != Scheme::ports) throw Error("laws are checked by the `ports` scheme only");
  for (const surface::Law& law : module.laws) relation_of(law);
  if (!session.options.hidden.empty()) throw Error("a law is about whole values, so it takes no --hide");
  // With a time limit each law first gets its share, so that an endless one starves none of the others.
  std::vector<std::optional<LawResult>> early(module.laws.size());
  const auto deadline = session.options.limits.deadline;
  for (std::size_t index = 0; deadline && early.size() > 1 && index < early.size(); ++index) {
    Options share = session.options;
    const auto now = std::chrono::steady_clock::now();
    share.limits.deadline = now + (*deadline - now) / std::ssize(std::span(early).subspan(index));
    early[index] = check_law(module, module.laws[index], share);
  }
  std::vector<std::pair<std::string, CheckReport>> reports;
  for (const surface::Law& law : module.laws) {
    const std::optional<LawResult>& first = early[reports.size()];
    const LawResult result =
        first && first->limit != Limit::time ? *first : check_law(module, law, session.options);
    reports.emplace_back(law.name, CheckReport{result.verdict, result.limit, report(session, law, result)});
    if (const auto error =
            result.verdict == Verdict::yes ? common_error(module, law, session.options) : std::nullopt) {
      session.warn(fmt::format("on the simplest instance of `{}`, both sides end in an error: {}: {}",
                               law.name, error->place, error->message));
    }
  }
  return reports;
}

}  // namespace

int verify_command(Session& session) {
  const Input input = load(session, session.arguments.operands[0]);
  if (input.lts) throw Error("an .aut file stores no check; use `ccs check` or `ccs equiv`", {input.text});
  boost::json::object checks;
  std::array<std::size_t, 3> tally{};
  Limit limit = Limit::none;
  for (const auto& [name, found] : input.program ? check_laws(session, input.program->module())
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
