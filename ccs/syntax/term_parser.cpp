#include "ccs/syntax/term_parser.hpp"

#include <algorithm>
#include <unordered_set>

#include "ccs/dialects/dialects.hpp"

namespace ccs::syntax {

namespace {

/// Stands where a parameter has its number.
constexpr std::int64_t received = -1;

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

TermId TermParser::term() {
  const Scanner::Nested nested(scanner_);
  std::vector<TermId> summands;
  do {
    std::vector<TermId> components;
    do {
      components.push_back(prefixed());
    } while (scanner_.accept("|"));
    summands.push_back(combine(TermKind::parallel, components));
  } while (scanner_.accept("+"));
  return combine(TermKind::sum, summands);
}

std::vector<ExprId> TermParser::port_set() {
  std::vector<ExprId> ports;
  scanner_.expect("{");
  if (scanner_.accept("}")) return ports;
  do {
    scanner_.accept("'");
    ports.push_back(values_.port());
  } while (scanner_.accept(","));
  scanner_.expect("}");
  return ports;
}

TermId TermParser::prefixed() {
  std::vector<Term> actions;
  while (at_action()) read_action(actions);
  TermId rest = at_conditional() ? conditional() : postfixed();
  for (auto action = actions.rbegin(); action != actions.rend(); ++action) {
    for (const Binder& bound : action->binders) values_.unbind(bound.name);
    action->parts.push_back(rest);
    rest = add(std::move(*action));
  }
  while (is_new_century_ && (scanner_.at("\\") || scanner_.at("["))) rest = postfix(rest);
  return rest;
}

bool TermParser::at_action() {
  if (scanner_.at("'")) return true;
  if (is_new_century_ ? scanner_.peek_name().empty() : !scanner_.at_small() || at_conditional()) return false;
  const std::size_t start = scanner_.offset();
  const bool is_caseless = initial_of(scanner_.name("a port")) == Initial::caseless;
  const bool action = scanner_.at(".") ||
                      (!is_new_century_ &&
                       (scanner_.at("@") || (scanner_.at("(") && (!is_caseless || at_action_with_values()))));
  scanner_.move_to(start);
  return action;
}

/// After a name without case, only what follows the brackets tells an input from a call. Leaves the cursor
/// anywhere.
bool TermParser::at_action_with_values() {
  scanner_.use(value_lexicon);
  int depth = 0;
  do {
    depth += scanner_.at("(") ? 1 : scanner_.at(")") ? -1 : 0;
    scanner_.at("\"") ? void(scanner_.string_literal()) : scanner_.move_to(scanner_.offset() + 1);
  } while (depth > 0 && !scanner_.at_end() && !scanner_.at(";"));
  scanner_.use(term_lexicon);
  return scanner_.at(".") || scanner_.at("@");
}

bool TermParser::accept_silent_action() {
  const Place place = values_.here();
  if (!scanner_.accept_word("tau")) return is_new_century_ && scanner_.accept_word("t");
  if (is_new_century_) dialects::warn_of_tau(tree_, place, "t");
  return true;
}

void TermParser::read_action(std::vector<Term>& actions) {
  Term& action = actions.emplace_back(Term{TermKind::silent, values_.here()});
  if (scanner_.accept("'")) {
    action.kind = TermKind::output;
    action.subject = values_.port();
    action.values = values_.arguments();
  } else if (!accept_silent_action()) {
    action.kind = TermKind::input;
    action.subject = values_.port();
    if (scanner_.accept("(")) {
      do {
        action.binders.push_back(binder(action.binders));
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
  }
  if (scanner_.accept("@")) action.remark = tree_.symbols.intern(scanner_.string_literal());
  scanner_.expect(".");
  for (const Binder& bound : action.binders) values_.bind(bound.name, received);
}

Binder TermParser::variable(const std::vector<Binder>& earlier) {
  Binder bound{none, values_.here()};
  if (!scanner_.at_small()) scanner_.expected("a variable");
  bound.name = tree_.symbols.intern(scanner_.name("a variable"));
  if (std::any_of(earlier.begin(), earlier.end(),
                  [&](const Binder& other) { return other.name == bound.name; })) {
    scanner_.fail(bound.place.offset, "the same variable is bound twice here");
  }
  return bound;
}

Binder TermParser::binder(const std::vector<Binder>& earlier) {
  Binder bound = variable(earlier);
  if (!scanner_.accept(":")) return bound;
  bound.domain = scanner_.accept_word("bool") ? Domain::booleans : Domain::range;
  if (bound.domain == Domain::range) {
    bound.low = values_.expression();
    scanner_.expect("..");
    bound.high = values_.expression();
  }
  return bound;
}

/// Other tools have no conditional, so their users may have a port named `if`.
bool TermParser::at_conditional() {
  const std::size_t start = scanner_.offset();
  const bool keyword = !is_new_century_ && scanner_.accept_word("if") && !scanner_.at(".");
  scanner_.move_to(start);
  return keyword;
}

TermId TermParser::conditional() {
  const Scanner::Nested nested(scanner_);
  Term test{TermKind::conditional, values_.here()};
  scanner_.expect_word("if");
  test.subject = values_.expression();
  if (scanner_.accept_word("is")) pattern(test);
  scanner_.expect_word("then");
  for (const Binder& bound : test.binders) values_.bind(bound.name, received);
  test.parts.push_back(prefixed());
  for (const Binder& bound : test.binders) values_.unbind(bound.name);
  test.parts.push_back(scanner_.accept_word("else") ? prefixed() : add({TermKind::nil, test.place}));
  return add(std::move(test));
}

/// `Node(a, b)`, `Leaf`, `(a, b)`, `h : t` or `[]`.
void TermParser::pattern(Term& test) {
  test.kind = TermKind::match;
  test.place = values_.here();
  const std::string_view first = scanner_.peek_name();
  scanner_.accept(first);
  const bool is_list = initial_of(first) == Initial::small || (starts_small(first) && scanner_.at(":"));
  scanner_.move_to(test.place.offset);
  if (is_list) {
    test.name = Symbols::cons;
    test.binders.push_back(variable(test.binders));
    scanner_.expect(":");
    test.binders.push_back(variable(test.binders));
  } else if (scanner_.accept("[")) {
    test.name = Symbols::empty_list;
    scanner_.expect("]");
  } else {
    if (!scanner_.at("("))
      test.name = tree_.symbols.intern(scanner_.name("a pattern, or a kind of value such as `int`"));
    if (!scanner_.accept("(")) return;
    do {
      test.binders.push_back(variable(test.binders));
    } while (scanner_.accept(","));
    if (test.name == none && test.binders.size() == 1) scanner_.expected("`,`");
    scanner_.expect(")");
    if (test.name == none) test.name = tree_.tuple(test.binders.size());
  }
}

TermId TermParser::postfixed() {
  TermId operand = none;
  if (scanner_.accept("(")) {
    operand = term();
    scanner_.expect(")");
  } else {
    operand = named();
  }
  while (scanner_.at("[") || (!is_new_century_ && (scanner_.at("\\") || scanner_.at("{"))))
    operand = postfix(operand);
  return operand;
}

TermId TermParser::named() {
  Term term{TermKind::nil, values_.here()};
  if (scanner_.accept("0") || scanner_.accept_word("NIL") ||
      (!values_.is_bound("nil") && scanner_.accept_word("nil")))
    return add(std::move(term));
  if (scanner_.accept(divergent_agent)) {
    term.kind = TermKind::call;
    term.name = tree_.symbols.intern(divergent_agent);
  } else if (values_.is_bound(scanner_.peek_name())) {
    term.kind = TermKind::run;
    term.subject = values_.variable();
  } else if (scanner_.initial() == Initial::small && !is_new_century_) {
    refuse_bare_name(std::string(scanner_.peek_name()), term.place);
  } else {
    refuse_other_operators();
    term.kind = TermKind::call;
    term.name = tree_.symbols.intern(scanner_.name("an agent expression"));
    term.values = arguments();
    if (scanner_.at(".")) {
      scanner_.fail(term.place.offset,
                    "only an action can stand before `.`, and a port starts with a small letter");
    }
  }
  return add(std::move(term));
}

void TermParser::refuse_bare_name(const std::string& name, Place place) {
  std::vector<std::string_view> agents;
  agents.reserve(tree_.definition_index.size());
  for (const auto& entry : tree_.definition_index) agents.emplace_back(tree_.symbols[entry.first]);
  std::sort(agents.begin(), agents.end());
  const std::string hint = name.size() > 1 ? suggestion(name, agents) : "";
  scanner_.fail(place.offset,
                "`" + name + "` is not an agent or a variable" +
                    (hint.empty() ? "; an action needs a continuation: `" + name + ".0`" : hint));
}

/// Where an agent should start.
void TermParser::refuse_other_operators() {
  const std::size_t start = scanner_.offset();
  if (!scanner_.peek_name().empty() || start == 0) return;
  const std::string_view rest = scanner_.text().substr(start);
  const std::string_view pair = scanner_.text().substr(start - 1, 2);
  const std::size_t digits = rest.find_first_not_of("0123456789");
  if (rest.starts_with('$') || pair == "++" || (digits > 0 && digits < rest.size() && rest[digits] == '.'))
    scanner_.fail(start,
                  "this is timed CCS, with its delays, `$` and `++`, and only untimed CCS is supported");
  if (pair == "||") scanner_.fail(start - 1, "`||` is not supported; composition is `|`");
}

/// Most arguments are values. If they are not, each is read as the Edinburgh workbench would.
std::vector<ExprId> TermParser::arguments() {
  if (!scanner_.at("(")) return {};
  const std::size_t start = scanner_.offset();
  const std::size_t expr_count = tree_.exprs.size();
  try {
    return values_.arguments();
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

TermId TermParser::postfix(TermId operand) {
  Term term{TermKind::restriction, values_.here(), {operand}};
  if (!scanner_.accept("\\")) {
    term.kind = scanner_.at("[") ? TermKind::relabelling : TermKind::substitution;
    const std::size_t start = scanner_.offset();
    const bool opens = scanner_.accept("[");
    const std::string_view name = scanner_.peek_name();
    const bool may_be_named = name.empty() || is_new_century_ || initial_of(name) != Initial::small;
    if (opens && may_be_named && scanner_.accept(name) && scanner_.accept("]")) {
      if (name.empty()) return operand;
      term.name = tree_.symbols.intern(name);
    } else {
      scanner_.move_to(start);
      term.renamings = renamings(term.kind);
    }
  } else if (scanner_.at("{")) {
    term.values = port_set();
  } else if (values_.is_bound(scanner_.peek_name())) {
    term.values = {values_.variable()};
  } else if (scanner_.at_capital() || scanner_.initial() == Initial::caseless || is_new_century_) {
    term.place = values_.here();
    term.name = tree_.symbols.intern(scanner_.name("a set"));
  } else {
    scanner_.accept("'");
    term.values = {values_.port()};
  }
  return add(std::move(term));
}

std::vector<Renaming> TermParser::renamings(TermKind kind) {
  const bool relabels = kind == TermKind::relabelling;
  std::vector<Renaming> pairs;
  if (scanner_.at("[>")) scanner_.fail(scanner_.offset(), "the disabling operator `[>` is not supported");
  scanner_.expect(relabels ? "[" : "{");
  if (relabels && scanner_.accept("]")) return pairs;
  std::unordered_set<Symbol> renamed;
  do {
    Renaming pair;
    const std::size_t start = scanner_.offset();
    const bool to_output = scanner_.accept("'");
    if (to_output || !relabels || !accept_silent_action()) pair.to = values_.port();
    scanner_.expect("/");
    pair.turns = scanner_.accept("'") != to_output && pair.to != none;
    if (pair.turns && !relabels)
      scanner_.fail(start, "a substitution renames ports, and cannot turn an input into an output or back");
    tree_.needs_copies = tree_.needs_copies || pair.turns;
    pair.from = values_.port();
    const Expr& from = tree_.exprs[pair.from];
    if (!relabels && from.kind == ExprKind::variable) {
      scanner_.fail(from.place.offset, "a substitution replaces a port's name, and this is a variable");
    }
    if (!renamed.insert(from.name).second) scanner_.fail(from.place.offset, "this port is renamed twice");
    pairs.push_back(pair);
  } while (scanner_.accept(","));
  scanner_.expect(relabels ? "]" : "}");
  return pairs;
}

TermId TermParser::combine(TermKind kind, std::vector<TermId>& parts) {
  if (parts.size() == 1) return parts[0];
  const Place place = tree_.terms[parts[0]].place;
  return add({kind, place, std::move(parts)});
}

TermId TermBuilder::add(Term&& term) {
  heights_.resize(tree_.terms.size());
  unsigned height = 0;
  for (const TermId part : term.parts) height = std::max(height, heights_[part]);
  if (!is_prefix(term.kind)) ++height;
  // A parenthesis may hold both a sum and a composition, and carry a restriction.
  scanner_.check_nesting(height / 3);
  heights_.push_back(height);
  return tree_.add(std::move(term));
}

}  // namespace ccs::syntax
