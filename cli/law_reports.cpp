#include "cli/law_reports.hpp"

#include <fmt/format.h>

#include <span>

#include "ccs/source/source.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"

namespace ccs::cli {

namespace json = boost::json;

namespace {

json::value or_null(std::string_view text) { return text.empty() ? json::value() : json::value(text); }

json::array lines_of(const std::vector<ProofLine>& proof) {
  json::array lines;
  for (const auto& [depth, goal, rule, detail] : proof)
    lines.push_back(json::object{{"depth", depth}, {"goal", goal}, {"rule", rule}, {"detail", detail}});
  return lines;
}

std::string coverage(const LawResult& result) {
  std::vector<std::string> streams;
  std::vector<std::string> cells;
  Inputs widest = Inputs::total;
  for (const LawResult::Parameter& parameter : result.parameters) {
    (parameter.is_stream ? streams : cells).push_back(parameter.text);
    if (!parameter.is_stream) widest = std::min(widest, parameter.inputs);
  }
  std::vector<std::string> parts;
  if (!cells.empty() && result.instances > 0) {
    constexpr std::array kinds{"values, bottom, and choices of two", "values and bottom", "values"};
    parts.push_back(fmt::format("all {} instances of {} ({})", result.instances, fmt::join(cells, ", "),
                                kinds[static_cast<std::size_t>(widest)]));
  } else if (!cells.empty()) {
    parts.push_back(fmt::format(
        "all {}{}", result.inputs == Inputs::any ? "" : fmt::format("{} ", name_of(result.inputs)),
        fmt::join(cells, ", ")));
  }
  if (!streams.empty()) parts.push_back(fmt::format("every infinite {}", fmt::join(streams, ", ")));
  return parts.empty() ? "its one instance" : fmt::format("{}", fmt::join(parts, " and "));
}

std::string outcomes_text(const Counterexample::Side& side) {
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

bool is_applicative(const LawResult& result) { return result.origin == LawResult::Origin::applicative; }

/// `no: rule "map/map" (Lists.hs:12) changes the meaning`
std::string opening_of(const LawResult& result) {
  constexpr std::array<std::array<std::string_view, 3>, 2> verbs{
      {{" holds", " is false", ""}, {" keeps the meaning", " changes the meaning", ""}}};
  const bool is_rule = result.origin == LawResult::Origin::rule;
  return fmt::format("{}: {} ({}:{}){}", to_string(result.verdict),
                     is_rule ? "rule \"" + result.name + "\"" : result.name, result.place.file,
                     result.place.line, verbs[is_rule ? 1 : 0][static_cast<std::size_t>(result.verdict)]);
}

void add_proof(Session& session, const LawResult& result, LawReport& report) {
  report.heading += ", for " + coverage(result) + (result.assumes_no_overflow ? ", barring overflow" : "");
  report.fields["covers"] = coverage(result);
  if (result.proviso) report.fields["reason"] = report.details.emplace_back(to_string(*result.proviso));
  for (const std::string& law : result.assumes) report.details.push_back("assumes: " + law);
  for (const std::string& lemma : result.lemmas) report.details.push_back("lemma:   " + lemma);
  if (!result.laws_used.empty())
    report.details.push_back(fmt::format("uses:    {}", fmt::join(result.laws_used, ", ")));
  if (result.is_vacuous)
    session.warn(fmt::format("no instance of `{}` meets its conditions, so it says nothing", result.name));
  if (const auto& error = result.only_error) {
    session.warn(fmt::format("on the simplest instance of `{}`, both sides end in an error: {}: {}",
                             result.name, error->place, error->message));
  }
}

void add_behaviours(const Counterexample& found, std::vector<std::string>& lines) {
  lines.push_back("left:    " + outcomes_text(found.left));
  lines.push_back("right:   " + outcomes_text(found.right));
  for (const auto& more :
       {reason_lines(found.comparison),
        place_lines(found.comparison.second_leads ? "on the right" : "on the left", found.places)})
    lines.insert(lines.end(), more.begin(), more.end());
  lines.push_back(found.finest ? fmt::format("the finest relation that holds of this instance: {}",
                                             to_string(*found.finest))
                               : "no relation was found to hold of this instance");
}

void add_values(const Counterexample& found, const LawResult& result, std::vector<std::string>& lines) {
  for (const auto& [variable, type] : result.types)
    lines.push_back(fmt::format("type: {} = {}", variable, type));
  lines.push_back(fmt::format("left: {}    right: {}", fmt::join(found.left.values, " ? "),
                              fmt::join(found.right.values, " ? ")));
  if (found.left.values == found.right.values) lines.push_back(found.comparison.reason);
  if (result.holds_for) lines.push_back(fmt::format("it holds for {} inputs", name_of(*result.holds_for)));
}

void add_counterexample(const Counterexample& found, const LawResult& result, LawReport& report) {
  std::vector<std::string> assignments;
  json::object instance;
  for (const auto& [name, value] : found.instance) {
    assignments.push_back(fmt::format("{} = {}", name, value));
    instance[name] = value;
  }
  std::vector<std::string>& lines = report.details;
  if (result.holds_for && is_applicative(result))
    report.heading += fmt::format("; holds for {} inputs", name_of(*result.holds_for));
  if (!assignments.empty()) lines.push_back(fmt::format("instance: {}", fmt::join(assignments, ", ")));
  is_applicative(result) ? add_behaviours(found, lines) : add_values(found, result, lines);
  for (const auto& [key, value] : to_json(found.comparison)) report.fields[key] = value;
  report.fields["fails_for"] = name_of(result.fails_for);
  report.fields["instance"] = instance;
  report.fields["left"] = to_json(found.left.outcomes);
  report.fields["right"] = to_json(found.right.outcomes);
  if (!is_applicative(result)) {
    report.fields["left"].as_object()["values"] = to_json(found.left.values);
    report.fields["right"].as_object()["values"] = to_json(found.right.values);
  }
  report.fields["finest"] = or_null(found.finest ? to_string(*found.finest) : "");
}

void add_doubt(const Session& session, const LawResult& result, LawReport& report) {
  const std::string& method = session.arguments.method;
  const std::string why = !result.refusal.empty()       ? result.refusal
                          : result.limit != Limit::none ? session.describe(result.limit)
                          : method == "proof"           ? "no proof was found"
                          : method == "search"          ? "no counterexample was found"
                                                        : "no proof was found, and no counterexample";
  report.heading += ": " + why;
  report.fields["reason"] = why;
  report.fields["searched"] = {{"instances", result.instances_tried}, {"size", result.size_tried}};
  if (result.proviso) report.details.push_back(to_string(*result.proviso));
  if (result.instances_tried > 0) {
    report.details.push_back(fmt::format("searched: {}, among them all below size {}",
                                         counted(result.instances_tried, "instance"), result.size_tried));
  }
  if (!result.stuck_on.empty()) report.details.push_back("stuck on: " + result.stuck_on);
}

}  // namespace

LawRequest law_request(const Session& session) {
  const Arguments& arguments = session.arguments;
  LawRequest request{arguments.laws};
#ifdef __SANITIZE_ADDRESS__
  // A sanitizer makes the prover several times as slow, which must not change its answers.
  request.time_for_a_law *= 4;
#endif
  for (const Inputs inputs : {Inputs::any, Inputs::pure, Inputs::total}) {
    if (arguments.inputs == name_of(inputs)) request.inputs = inputs;
  }
  if (!arguments.method.empty())
    request.method = arguments.method == "proof" ? LawRequest::Method::proof : LawRequest::Method::search;
  request.outlines_proofs = arguments.outlines_proofs;
  return request;
}

ProofFile::ProofFile(Session& session, LawRequest& request) : session_(session) {
  if (!session.arguments.witness.empty()) request.witness = &text_;
}

void ProofFile::write() {
  const std::string& path = session_.arguments.witness;
  if (path.empty()) return;
  if (text_.view().empty()) return session_.warn(fmt::format("{} was not written: nothing was proved", path));
  write_file(session_, path, [&](std::ostream& out) { out << text_.view(); });
  session_.say(fmt::format("-- the proofs are in {0}; `ccs witness {0}` confirms them", path));
}

LawReport report_law(Session& session, const LawResult& result) {
  constexpr std::array methods{"", "proof", "instances"};
  const std::string_view relation = to_string(result.question.relation);
  LawReport report{result.origin > LawResult::Origin::definition
                       ? opening_of(result)
                       : fmt::format("{}, under {}", to_string(result.verdict), relation)};
  json::object types;
  for (const auto& [variable, type] : result.types) types[variable] = type;
  report.fields = {{"verdict", to_string(result.verdict)},
                   {"relation", relation},
                   {"inputs", name_of(result.inputs)},
                   {"method", or_null(methods[static_cast<std::size_t>(result.method)])},
                   {"holds_for", or_null(result.holds_for ? name_of(*result.holds_for) : "")},
                   {"assumes_no_overflow", result.assumes_no_overflow},
                   {"assumes", to_json(result.assumes)},
                   {"types", types},
                   {"holds_at", to_json(result.holds_at)},
                   {"lemmas", to_json(result.lemmas)},
                   {"laws_used", to_json(result.laws_used)},
                   {"stuck_on", or_null(result.stuck_on)},
                   {"seconds", result.seconds}};
  if (!result.proof.empty()) report.fields["proof"] = lines_of(result.proof);
  if (result.counterexample) {
    add_counterexample(*result.counterexample, result, report);
  } else {
    result.verdict == Verdict::yes ? add_proof(session, result, report) : add_doubt(session, result, report);
  }
  for (const std::string& lawful : result.holds_at) report.details.push_back("it holds where " + lawful);
  return report;
}

json::object say_law(Session& session, const LawResult& result, std::string_view margin) {
  LawReport report = report_law(session, result);
  session.say(fmt::format("{}{}{}", margin,
                          result.origin > LawResult::Origin::definition ? "" : result.name + ": ",
                          report.heading));
  for (const std::string& line : report.details) session.say(fmt::format("{}  {}", margin, line));
  return std::move(report.fields);
}

Limit limit_of(const std::vector<LawResult>& results) {
  Limit limit = Limit::none;
  for (const LawResult& result : results) limit = std::max(limit, result.limit);
  return limit;
}

Comparison in_words(Session& session, const ProgramComparison& found) {
  if (const auto& error = found.only_error)
    session.warn(fmt::format("both programs end only in an error, so this says little: {}: {}", error->place,
                             error->message));
  Comparison comparison = found.comparison;
  if (found.proviso) comparison.reason = to_string(*found.proviso);
  return comparison;
}

}  // namespace ccs::cli
