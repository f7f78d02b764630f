#include "ccs/dialects/pseuco_values.hpp"

#include <algorithm>
#include <array>

#include "ccs/syntax/notation.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;

constexpr int equality_level = 2;
constexpr int product_level = 6;

/// A symbol stands before those that it starts with.
constexpr std::array<Notation, 16> operators{{
    {"||", Operator::logical_or, 0},
    {"or", Operator::logical_or, 0},
    {"&&", Operator::logical_and, 1},
    {"and", Operator::logical_and, 1},
    {"==", Operator::equal, equality_level},
    {"!=", Operator::unequal, equality_level},
    {"<=", Operator::at_most, 3},
    {">=", Operator::at_least, 3},
    {"<", Operator::less, 3},
    {">", Operator::greater, 3},
    {"^", Operator::join, 4},
    {"+", Operator::add, 5},
    {"-", Operator::subtract, 5},
    {"*", Operator::multiply, product_level},
    {"/", Operator::divide, product_level},
    {"%", Operator::remainder, product_level},
}};

ExprId operation(Tree& tree, Operator op, Place place, std::vector<ExprId> operands) {
  return tree.add(Expr{ExprKind::operation, place, none, 0, std::move(operands), op});
}

}  // namespace

bool starts_line(Scanner& scanner) {
  const std::size_t before = scanner.text().substr(0, scanner.offset()).find_last_not_of(" \t");
  return before == std::string_view::npos || scanner.text()[before] == '\n';
}

ExprId is_in_range(Tree& tree, ExprId value, const Binder& bound) {
  const auto both = [&](ExprId left, ExprId right) {
    return operation(tree, Operator::logical_and, bound.place, {left, right});
  };
  const ExprId is_integer = operation(tree, Operator::is_integer, bound.place, {value});
  const ExprId above = both(is_integer, operation(tree, Operator::at_most, bound.place, {bound.low, value}));
  return both(above, operation(tree, Operator::at_most, bound.place, {value, bound.high}));
}

ExprId as_text(Tree& tree, ExprId value) {
  const Place place = tree.exprs[value].place;
  if (tree.exprs[value].kind == ExprKind::string) return value;
  return operation(tree, Operator::join, place,
                   {value, tree.add(Expr{ExprKind::string, place, tree.symbols.intern("")})});
}

ExprId PseucoValues::sent_value() {
  const std::size_t start = scanner_.offset();
  const std::string_view name = scanner_.peek_name();
  const bool has_sign =
      scanner_.at("+") && start + 1 < scanner_.text().size() && is_digit(scanner_.text()[start + 1]);
  const bool may_start = name.empty()
                             ? is_digit(scanner_.peek()) || has_sign ||
                                   std::string_view("-\"(!").find(scanner_.peek()) != std::string_view::npos
                             : !starts_line(scanner_) || scope_.is_bound(name);
  if (!may_start) return none;
  if (!starts_line(scanner_) && !has_sign) return binary(0, true);
  // The next line may be the main term, and `+1` an alternative, unless a continuation follows.
  const std::size_t expr_count = tree_.exprs.size();
  try {
    const ExprId value = binary(0, true);
    if (scanner_.at(".")) return value;
  } catch (const Error&) {
    scanner_.move_to(start);
  }
  tree_.exprs.resize(expr_count);
  scanner_.move_to(start);
  return none;
}

ExprId PseucoValues::binary(int least_precedence, bool is_sent) {
  const Scanner::Nested nested(scanner_);
  ExprId left = operand();
  while (true) {
    const Place place = scope_.here();
    const bool is_on_new_line = is_sent && starts_line(scanner_);
    const auto* const found = std::find_if(operators.begin(), operators.end(), [&](const Notation& notation) {
      return is_lower(notation.text[0]) ? scanner_.peek_name() == notation.text : scanner_.at(notation.text);
    });
    if (found == operators.end() || found->precedence < least_precedence) return left;
    scanner_.accept(found->text);
    const ExprId right = is_sent && found->op == Operator::add ? summand(is_on_new_line)
                                                               : binary(found->precedence + 1, is_sent);
    if (right == none) {
      scanner_.move_to(place.offset);
      return left;
    }
    left = combined(found->op, place, left, right);
  }
}

/// `none` if an agent follows the `+`.
ExprId PseucoValues::summand(bool starts_line) {
  const std::size_t expr_count = tree_.exprs.size();
  const bool is_guard = scanner_.peek_name() == "when" && !scope_.is_bound("when");
  ExprId right = none;
  try {
    right = binary(product_level, false);
  } catch (const Error&) {
    right = none;
  }
  const bool names_agent =
      std::any_of(tree_.exprs.begin() + static_cast<std::ptrdiff_t>(expr_count), tree_.exprs.end(),
                  [&](const Expr& expr) {
                    return expr.kind == ExprKind::unresolved &&
                           (starts_line || !scanner_.at(".") || starts_capital(tree_.symbols[expr.name]) ||
                            tree_.symbols[expr.name] == "i");
                  });
  const bool is_action = scanner_.at("?") || (scanner_.at("!") && !scanner_.at("!="));
  if (right != none && !is_guard && !names_agent && !is_action && (!starts_line || scanner_.at(".")))
    return right;
  tree_.exprs.resize(expr_count);
  return none;
}

ExprId PseucoValues::combined(Operator op, Place place, ExprId left, ExprId right) {
  if (has_strings_ && (op == Operator::equal || op == Operator::unequal)) {
    left = as_text(tree_, left);
    right = as_text(tree_, right);
  }
  return scope_.operation(op, place, {left, right});
}

ExprId PseucoValues::operand() {
  const Place place = scope_.here();
  if (scanner_.at_integer() || scanner_.at("\"")) return scope_.literal();
  if (scanner_.accept("-"))
    return scope_.operation(Operator::negate, place, {binary(product_level + 1, false)});
  if (scanner_.accept("!"))
    return scope_.operation(Operator::logical_not, place, {binary(product_level + 1, false)});
  if (scanner_.accept("+")) return binary(product_level + 1, false);
  if (scanner_.accept("(")) {
    const ExprId inner = expression();
    scanner_.expect(")");
    return inner;
  }
  const std::string_view name = scanner_.name("a value");
  if (name == "not" && !scope_.is_bound(name) && !scanner_.at(",") && !scanner_.at("]"))
    return scope_.operation(Operator::logical_not, place, {binary(equality_level, false)});
  if (name == "true" || name == "false")
    return tree_.add(Expr{ExprKind::boolean, place, none, name == "true" ? 1 : 0});
  return scope_.reference(tree_.symbols.intern(name), place, ExprKind::unresolved);
}

}  // namespace ccs::dialects
