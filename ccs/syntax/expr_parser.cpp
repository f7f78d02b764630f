#include "ccs/syntax/expr_parser.hpp"

#include <algorithm>

#include "ccs/syntax/lookahead.hpp"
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

ExprParser::Inside::Inside(ExprParser& parser)
    : parser_(parser),
      lexicon_(parser.scanner_.lexicon()),
      locals_(parser.locals_.size()),
      open_let_(std::exchange(parser.open_let_, std::nullopt)),
      of_agent_(parser.of_agent_),
      exceptions_(std::uncaught_exceptions()) {
  parser.scanner_.use(value_lexicon);
}

ExprParser::Inside::~Inside() {
  parser_.scanner_.use(lexicon_);
  parser_.open_let_ = open_let_;
  parser_.of_agent_ = of_agent_;
  if (std::uncaught_exceptions() == exceptions_) return;
  while (parser_.locals_.size() > locals_) parser_.unbind(parser_.locals_.back());
}

void ExprParser::bind(Symbol variable, std::int64_t parameter) {
  scope_[variable].push_back(parameter);
  if (parameter == static_cast<std::int64_t>(Scope::local)) locals_.push_back(variable);
}

void ExprParser::bind(const std::vector<Binder>& variables, Scope scope) {
  for (const Binder& bound : variables) bind(bound.name, static_cast<std::int64_t>(scope));
}

void ExprParser::unbind(Symbol variable) {
  if (scope_[variable].back() == static_cast<std::int64_t>(Scope::local)) locals_.pop_back();
  scope_[variable].pop_back();
}

void ExprParser::unbind(const std::vector<Binder>& variables) {
  for (const Binder& bound : variables) unbind(bound.name);
}

ExprId ExprParser::expression() {
  const Inside inside(*this);
  return binary(disjunction);
}

std::vector<ExprId> ExprParser::arguments(Callee callee) {
  if (!scanner_.accept("(")) return {};
  const Inside inside(*this);
  of_agent_ = callee == Callee::agent;
  return list_until(")");
}

ExprId ExprParser::lone_argument() {
  const Inside inside(*this);
  of_agent_ = true;
  return argument();
}

ExprId ExprParser::indexed_port() {
  ExprId whole = port();
  while (tree_.dialect != Dialect::cwb_nc && scanner_.at("[")) whole = indexed(whole);
  return whole;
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
                           (is_bound(whole) || !(is_bound(stem) || is_constant(stem))) && stem != "not";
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
  if (scanner_.at(":=") || scanner_.at("->")) return none;
  if (least_precedence <= list && scanner_.accept(":")) return cons(left, binary(list), place);
  if (least_precedence <= comparison && scanner_.peek_name() == "is") return kind_test(left, place);
  for (const Notation& notation : infix_operators) {
    if (is_lower(notation.text[0]) ? !scanner_.at(notation.text) || scanner_.peek_name() != notation.text
                                   : !scanner_.at(notation.text))
      continue;
    if (notation.precedence < least_precedence || (notation.op == Operator::member && in_ends_let())) break;
    scanner_.accept(notation.text);
    ExprId right = binary(notation.op == Operator::append ? list : notation.precedence + 1);
    if (const Place dots = here(); notation.op == Operator::member && scanner_.accept(".."))
      right = operation(Operator::range, dots, {right, binary(list)});
    return operation(notation.op, place, {left, right});
  }
  return none;
}

/// In `let b = x in s in P`, no agent could start as what follows the first `in`.
bool ExprParser::in_ends_let() {
  if (open_let_ != Scope::agent) return open_let_.has_value();
  constexpr std::array<std::string_view, 10> agent_pieces{".",   "|",   "*",    "if",   "let",
                                                          "sum", "par", "case", "when", "else"};
  Lookahead ahead(scanner_);
  for (std::string_view last = ahead.next(), piece = ahead.next(); !piece.empty();
       last = std::exchange(piece, ahead.next())) {
    if (piece == "in" && !continues_expression(last)) return false;
    if (piece.starts_with('\'') || std::ranges::count(agent_pieces, piece) > 0) break;
  }
  return true;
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
  if (!scanner_.at_integer() && scanner_.accept("-"))
    return operation(Operator::negate, place, {binary(unary)});
  if (const ExprId form = binding_form(); form != none) return form;
  ExprId whole = atom();
  while (scanner_.at("[")) {
    if (of_agent_ && at_relabelling(whole))
      scanner_.fail(place.offset, "an agent as a value must have a name; define it, and use that");
    whole = indexed(whole);
  }
  return whole;
}

