#include "translate/surface/expr_parser.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ccs::translate::surface {

using Kind = Expr::Kind;

Expr ExprParser::expression() {
  Expr body = operators(choice);
  if (!scanner_.accept_word("where")) return body;
  const Scanner::Nested nested(scanner_);
  std::vector<Binding> bindings;
  scanner_.at("{") ? void(bindings = braced_bindings()) : binding(bindings);
  return let(std::move(bindings), std::move(body));
}

void ExprParser::binding(std::vector<Binding>& bindings) {
  Expr target = operators(stream);
  scanner_.expect("=");
  Clause clause{{}, expression()};
  if (target.kind == Kind::call && target.parts[0].kind == Kind::name) {
    clause.patterns.assign(std::make_move_iterator(target.parts.begin() + 1),
                           std::make_move_iterator(target.parts.end()));
    target = Expr(std::move(target.parts[0]));
  }
  const bool adds_a_rule = !clause.patterns.empty() && !bindings.empty() && bindings.back().has_rules() &&
                           bindings.back().target.text == target.text;
  if (adds_a_rule && bindings.back().clauses[0].patterns.size() != clause.patterns.size()) {
    throw target.place.error(fmt::format("the first rule of `{}` has {}, and this one has {}", target.text,
                                         counted(bindings.back().clauses[0].patterns.size(), "parameter"),
                                         clause.patterns.size()));
  }
  if (!adds_a_rule) bindings.push_back({std::move(target), {}});
  bindings.back().clauses.push_back(std::move(clause));
}

std::string ExprParser::identifier(std::string_view wanted) {
  const std::size_t start = scanner_.offset();
  if (scanner_.accept("_")) {
    return scanner_.offset() == start + 1 && !scanner_.peek_name().empty()
               ? "_" + std::string(scanner_.name(wanted))
               : "_";
  }
  if (std::count(keywords.begin(), keywords.end(), scanner_.peek_name()) > 0) scanner_.expected(wanted);
  return std::string(scanner_.name(wanted));
}

Expr ExprParser::operators(int least_precedence) {
  const Scanner::Nested nested(scanner_);
  Expr left = operand();
  unsigned height = 0;
  for (Place place = here(); const Infix* infix = next_infix(least_precedence); place = here()) {
    left = binary(place, std::string(infix->symbol), std::move(left),
                  operators(infix->precedence + (infix->groups_right ? 0 : 1)));
    deepen(left, height);
  }
  return left;
}

void ExprParser::deepen(const Expr& expr, unsigned& height) {
  height = height == 0 ? height_of(expr) : std::max(height, height_of(expr.parts.back())) + 1;
  scanner_.check_nesting(height);
}

const Infix* ExprParser::next_infix(int least_precedence) {
  if (least_precedence == choice && scanner_.accept("□")) return infix_operators.data();
  if (scanner_.at("->")) return nullptr;
  for (const Infix& infix : infix_operators) {
    if (infix.precedence < least_precedence) continue;
    if (is_lower(infix.symbol[0]) ? scanner_.accept_word(infix.symbol) : scanner_.accept(infix.symbol))
      return &infix;
  }
  return nullptr;
}

Expr ExprParser::operand() {
  const Place place = here();
  if (scanner_.accept("λ") || scanner_.accept("\\")) return lambda(place);
  if (scanner_.accept_word("if")) return conditional(place);
  if (scanner_.accept_word("let")) return let_in(place);
  if (!scanner_.at_integer() && scanner_.accept("-"))
    return {Kind::negation, place, "", 0, exprs(operators(unary))};
  Expr callee = scanner_.accept_word("case") ? cases(place) : atom();
  for (unsigned height = 0; scanner_.accept("("); deepen(callee, height)) {
    callee = {Kind::call, place, "", 0, exprs(std::move(callee))};
    list_until(")", callee.parts);
  }
  return callee;
}

Expr ExprParser::atom() {
  const Place place = here();
  if (scanner_.at_integer()) return {Kind::integer, place, "", scanner_.integer()};
  if (scanner_.at("\"")) return {Kind::string, place, scanner_.string_literal()};
  if (!scanner_.at("[") && !scanner_.at("(")) return name_at(place, identifier("an expression"));
  Expr whole{scanner_.accept("[") ? Kind::list : Kind::tuple, place};
  if (whole.kind == Kind::tuple && scanner_.accept("(") && scanner_.at(")"))
    scanner_.expected("an expression");
  list_until(whole.kind == Kind::list ? "]" : ")", whole.parts);
  return whole.kind == Kind::tuple && whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

Expr ExprParser::lambda(Place place) {
  Expr function{Kind::lambda, place};
  std::vector<Expr>& parameters = function.clauses.emplace_back().patterns;
  do {
    const Place parameter = here();
    std::string name = identifier(parameters.empty() ? "a parameter" : "a parameter or `.`");
    parameters.push_back(name == "_" ? name_at(parameter, name) : variable_at(parameter, name));
  } while (scanner_.accept(",") || !scanner_.accept("."));
  function.clauses[0].body = expression();
  return function;
}

Expr ExprParser::conditional(Place place) {
  Expr whole{Kind::conditional, place, "", 0, exprs(expression())};
  scanner_.expect_word("then");
  whole.parts.push_back(expression());
  scanner_.expect_word("else");
  whole.parts.push_back(operators(choice));
  return whole;
}

Expr ExprParser::let_in(Place place) {
  std::vector<Binding> bindings;
  if (scanner_.at("{")) {
    bindings = braced_bindings();
  } else {
    do {
      binding(bindings);
    } while (scanner_.accept(",") || scanner_.accept(";"));
  }
  scanner_.expect_word("in");
  Expr whole = let(std::move(bindings), operators(choice));
  whole.place = place;
  return whole;
}

Expr ExprParser::cases(Place place) {
  Expr whole{Kind::cases, place, "", 0, exprs(expression())};
  scanner_.expect_word("of");
  scanner_.expect("{");
  do {
    Clause& arm = whole.clauses.emplace_back(Clause{exprs(operators(stream)), {}});
    scanner_.expect("->");
    arm.body = expression();
  } while ((scanner_.accept(";") || scanner_.accept(",")) && !scanner_.at("}"));
  scanner_.expect("}");
  return whole;
}

std::vector<Binding> ExprParser::braced_bindings() {
  std::vector<Binding> bindings;
  scanner_.expect("{");
  do {
    binding(bindings);
  } while ((scanner_.accept(";") || scanner_.accept(",")) && !scanner_.at("}"));
  scanner_.expect("}");
  return bindings;
}

void ExprParser::list_until(std::string_view closing, std::vector<Expr>& items) {
  if (scanner_.accept(closing)) return;
  do {
    items.push_back(expression());
  } while (scanner_.accept(","));
  if (!scanner_.accept(closing)) scanner_.expected(fmt::format("`,` or `{}`", closing));
}

}  // namespace ccs::translate::surface
