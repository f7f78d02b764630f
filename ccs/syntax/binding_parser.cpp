// The expressions that start with a word, or bind variables. Terms and formulas share their heads.
#include "ccs/syntax/expr_parser.hpp"
#include "ccs/syntax/lookahead.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {
namespace {

bool is_word(std::string_view piece) { return initial_of(piece) != Initial::no_letter; }

/// Whether `PATTERN :` follows, or `x in`, which is a slip for that.
bool starts_generator(Lookahead ahead) {
  const std::string_view first = ahead.next();
  std::string_view piece = ahead.next();
  if (is_word(first) && !continues_expression(first) && piece == "in") return true;
  if (starts_capital(first) && piece.starts_with('(')) piece = ahead.next();
  return (is_word(first) || first == "_" || first.starts_with('(') || first.starts_with('[')) && piece == ":";
}

}  // namespace

bool ExprParser::at_generators(std::string_view word) {
  return scanner_.at(word) && scanner_.peek_name() == word &&
         starts_generator({scanner_.text(), scanner_.offset() + word.size()});
}

bool ExprParser::at_let() {
  constexpr std::string_view word = "let";
  if (!scanner_.at(word) || scanner_.peek_name() != word) return false;
  Lookahead ahead(scanner_.text(), scanner_.offset() + word.size());
  const std::string_view first = ahead.next();
  return first != "*" &&
         (ahead.next() == "=" || first == "_" || (is_word(first) && !continues_expression(first)));
}

bool ExprParser::at_case() {
  constexpr std::string_view word = "case";
  if (!scanner_.at(word) || scanner_.peek_name() != word) return false;
  Lookahead ahead(scanner_.text(), scanner_.offset() + word.size());
  std::string_view piece = ahead.next();
  if (is_word(piece) && !continues_expression(piece)) return true;
  if (!is_word(piece) && continues_expression(piece) && (piece != "-" || is_bound(word))) return false;
  if (piece != "of" && piece != "in" && is_bound(word) && continues_expression(piece)) return false;
  do {
    piece = ahead.next();
  } while (!piece.empty() && piece != "of" && piece != "." && piece != "," && piece != word);
  return piece == "of" && ahead.next().starts_with('{');
}

bool ExprParser::at_if() {
  constexpr std::string_view word = "if";
  if (!scanner_.at(word) || scanner_.peek_name() != word) return false;
  const std::string_view first = Lookahead(scanner_.text(), scanner_.offset() + word.size()).next();
  return !continues_expression(first) || (!is_bound(word) && (first == "-" || is_bound(first)));
}

/// `none` if there is none here. Each reaches as far to the right as it can.
ExprId ExprParser::binding_form() {
  if (at_if()) return conditional();
  if (at_let()) return let();
  if (at_case()) return cases();
  const Place place = here();
  const bool is_universal = at_generators("forall");
  if (!is_universal && !at_generators("exists")) return none;
  scanner_.name("a quantifier");
  Generators bound = generators(Scope::local);
  scanner_.expect(".");
  const ExprId body = binary(disjunction);
  return loop(is_universal ? Operator::for_all : Operator::exists, std::move(bound), body, place);
}

ExprId ExprParser::conditional() {
  const Place place = here();
  scanner_.expect_word("if");
  const ExprId subject = expression();
  std::vector<Binder> variables;
  // Among an agent's arguments, a match is an agent.
  const ExprId tested = !of_agent_ && scanner_.accept_word("is") ? tested_pattern(variables) : none;
  scanner_.expect_word("then");
  bind(variables, Scope::local);
  const ExprId first = expression();
  unbind(variables);
  scanner_.expect_word("else");
  const ExprId second = binary(disjunction);
  if (tested == none) return operation(Operator::choose, place, {subject, first, second});
  return add({ExprKind::select,
              place,
              none,
              0,
              {subject, arm({tested}, none, first, place),
               arm({add({ExprKind::binding, place})}, none, second, place)}});
}

std::pair<ExprId, ExprId> ExprParser::let_head(std::vector<Binder>& variables, Scope scope) {
  scanner_.expect_word("let");
  const Inside inside(*this);
  const ExprId bound = pattern(variables, Use::matched);
  scanner_.expect("=");
  open_let_ = scope;
  const ExprId value = binary(disjunction);
  scanner_.expect_word("in");
  return {bound, value};
}

ExprId ExprParser::let() {
  const Place place = here();
  std::vector<Binder> variables;
  const auto [bound, value] = let_head(variables, Scope::local);
  bind(variables, Scope::local);
  const ExprId body = binary(disjunction);
  unbind(variables);
  return add({ExprKind::select, place, none, 0, {value, arm({bound}, none, body, place)}});
}