ExprId ExprParser::atom() {
  const Place place = here();
  if (scanner_.at_integer() || scanner_.at("\"")) return literal();
  if (!scanner_.at("[") && !scanner_.at("{") && !scanner_.at("(")) return named();
  if (const ExprId made = comprehension(); made != none) return made;
  if (scanner_.accept("[")) return list_literal(list_until("]"), place);
  if (scanner_.accept("{")) return operation(Operator::set_literal, place, list_until("}"));
  scanner_.expect("(");
  if (scanner_.at(")")) scanner_.expected("a value");
  return tuple(list_until(")"), place);
}

ExprId ExprParser::tuple(std::vector<ExprId> fields, Place place) {
  if (fields.size() == 1) return fields[0];
  const Symbol constructor = tree_.tuple(fields.size());
  return add({ExprKind::construct, place, constructor, 0, std::move(fields)});
}

/// `base[i, j]` or `base[i := v]`
ExprId ExprParser::indexed(ExprId base) {
  const Place place = here();
  const Inside inside(*this);
  of_agent_ = false;
  scanner_.expect("[");
  std::vector<ExprId> operands{base, binary(disjunction)};
  const bool updates = scanner_.accept(":=");
  if (updates) operands.push_back(binary(disjunction));
  while (!updates && scanner_.accept(",")) operands.push_back(binary(disjunction));
  scanner_.expect("]");
  return operation(updates ? Operator::update : Operator::index, place, std::move(operands));
}

/// The Edinburgh workbench passes agents such as `B[a/b]` and `x[a/b]`. If `a` and `b` are both variables,
/// only the parameter tells, and `settle_arguments` decides.
bool ExprParser::at_relabelling(ExprId base) {
  const Expr& expr = tree_.exprs[base];
  if (expr.kind == ExprKind::integer || expr.is(Operator::add)) return true;
  if (expr.kind == ExprKind::unresolved) {
    const std::string& name = tree_.symbols[expr.name];
    return !is_constant(name) && (initial_of(name) != Initial::small || name == "nil");
  }
  const Expr& root = tree_.exprs[tree_.unindexed(base)];
  if (root.kind != ExprKind::variable && !root.is(Operator::choose)) return false;
  const std::size_t start = scanner_.offset();
  const Inside inside(*this);
  scanner_.use({"", term_lexicon.name_symbols, false, true});
  scanner_.expect("[");
  const std::string_view to = scanner_.peek_name();
  scanner_.accept(to);
  const bool is_named = scanner_.at("]") && initial_of(to) != Initial::small && !is_bound(to) &&
                        !tree_.constructor_index.contains(tree_.symbols.find(to));
  const std::string_view from = !to.empty() && scanner_.accept("/") ? scanner_.peek_name() : "";
  scanner_.accept(from);
  const bool is_pair =
      starts_small(from) && (scanner_.at(",") || (scanner_.at("]") && !(is_bound(to) && is_bound(from))));
  scanner_.move_to(start);
  const std::string_view stem = to.substr(0, to.find_first_of("-%"));
  return (is_named || is_pair) && !is_constant(stem) && !is_constant(from);
}

ExprId ExprParser::literal() {
  const Place place = here();
  if (scanner_.at_integer()) return add({ExprKind::integer, place, none, scanner_.integer()});
  return add({ExprKind::string, place, tree_.symbols.intern(scanner_.string_literal())});
}

ExprId ExprParser::list_literal(const std::vector<ExprId>& elements, Place place) {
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
  const Inside inside(*this);
  do {
    const std::size_t start = scanner_.offset();
    if (scanner_.at("'")) scanner_.fail(start, "an output can be an agent's argument, but is no value");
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
  const std::int64_t number = bindings->second.back();
  if (number == static_cast<std::int64_t>(Scope::local)) return add({ExprKind::local, place, name});
  return add({ExprKind::variable, place, name, number});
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
