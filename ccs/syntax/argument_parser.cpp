// The arguments of a call, which for the Edinburgh workbench may be agents, outputs and sets of ports.
#include <algorithm>

#include "ccs/syntax/term_parser.hpp"

namespace ccs::syntax {
namespace {

struct Skipped {
  bool is_closed = false;  ///< a `,` or `)` follows
  bool is_agent = false;   ///< it has what no value has
  std::vector<std::string_view> names{};
};

/// A `*` multiplies within the brackets of a call or an action, and starts a comment outside them.
Skipped skip_argument(Scanner& scanner) {
  Skipped found;
  std::vector<bool> holds_values;
  for (bool follows_operand = false; !scanner.at_end() && !scanner.at(";");) {
    const char letter = scanner.peek();
    found.is_closed = holds_values.empty() && (letter == ',' || letter == ')');
    if (found.is_closed) break;
    const std::string_view name = scanner.peek_name();
    found.is_agent = found.is_agent || name == "NIL" || name == "tau" || name == "then" ||
                     std::string_view(".|\\@'{").find(letter) != std::string_view::npos ||
                     (letter == '[' && follows_operand);
    if (letter == '(' || letter == '[' || letter == '{')
      holds_values.push_back((letter == '(' && follows_operand) ||
                             (!holds_values.empty() && holds_values.back()));
    if ((letter == ')' || letter == ']' || letter == '}') && !holds_values.empty()) holds_values.pop_back();
    scanner.check_nesting(holds_values.size());
    follows_operand = !name.empty() || letter == ')' || letter == '0';
    if (!name.empty()) found.names.push_back(name);
    letter == '"' ? void(scanner.string_literal())
                  : scanner.move_to(scanner.offset() + std::max<std::size_t>(name.size(), 1));
    const bool is_value = (!holds_values.empty() && holds_values.back()) || !found.is_agent;
    scanner.use({is_value ? "" : term_lexicon.comment, term_lexicon.name_symbols, false, true});
  }
  scanner.use(term_lexicon);
  return found;
}

}  // namespace

/// Most arguments are values. If they are not, each is read as the Edinburgh workbench would.
std::vector<ExprId> TermParser::arguments() {
  if (!scanner_.at("(")) return {};
  const std::size_t start = scanner_.offset();
  const std::size_t expr_count = tree_.exprs.size();
  try {
    return values_.arguments(ExprParser::Callee::agent);
  } catch (const Error&) {
    const std::size_t mistake = scanner_.raw_offset();
    scanner_.use(term_lexicon);
    scanner_.move_to(start + 1);
    while (skip_argument(scanner_).is_closed && scanner_.accept(",")) {
    }
    if (!scanner_.at(")")) {
      scanner_.move_to(mistake);
      throw;
    }
  }
  tree_.exprs.resize(expr_count);
  scanner_.move_to(start + 1);
  std::vector<ExprId> values;
  do {
    values.push_back(workbench_argument());
  } while (scanner_.accept(","));
  scanner_.expect(")");
  return values;
}

ExprId TermParser::workbench_argument() {
  const Place place = values_.here();
  const auto foreign = [&](Operator op, std::vector<ExprId> operands) {
    tree_.needs_copies = true;
    return values_.operation(op, place, std::move(operands));
  };
  if (const ExprId value = value_if_any(); value != none) return value;
  if (scanner_.at("{")) return foreign(Operator::port_set, port_set());
  const bool is_output = scanner_.accept("'");
  const std::string_view name = scanner_.peek_name();
  const bool is_alone = !name.empty() && scanner_.accept(name) && (scanner_.at(",") || scanner_.at(")"));
  if (is_alone && name == "tau") return foreign(Operator::silence, {});
  scanner_.move_to(place.offset + (is_alone && is_output ? 1 : 0));
  if (is_alone && is_output) return foreign(Operator::complement, {values_.port()});
  const bool is_agent = skip_argument(scanner_).is_agent;
  scanner_.move_to(place.offset);
  return is_agent ? unnamed_agent() : values_.lone_argument();
}

/// `none`, with nothing read, unless the whole argument is a value.
ExprId TermParser::value_if_any() {
  const std::size_t start = scanner_.offset();
  const std::size_t expr_count = tree_.exprs.size();
  try {
    const ExprId value = values_.lone_argument();
    if (scanner_.at(",") || scanner_.at(")")) return value;
  } catch (const Error&) {
    // The mistake is met again if the argument is no agent either.
  }
  scanner_.move_to(start);
  tree_.exprs.resize(expr_count);
  return none;
}

/// The behaviour of a new definition, whose parameters are the variables that the argument mentions.
ExprId TermParser::unnamed_agent() {
  Definition head{.name = tree_.name_for_agent(), .place = values_.here(), .origin = Origin::made};
  Expr behaviour{ExprKind::unresolved, head.place, head.name};
  const auto capture = [&](std::string_view name) {
    if (!values_.is_bound(name)) return;
    const Symbol variable = tree_.symbols.find(name);
    if (std::count(head.parameters.begin(), head.parameters.end(), variable) > 0) return;
    head.parameters.push_back(variable);
    behaviour.operands.push_back(values_.reference(variable, head.place, ExprKind::unresolved));
  };
  for (std::string_view name : skip_argument(scanner_).names) {
    capture(name);
    // Within values `n-1` is no name, so its parts may be variables.
    for (std::size_t end = 0; !name.empty(); name.remove_prefix(std::min(end + 1, name.size())))
      capture(name.substr(0, end = std::min(name.find_first_of("-%!"), name.size())));
  }
  unnamed_.push_back(std::move(head));
  return tree_.add(std::move(behaviour));
}

}  // namespace ccs::syntax