ExprId ExprParser::case_head() {
  scanner_.expect_word("case");
  const ExprId subject = expression();
  scanner_.expect_word("of");
  scanner_.expect("{");
  return subject;
}

std::pair<ExprId, ExprId> ExprParser::arm_head(std::vector<Binder>& variables, Scope scope) {
  const Inside inside(*this);
  const ExprId matched = pattern(variables, Use::matched);
  bind(variables, scope);
  const ExprId guard = filter();
  scanner_.expect("->");
  return {matched, guard};
}

ExprId ExprParser::cases() {
  const Place place = here();
  std::vector<ExprId> operands{case_head()};
  for (skip_comments(); !scanner_.accept("}"); skip_comments()) {
    const Place start = here();
    std::vector<Binder> variables;
    const auto [matched, guard] = arm_head(variables, Scope::local);
    operands.push_back(arm({matched}, guard, expression(), start));
    unbind(variables);
    if (!scanner_.accept(";") && !scanner_.at("}")) scanner_.expected("`;` or `}`");
  }
  if (operands.size() == 1) scanner_.fail(place.offset, "a `case` needs at least one arm");
  return add({ExprKind::select, place, none, 0, std::move(operands)});
}

/// Where no operator can stand, `*` starts a comment among values too.
void ExprParser::skip_comments() {
  scanner_.use(term_lexicon);
  scanner_.offset();
  scanner_.use(value_lexicon);
}

ExprId ExprParser::filter() { return scanner_.accept_word("when") ? expression() : none; }

ExprId ExprParser::rule(Position body) {
  const Inside inside(*this);
  const Place place = here();
  std::vector<Binder> variables;
  std::vector<ExprId> patterns;
  if (scanner_.accept("(")) patterns = patterns_until(")", variables, Use::matched);
  bind(variables, Scope::local);
  const ExprId guard = patterns.empty() ? none : filter();
  scanner_.expect("=");
  skip_comments();
  const ExprId value = body == Position::domain ? domain() : binary(disjunction);
  unbind(variables);
  return arm(std::move(patterns), guard, value, place);
}

ExprId ExprParser::arm(std::vector<ExprId> patterns, ExprId guard, ExprId body, Place place) {
  patterns.insert(patterns.end(), {guard_or_true(guard, place), body});
  return add({ExprKind::arm, place, none, 0, std::move(patterns)});
}

ExprId ExprParser::guard_or_true(ExprId guard, Place place) {
  return guard != none ? guard : add({ExprKind::boolean, place, none, 1});
}

Generators ExprParser::generators(Scope scope) {
  const Inside inside(*this);
  Generators all;
  do {
    scanner_.check_nesting(all.heads.size());
    std::vector<Binder> variables;
    const auto [element, members] = generator(variables);
    bind(variables, scope);
    all.heads.insert(all.heads.end(), {members, element});
    all.variables.insert(all.variables.end(), variables.begin(), variables.end());
  } while (scanner_.accept(","));
  all.filter = filter();
  return all;
}

/// `[e for ...]` or `{e for ...}`, or else `none`. The variables are read first, since `e` needs them.
ExprId ExprParser::comprehension() {
  const Place place = here();
  if (scanner_.at("(")) return none;
  const bool is_list = scanner_.at("[");
  Lookahead ahead(scanner_.text(), place.offset + 1);
  ahead.next();
  do {
    if (!ahead.finds("for")) return none;
  } while (!starts_generator(ahead));
  const Inside inside(*this);
  scanner_.move_to(ahead.offset());
  Generators bound = generators(Scope::local);
  scanner_.expect(is_list ? "]" : "}");
  const std::size_t end = scanner_.raw_offset();
  scanner_.move_to(place.offset + 1);
  const ExprId body = binary(disjunction);
  scanner_.expect_word("for");
  if (scanner_.raw_offset() != ahead.offset()) scanner_.expected("a variable and its domain");
  scanner_.move_to(end);
  return loop(is_list ? Operator::list_of : Operator::set_of, std::move(bound), body, place);
}

ExprId ExprParser::loop(Operator op, Generators generators, ExprId body, Place place) {
  unbind(generators.variables);
  // Each generator is a loop within the last.
  const auto levels = static_cast<unsigned>(generators.heads.size() / 2);
  generators.heads.insert(generators.heads.end(), {guard_or_true(generators.filter, place), body});
  const ExprId whole = add({ExprKind::loop, place, none, 0, std::move(generators.heads), op});
  scanner_.check_nesting(tree_.exprs[whole].height += levels);
  return whole;
}

}  // namespace ccs::syntax
