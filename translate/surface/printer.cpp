#include "translate/surface/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "ccs/source/scanner.hpp"
#include "translate/surface/operators.hpp"

namespace ccs::translate::surface {

using Kind = Expr::Kind;

namespace {

constexpr std::size_t line_width = 100;
/// Below every operator: a place where `λ`, `let` and `if` need no brackets.
constexpr int anywhere = choice - 1;

const Infix& infix_of(const Expr& expr) {
  return *std::find_if(infix_operators.begin(), infix_operators.end(),
                       [&](const Infix& infix) { return infix.symbol == expr.text; });
}

int precedence_of(const Expr& expr) {
  if (expr.kind == Kind::binary) return infix_of(expr).precedence;
  if (expr.kind == Kind::negation || (expr.kind == Kind::integer && expr.number < 0)) return unary;
  return expr.kind >= Kind::conditional ? anywhere : application;
}

std::string print(const Expr& expr, int context = anywhere, std::string_view gap = " ");

std::string listed(std::span<const Expr> items, std::string_view separator = ", ") {
  std::vector<std::string> texts;
  for (const Expr& item : items) texts.push_back(print(item));
  return fmt::format("{}", fmt::join(texts, separator));
}

std::string head_of(const Binding& binding, const Clause& clause) {
  return print(binding.target) + (clause.patterns.empty() ? "" : "(" + listed(clause.patterns) + ")") + " =";
}

std::string print_let(const Expr& expr, std::string_view gap) {
  std::vector<std::string> bindings;
  for (const Binding& binding : expr.bindings) {
    for (const Clause& clause : binding.clauses)
      bindings.push_back(head_of(binding, clause) + " " + print(clause.body));
  }
  return fmt::format("let {} in{}{}", fmt::join(bindings, gap == " " ? ", " : fmt::format(",{}    ", gap)),
                     gap, print(expr.parts[0], anywhere, gap));
}

std::string print_cases(const Expr& expr, std::string_view gap) {
  const std::string indent = gap == " " ? " " : fmt::format("{}  ", gap);
  std::vector<std::string> arms;
  for (const Clause& arm : expr.clauses) arms.push_back(print(arm.patterns[0]) + " -> " + print(arm.body));
  return fmt::format("case {} of {{{}{} }}", print(expr.parts[0]), indent, fmt::join(arms, ";" + indent));
}

/// `gap` separates the parts of the outermost `let`, `if` and `case`: a blank, or a line break.
std::string print(const Expr& expr, int context, std::string_view gap) {
  if (precedence_of(expr) < context) return "(" + print(expr) + ")";
  switch (expr.kind) {
    case Kind::integer: return std::to_string(expr.number);
    case Kind::string: return quote(expr.text);
    case Kind::call:
      return print(expr.parts[0], application) + "(" + listed(std::span(expr.parts).subspan(1)) + ")";
    case Kind::negation:
      return expr.parts[0].kind == Kind::integer ? "-(" + print(expr.parts[0]) + ")"
                                                 : "-" + print(expr.parts[0], application);
    case Kind::tuple: return "(" + listed(expr.parts) + ")";
    case Kind::list: return "[" + listed(expr.parts) + "]";
    case Kind::lambda:
      return "λ" + listed(expr.clauses[0].patterns, " ") + ". " + print(expr.clauses[0].body, anywhere, gap);
    case Kind::let: return print_let(expr, gap);
    case Kind::cases: return print_cases(expr, gap);
    case Kind::conditional:
      return fmt::format("if {} then {}{}else {}", print(expr.parts[0]), print(expr.parts[1]), gap,
                         print(expr.parts[2], anywhere, gap));
    case Kind::binary: {
      const Infix& infix = infix_of(expr);
      return fmt::format("{} {} {}", print(expr.parts[0], infix.precedence + (infix.groups_right ? 1 : 0)),
                         expr.text, print(expr.parts[1], infix.precedence + (infix.groups_right ? 0 : 1)));
    }
    default: return expr.text;
  }
}

std::string laid_out(const std::string& head, const Expr& body) {
  std::string line = head + (head.empty() ? "" : " ") + print(body);
  if (line.size() <= line_width) return line;
  return head.empty() ? print(body, anywhere, "\n") : head + "\n  " + print(body, anywhere, "\n  ");
}

std::string bracketed(const std::vector<std::string>& items) {
  return items.empty() ? "" : fmt::format("({})", fmt::join(items, ", "));
}

std::string print_domain(const Domain& domain) {
  std::vector<std::string> parts;
  for (const Domain& part : domain.parts) parts.push_back(print_domain(part));
  if (domain.kind == Domain::Kind::range) return fmt::format("{}..{}", domain.low, domain.high);
  if (domain.kind != Domain::Kind::function) return domain.name + bracketed(parts);
  const std::string result = parts.back();
  parts.pop_back();
  const bool is_simple = parts.size() == 1 && domain.parts[0].kind < Domain::Kind::tuple;
  return (is_simple ? parts[0] : bracketed(parts)) + " -> " + result;
}

std::string mark_before(Inputs mark) { return mark == Inputs::any ? "" : fmt::format("{} ", name_of(mark)); }

std::string with_domain(const std::string& name, Inputs mark, const Domain& domain) {
  return domain.kind == Domain::Kind::unstated ? name
                                               : name + " : " + mark_before(mark) + print_domain(domain);
}

std::string print_type(const DataType& type) {
  std::vector<std::string> constructors;
  for (const Constructor& constructor : type.constructors) {
    std::vector<std::string> fields;
    for (const std::string& field : constructor.fields)
      fields.push_back(with_domain(field, Inputs::any, constructor.domains[fields.size()]));
    constructors.push_back(constructor.name + bracketed(fields));
  }
  return fmt::format("data {}{} = {};\n", type.name, bracketed(type.variables),
                     fmt::join(constructors, " | "));
}

}  // namespace

std::string print_module(const Module& module) {
  std::string text;
  for (const DataType& type : module.types) text += print_type(type);
  for (const Binding& definition : module.definitions) {
    for (const Clause& clause : definition.clauses)
      text += laid_out(head_of(definition, clause), clause.body) + ";\n";
  }
  for (const Law& law : module.laws) text += print_law(law) + "\n";
  return module.main ? text + laid_out("", *module.main) + "\n" : text;
}

std::string print_expr(const Expr& expr) { return print(expr); }

std::string print_parameter(const LawParameter& parameter) {
  return (parameter.is_expression ? "expr " : "") +
         with_domain(parameter.name, parameter.mark, parameter.domain);
}

std::string print_claims(const Law& law) {
  std::vector<std::string> claims;
  for (const Claim& claim : law.claims) {
    claims.push_back(print(claim.left) +
                     (claim.right ? (claim.is_refinement ? " refines " : " ~ ") + print(*claim.right) : ""));
  }
  return fmt::format("{}", fmt::join(claims, " when "));
}

std::string print_law(const Law& law) {
  std::vector<std::string> parameters;
  for (const LawParameter& parameter : law.parameters) parameters.push_back(print_parameter(parameter));
  return fmt::format("{}law {}({}){} : {};", mark_before(law.mark), law.name, fmt::join(parameters, ", "),
                     law.relation.empty() ? "" : " under " + law.relation, print_claims(law));
}

}  // namespace ccs::translate::surface
