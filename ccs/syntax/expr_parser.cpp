#include "ccs/syntax/expr_parser.hpp"

#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {
namespace {

/// Whether the rest of the declaration closes a bracket that is open here.
bool is_closed_later(std::string_view rest) {
  int depth = 0;
  for (const char letter : rest.substr(0, rest.find(';'))) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (depth < 0) return true;
  }
  return false;
}

}  // namespace

ExprId ExprParser::expression() {
  scanner_.use(value_lexicon);
  const ExprId expr = binary(disjunction);
  scanner_.use(term_lexicon);
  return expr;
}

std::vector<ExprId> ExprParser::arguments() {
  if (!scanner_.accept("(")) return {};
  scanner_.use(value_lexicon);
  std::vector<ExprId> values = list_until(")");
  scanner_.use(term_lexicon);
  return values;
}

ExprId ExprParser::lone_argument() {
  scanner_.use(value_lexicon);
  const ExprId expr = argument();
  scanner_.use(term_lexicon);
  return expr;
}

ExprId ExprParser::port() {
  const Place place = here();
  if (!scanner_.at_small() && !ports_have_any_case_)
    scanner_.expected("a port, which starts with a small letter");
  const std::string_view name = scanner_.name("a port");
  if (name == "tau") scanner_.fail(place.offset, "`tau` is the silent step, not a port");
  return reference(tree_.symbols.intern(name), place, ExprKind::port);
}

bool ExprParser::is_bound(std::string_view variable) const {
  const auto bindings = scope_.find(tree_.symbols.find(variable));
  return bindings != scope_.end() && !bindings->second.empty();
}

/// The Edinburgh workbench passes ports and agents such as `in-1`, where only a variable can be subtracted
/// from.
ExprId ExprParser::argument() {
  const Place place = here();
  const std::string_view stem = scanner_.peek_name();
  if (stem.empty()) return binary(disjunction);
  scanner_.use(term_lexicon);
  const std::string_view whole = scanner_.peek_name();
  scanner_.use(value_lexicon);
  const bool is_one_name = whole.size() > stem.size() && whole[stem.size()] != '!' &&
                           (is_bound(whole) || !is_bound(stem)) && stem != "not";
  if (!is_one_name) return binary(disjunction);
  scanner_.accept(whole);
  return reference(tree_.symbols.intern(whole), place, ExprKind::unresolved);
}

/// `not` is a name where no operand follows.
bool ExprParser::accept_negation() {
  const std::size_t start = scanner_.offset();
  if (!scanner_.accept_word("not")) return false;
  const bool is_name =
      scanner_.at(",") || scanner_.at(")") ||
      (is_bound("not") && (scanner_.at("==") || scanner_.at("!=") || scanner_.peek_name() == "then"));
  if (is_name) scanner_.move_to(start);
  return !is_name;
}

ExprId ExprParser::binary(int least_precedence) {
  const Scanner::Nested nested(scanner_);
  const Place place = here();
  ExprId left = accept_negation() ? operation(Operator::logical_not, place, {binary(negation)}) : operand();
  for (ExprId longer = infix(left, least_precedence); longer != none;
       longer = infix(left, least_precedence)) {
    left = longer;
  }
  return left;
}

/// `left` with the next operator and its right side, or `none` when no operator that tight follows.
ExprId ExprParser::infix(ExprId left, int least_precedence) {
  const Place place = here();
  if (least_precedence <= list && scanner_.accept(":")) return cons(left, binary(list), place);
  if (least_precedence <= comparison && scanner_.peek_name() == "is") return kind_test(left, place);
  for (const Notation& notation : infix_operators) {
    if (notation.precedence < least_precedence) continue;
    if (is_lower(notation.text[0]) ? scanner_.accept_word(notation.text) : scanner_.accept(notation.text)) {
      return operation(notation.op, place, {left, binary(notation.precedence + 1)});
    }
  }
  return none;
}

