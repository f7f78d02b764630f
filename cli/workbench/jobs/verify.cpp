// `ccs verify`, with each law's statement, and with its counterexample as two expressions to explore.
#include <fmt/format.h>

#include <map>

#include "cli/commands/commands.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "cli/workbench/jobs/spans.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::cli::workbench {

namespace surface = translate::surface;

namespace {

using Values = std::map<std::string, std::string>;

std::string on_one_line(const surface::Expr& expr) {
  std::string text = surface::print_expr(expr);
  for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at))
    text.replace(at, text.find_first_not_of(' ', at + 1) - at, 1, ' ');
  return text;
}

void hide_bound(const surface::Expr& pattern, Values& values) {
  surface::for_each_variable(pattern, [&](const surface::Expr& bound) { values.erase(bound.text); });
}

/// The values are closed, so nothing can capture them.
void write_out(surface::Expr& expr, Values values) {
  if (const auto found = values.find(expr.text);
      expr.kind == surface::Expr::Kind::name && found != values.end())
    expr.text = "(" + found->second + ")";
  for (const surface::Binding& binding : expr.bindings) hide_bound(binding.target, values);
  const auto within = [&](std::vector<surface::Clause>& clauses) {
    for (surface::Clause& clause : clauses) {
      Values visible = values;
      for (const surface::Expr& pattern : clause.patterns) hide_bound(pattern, visible);
      write_out(clause.body, visible);
    }
  };
  for (surface::Binding& binding : expr.bindings) within(binding.clauses);
  within(expr.clauses);
  for (surface::Expr& part : expr.parts) write_out(part, values);
}

std::string instantiated(const surface::Law& law, surface::Expr side, const json::object& instance) {
  Values written_out;
  std::vector<std::string> cells;
  for (const surface::LawParameter& parameter : law.parameters) {
    const std::string value(instance.at(parameter.name).as_string());
    if (parameter.kind == surface::LawParameter::Kind::expression) {
      written_out[parameter.name] = value;
    } else {
      cells.push_back(parameter.name + " = " + (value.starts_with("let") ? "(" + value + ")" : value));
    }
  }
  write_out(side, written_out);
  return cells.empty() ? on_one_line(side)
                       : fmt::format("let {} in {}", fmt::join(cells, ", "), on_one_line(side));
}

void describe(const surface::Law& law, const std::map<std::size_t, Span>& spans, json::object& fields) {
  const auto as_written = [&](const surface::Expr& side) {
    const Span span = spans.at(side.place.offset);
    return side.place.source->text().substr(span.begin, span.end - span.begin);
  };
  std::vector<std::string> parameters;
  for (const surface::LawParameter& parameter : law.parameters)
    parameters.push_back(surface::print_parameter(parameter));
  fields["parameters"] = fmt::format("{}", fmt::join(parameters, ", "));
  fields["text"] = fmt::format("{}  ~  {}", as_written(law.left), as_written(law.right));
  fields["line"] = law.place.source->locate(law.place.offset).line;
  if (!fields.contains("instance")) return;
  const json::object instance = fields.at("instance").as_object();
  fields["sides"] = json::array{json::value(instantiated(law, law.left, instance)),
                                json::value(instantiated(law, law.right, instance))};
}

}  // namespace

json::object verify_job(Job& job) {
  job.arguments.operands[0] = job.target();
  const Input input = load(job.session, job.target());
  if (input.program && input.program->module().laws.empty()) return {{"checks", json::object{}}};
  json::object fields = job.answer_of(verify_command);
  if (!input.program) return fields;
  const std::map<std::size_t, Span> spans = expression_spans(input.program->module());
  for (const surface::Law& law : input.program->module().laws)
    describe(law, spans, fields.at("checks").at(law.name).as_object());
  return fields;
}

}  // namespace ccs::cli::workbench
