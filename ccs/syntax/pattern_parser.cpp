// Patterns and domains.
#include <algorithm>

#include "ccs/syntax/expr_parser.hpp"
#include "ccs/syntax/lookahead.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {

namespace {

/// After `true` or `false` in an input. In the pi-calculus they are common names for the ports received.
bool names_a_variable(Scanner& scanner, ExprParser::Use use) {
  const std::string_view rest = scanner.text().substr(scanner.offset());
  return (use == ExprParser::Use::received && scanner.at(":")) || is_used_as_port("true", rest) ||
         is_used_as_port("false", rest);
}

}  // namespace

ExprId ExprParser::pattern(std::vector<Binder>& variables, Use use) {
  const Scanner::Nested nested(scanner_);
  const ExprId first = pattern_atom(variables, use);
  const Place place = here();
  if (!scanner_.accept(":")) return first;
  if (tree_.exprs[first].kind != ExprKind::binding || !at_domain(use))
    return cons(first, pattern(variables, use == Use::received ? Use::within_received : use), place);
  const ExprId members = domain_if_finite();
  Expr limited = tree_.exprs[first];
  if (members != none) limited.operands = {members};
  return add(std::move(limited));
}

ExprId ExprParser::tested_pattern(std::vector<Binder>& variables) {
  const Place place = here();
  const std::string_view name = scanner_.peek_name();
  if (name.empty() && !scanner_.at("(") && !scanner_.at("[") && !scanner_.at("_") && !scanner_.at("\"") &&
      !scanner_.at_integer())
    scanner_.expected("a pattern, or a kind of value such as `int`");
  scanner_.accept(name);
  if (initial_of(name) == Initial::caseless && !scanner_.at(":") && !scanner_.at("("))
    return add(
        {ExprKind::unresolved, place, tree_.symbols.intern(name), static_cast<int>(Position::pattern)});
  scanner_.move_to(place.offset);
  const ExprId whole = pattern(variables, Use::tested);
  if (tree_.exprs[whole].kind == ExprKind::binding) scanner_.expected("`:`");
  return whole;
}

/// After `x :` in an input. As a whole value, that is a domain unless a new variable follows, as in `h : t`.
/// Within a pattern it is a list, unless it looks like no pattern.
bool ExprParser::at_domain(Use use) {
  if (use != Use::received && use != Use::within_received) return false;
  Lookahead ahead(scanner_);
  const std::string_view first = ahead.next();
  if (first == "_") return false;
  if (find_notation(kind_tests, first) != nullptr || is_constant(first)) return true;
  std::string_view piece = ahead.next();
  const bool is_lone = starts_small(first) && (piece.empty() || piece == "," || piece == ":");
  if (is_lone && tree_.function_index.contains(tree_.symbols.find(first))) return true;
  if (use == Use::received) return !is_lone || is_bound(first);
  if ((starts_capital(first) && piece != ":" && !piece.starts_with('(')) || first.starts_with('{'))
    return true;
  while (!piece.empty() && piece != "," && piece != "..") piece = ahead.next();
  return piece == "..";
}

ExprId ExprParser::pattern_atom(std::vector<Binder>& variables, Use use) {
  const Place place = here();
  if (scanner_.at_integer() || scanner_.at("\"")) return literal();
  if (scanner_.accept("_")) return add({ExprKind::binding, place});
  if (scanner_.accept("[")) return list_literal(patterns_until("]", variables, use), place);
  if (!scanner_.accept("(")) return named_pattern(variables, use);
  if (scanner_.at(")")) scanner_.expected("a pattern");
  return tuple(patterns_until(")", variables, use), place);
}

ExprId ExprParser::named_pattern(std::vector<Binder>& variables, Use use) {
  const Place place = here();
  const std::string_view name = scanner_.name("a variable or a pattern");
  if (name == "true" || name == "false") {
    if (use == Use::matched || (use != Use::tested && !names_a_variable(scanner_, use)))
      return add({ExprKind::boolean, place, none, name == "true" ? 1 : 0});
    if (use == Use::tested)
      tree_.warn(place,
                 "after `is`, this is a new variable and matches anything; to match the value, use `case`");
  }
  const Symbol symbol = tree_.symbols.intern(name);
  const bool is_constructor = starts_capital(name) || scanner_.at("(") ||
                              (use == Use::matched && tree_.constructor_index.contains(symbol));
  if (!is_constructor) return pattern_variable(variables, name, place);
  std::vector<ExprId> fields;
  if (scanner_.accept("(")) fields = patterns_until(")", variables, use);
  return add({ExprKind::unresolved, place, symbol, static_cast<int>(Position::pattern), std::move(fields)});
}

ExprId ExprParser::pattern_variable(std::vector<Binder>& variables, std::string_view name, Place place) {
  const Symbol symbol = tree_.symbols.intern(name);
  if (std::ranges::count(variables, symbol, &Binder::name) > 0)
    scanner_.fail(place.offset, "the same variable is bound twice here");
  variables.push_back({symbol, place});
  return add({ExprKind::binding, place, symbol});
}

std::vector<ExprId> ExprParser::patterns_until(std::string_view closing, std::vector<Binder>& variables,
                                               Use use) {
  std::vector<ExprId> patterns;
  if (scanner_.accept(closing)) return patterns;
  do {
    patterns.push_back(pattern(variables, use == Use::received ? Use::within_received : use));
  } while (scanner_.accept(","));
  scanner_.expect(closing);
  return patterns;
}

ExprId ExprParser::domain_if_finite() {
  const std::string_view name = scanner_.peek_name();
  const bool is_kind =
      name != "bool" && find_notation(kind_tests, name) != nullptr && !is_bound(name) && !is_constant(name);
  if (!is_kind) return domain();
  scanner_.accept(name);
  return none;
}

ExprId ExprParser::domain() {
  const Scanner::Nested nested(scanner_);
  const Inside inside(*this);
  const Place place = here();
  if (scanner_.accept_word("bool")) return operation(Operator::booleans, place, {});
  const auto holds = [&](std::string_view piece) {
    return scanner_.at("(") && Lookahead(scanner_.text(), place.offset + 1).finds(piece);
  };
  if (holds(",") || (holds("..") && !holds("in"))) {
    std::vector<ExprId> parts;
    scanner_.expect("(");
    do {
      parts.push_back(domain());
    } while (scanner_.accept(","));
    scanner_.expect(")");
    if (parts.size() == 1) return parts[0];
    const Symbol constructor = tree_.tuple(parts.size());
    return add({ExprKind::operation, place, constructor, 0, std::move(parts), Operator::product});
  }
  const ExprId first = binary(disjunction);
  if (scanner_.accept("..")) return operation(Operator::range, place, {first, binary(disjunction)});
  Expr& whole = tree_.exprs[first];
  if (whole.kind != ExprKind::unresolved || !whole.operands.empty()) return first;
  if (const std::string& name = tree_.symbols[whole.name];
      find_notation(kind_tests, name) != nullptr && !is_constant(name))
    scanner_.fail(place.offset,
                  "`" + name + "` has no end of values; write a range such as `0..3`, or a list");
  whole.number = static_cast<int>(Position::domain);
  return first;
}

std::pair<ExprId, ExprId> ExprParser::generator(std::vector<Binder>& variables) {
  const Inside inside(*this);
  const ExprId element = pattern_atom(variables, Use::matched);
  scanner_.expect(":");
  return {element, domain()};
}

}  // namespace ccs::syntax
