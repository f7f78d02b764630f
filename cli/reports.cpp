#include "cli/reports.hpp"

#include <fmt/format.h>

#include <boost/json/value_from.hpp>

namespace ccs::cli {

namespace json = boost::json;

json::array to_json(const std::vector<std::string>& texts) { return json::value_from(texts).as_array(); }

json::value to_json(const std::optional<std::vector<std::string>>& trace) {
  return trace ? json::value(to_json(*trace)) : json::value();
}

json::object to_json(const Outcomes& outcomes) {
  json::array errors;
  for (const RunError& error : outcomes.errors)
    errors.push_back(json::object{{"place", error.place}, {"message", error.message}});
  return {{"results", to_json(outcomes.results)},
          {"total", outcomes.total},
          {"may_fail", outcomes.may_fail},
          {"may_diverge", outcomes.may_diverge},
          {"errors", errors},
          {"complete", outcomes.limit == Limit::none}};
}

json::object to_json(const Comparison& comparison) {
  const auto or_null = [](const std::string& text) {
    return text.empty() ? json::value() : json::value(text);
  };
  return {
      {"verdict", to_string(comparison.verdict)},
      {"relation", to_string(comparison.relation)},
      {"formula", or_null(comparison.formula)},
      {"trace", to_json(comparison.trace)},
      {"handshakes", comparison.trace ? json::value(json::array(comparison.trace->size())) : json::value()},
      {"reason", or_null(comparison.reason)}};
}

std::string equivalence_phrase(Relation relation) {
  return relation == Relation::weak ? "observationally equivalent"
                                    : fmt::format("equivalent under `{}`", to_string(relation));
}

std::string endings_text(const Outcomes& outcomes) {
  if (outcomes.total) return "every fair run ends in a result";
  std::vector<std::string_view> endings;
  if (outcomes.may_fail) endings.emplace_back("may fail");
  if (outcomes.may_diverge) endings.emplace_back("may run for ever");
  if (!outcomes.errors.empty()) endings.emplace_back("may hit an error");
  if (outcomes.limit != Limit::none) endings.emplace_back("not every run was explored");
  return fmt::format("{}", fmt::join(endings, "; "));
}

std::vector<std::string> reason_lines(const Comparison& comparison) {
  std::vector<std::string> lines;
  if (!comparison.reason.empty())
    lines.push_back((comparison.verdict == Verdict::yes ? "" : "reason:  ") + comparison.reason);
  if (comparison.trace) lines.push_back("trace:   " + trace_text(*comparison.trace));
  if (!comparison.formula.empty())
    lines.push_back("formula: " + comparison.formula + "   (true of the first, false of the second)");
  return lines;
}

std::vector<std::string> place_lines(std::string_view heading, const std::vector<std::string>& remarks) {
  constexpr std::size_t shown_at_each_end = 10;
  std::vector<std::string> lines;
  if (!remarks.empty()) lines.push_back(fmt::format("{}:", heading));
  for (std::size_t index = 0; index < remarks.size(); ++index) {
    if (index == shown_at_each_end && remarks.size() > 2 * shown_at_each_end + 1) {
      lines.push_back(fmt::format("  ... {} more", remarks.size() - 2 * shown_at_each_end));
      index = remarks.size() - shown_at_each_end;
    }
    lines.push_back("  " + remarks[index]);
  }
  return lines;
}

void say_reason(Session& session, const Comparison& comparison) {
  for (const std::string& line : reason_lines(comparison)) session.say("  " + line);
}

void say_places(Session& session, std::string_view heading, const std::vector<std::string>& remarks) {
  for (const std::string& line : place_lines(heading, remarks)) session.say("  " + line);
}

}  // namespace ccs::cli