/// Anything else after `is` is a pattern, and belongs to the `if` around the expression.
ExprId ExprParser::kind_test(ExprId value, Place place) {
  scanner_.expect_word("is");
  const Notation* const test = find_notation(kind_tests, scanner_.peek_name());
  if (test != nullptr && scanner_.accept(test->text)) return operation(test->op, place, {value});
  scanner_.move_to(place.offset);
  return none;
}

ExprId ExprParser::operand() {
  const Place place = here();
  if (scanner_.at_integer() || scanner_.at("\"")) return literal();
  if (scanner_.accept("-")) return operation(Operator::negate, place, {binary(unary)});
  if (scanner_.accept("[")) return list_literal(place);
  if (!scanner_.accept("(")) return named();
  if (scanner_.at(")")) scanner_.expected("a value");
  std::vector<ExprId> fields = list_until(")");
  if (fields.size() == 1) return fields[0];
  const Symbol constructor = tree_.tuple(fields.size());
  return add({ExprKind::construct, place, constructor, 0, std::move(fields)});
}

ExprId ExprParser::literal() {
  const Place place = here();
  if (scanner_.at_integer()) return add({ExprKind::integer, place, none, scanner_.integer()});
  return add({ExprKind::string, place, tree_.symbols.intern(scanner_.string_literal())});
}

ExprId ExprParser::list_literal(Place place) {
  const std::vector<ExprId> elements = list_until("]");
  ExprId rest = add({ExprKind::construct, place, Symbols::empty_list});
  for (auto element = elements.rbegin(); element != elements.rend(); ++element)
    rest = cons(*element, rest, place);
  return rest;
}

ExprId ExprParser::named() {
  const Place place = here();
  const std::string_view name = scanner_.name("a value");
  if ((name == "tau" || name == "NIL") && !is_bound(name))
    scanner_.fail(place.offset, "`" + std::string(name) + "` can be an agent's argument, but is no value");
  if ((name == "true" || name == "false") && !is_bound(name))
    return add({ExprKind::boolean, place, none, name == "true" ? 1 : 0});
  const Symbol symbol = tree_.symbols.intern(name);
  if (scanner_.accept("(")) return add({ExprKind::unresolved, place, symbol, 0, list_until(")")});
  return reference(symbol, place, ExprKind::unresolved);
}

std::vector<ExprId> ExprParser::list_until(std::string_view closing) {
  std::vector<ExprId> values;
  if (scanner_.accept(closing)) return values;
  do {
    const std::size_t start = scanner_.offset();
    if (scanner_.at("'") || scanner_.at("{"))
      scanner_.fail(start, "an output or a set can be an agent's argument, but is no value");
    values.push_back(argument());
    // If no `)` follows, that is the likelier mistake.
    const bool goes_on_as_agent = scanner_.at(".") || scanner_.at("|") || scanner_.at("\\");
    if (goes_on_as_agent && is_closed_later(scanner_.text().substr(scanner_.offset())))
      scanner_.fail(start, "an agent as a value must have a name; define it, and use that");
  } while (scanner_.accept(","));
  scanner_.expect(closing);
  return values;
}

ExprId ExprParser::reference(Symbol name, Place place, ExprKind otherwise) {
  const auto bindings = scope_.find(name);
  if (bindings == scope_.end() || bindings->second.empty()) return add({otherwise, place, name});
  return add({ExprKind::variable, place, name, bindings->second.back()});
}

ExprId ExprParser::operation(Operator op, Place place, std::vector<ExprId> operands) {
  return add({ExprKind::operation, place, none, 0, std::move(operands), op});
}

ExprId ExprParser::cons(ExprId head, ExprId tail, Place place) {
  return add({ExprKind::construct, place, Symbols::cons, 0, {head, tail}});
}

ExprId ExprParser::add(Expr expr) {
  const ExprId id = tree_.add(std::move(expr));
  scanner_.check_nesting(tree_.exprs[id].height);
  return id;
}

}  // namespace ccs::syntax
