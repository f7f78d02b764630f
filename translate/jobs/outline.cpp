#include "translate/jobs/outline.hpp"

#include <fmt/format.h>

#include "translate/core/lower.hpp"
#include "translate/haskell/front_end.hpp"
#include "translate/haskell/syntax/tree.hpp"
#include "translate/pictures/spans.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::translate {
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

std::string instantiated(const surface::Law& law, surface::Expr side, const Values& instance) {
  Values written_out;
  std::vector<std::string> cells;
  for (const surface::LawParameter& parameter : law.parameters) {
    const std::string& value = instance.at(parameter.name);
    if (parameter.is_expression) {
      written_out[parameter.name] = value;
    } else {
      cells.push_back(parameter.name + " = " +
                      (value.find("let ") != std::string::npos ? "(" + value + ")" : value));
    }
  }
  write_out(side, written_out);
  return cells.empty() ? on_one_line(side)
                       : fmt::format("let {} in {}", fmt::join(cells, ", "), on_one_line(side));
}

std::vector<haskell::Written> written_in(const Program& program,
                                         std::vector<haskell::Written> (*list)(const haskell::Project&)) {
  return program.module().haskell ? list(*program.module().haskell) : std::vector<haskell::Written>{};
}

std::pair<std::string, std::string> applied_sides(const haskell::Project& project, std::size_t position,
                                                  const Values& instance) {
  const haskell::Written written = haskell::written_laws(project).at(position);
  // The last is a lawful case, if there is one, and so has no methods among its parameters.
  const core::Law law = haskell::lower_laws(project, {written.name}).laws.back();
  std::string arguments;
  for (const core::Parameter& parameter : law.parameters) {
    if (instance.size() != law.parameters.size() || !instance.contains(parameter.name)) return {};
    arguments += " (" + instance.at(parameter.name) + ")";
  }
  const bool is_rule = law.foreign && law.foreign->kind == core::Foreign::Kind::rule;
  return {"(" + written.sides.first + ")" + arguments,
          is_rule ? "(" + written.sides.second + ")" + arguments : written.sides.second};
}

}  // namespace

bool has_main(const Program& program) {
  const surface::Module& module = program.module();
  return module.main || (module.haskell && module.haskell->target);
}

std::vector<std::string> imported_files(const Program& program) {
  std::vector<std::string> names;
  if (!program.module().haskell) return names;
  for (const auto& entry : program.module().haskell->imports) names.push_back(entry.second->name());
  return names;
}

std::vector<std::string> constant_names(const Program& program) {
  std::vector<std::string> names;
  for (const haskell::Written& definition : written_in(program, haskell::written_definitions)) {
    if (!definition.takes_arguments && !haskell::is_operator_name(definition.name))
      names.push_back(definition.name);
  }
  for (const surface::Binding& definition : program.module().definitions) {
    if (definition.function_clauses() == nullptr) names.push_back(definition.target.text);
  }
  return names;
}

std::map<std::string, std::string> definition_texts(const Program& program) {
  std::map<std::string, std::string> texts;
  for (const haskell::Written& definition : written_in(program, haskell::written_definitions))
    texts[definition.name] = definition.text;
  for (const surface::Binding& definition : program.module().definitions)
    texts[definition.target.text] += surface::print_module({.definitions = {definition}});
  return texts;
}

std::vector<std::string> names_in_use(const Program& program) {
  std::vector<std::string> names;
  for (const core::Function& function : lowered(program).functions) names.push_back(function.name);
  return names;
}

std::vector<LawOutline> outline_laws(const Program& program) {
  const std::map<std::size_t, Span> spans = expression_spans(program.module());
  const auto as_written = [&](const surface::Expr& side) {
    const Span span = spans.at(side.place.offset);
    return std::string(side.place.source->text().substr(span.begin, span.end - span.begin));
  };
  std::vector<LawOutline> outlines;
  for (const haskell::Written& law : written_in(program, haskell::written_laws))
    outlines.push_back({law.name, law.line, "", law.text.substr(0, law.text.size() - 1)});
  for (const surface::Law& law : program.module().laws) {
    std::vector<std::string> parameters;
    for (const surface::LawParameter& parameter : law.parameters)
      parameters.push_back(surface::print_parameter(parameter));
    std::vector<std::string> claims;
    for (const surface::Claim& claim : law.claims) {
      claims.push_back(
          as_written(claim.left) +
          (claim.right ? (claim.is_refinement ? "  refines  " : "  ~  ") + as_written(*claim.right) : ""));
    }
    outlines.push_back({law.name, law.place.source->locate(law.place.offset).line,
                        fmt::format("{}", fmt::join(parameters, ", ")),
                        fmt::format("{}", fmt::join(claims, "  when  "))});
  }
  return outlines;
}

std::pair<std::string, std::string> closed_sides(const Program& program, std::size_t law,
                                                 const Values& instance) {
  if (const auto& project = program.module().haskell) return applied_sides(*project, law, instance);
  const surface::Law& own = program.module().laws[law];
  return {instantiated(own, own.claims[0].left, instance),
          instantiated(own, own.claims[0].right.value(), instance)};
}

}  // namespace ccs::translate
