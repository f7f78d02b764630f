#include "ccs/syntax/term_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ccs/dialects/dialects.hpp"
#include "ccs/syntax/lookahead.hpp"

namespace ccs::syntax {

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
    ports.push_back(values_.indexed_port());
  } while (scanner_.accept(","));
  scanner_.expect("}");
  return ports;
}

TermId TermParser::prefixed() {
  std::vector<Term> actions;
  while (!at_binding_form() && at_action()) read_action(actions);
  TermId rest = at_binding_form() ? binding_form() : at_conditional() ? conditional() : postfixed();
  for (auto action = actions.rbegin(); action != actions.rend(); ++action) {
    values_.unbind(action->binders);
    action->parts.push_back(rest);
    rest = add(std::move(*action));
  }
  while (is_new_century_ && (scanner_.at("\\") || scanner_.at("["))) rest = postfix(rest);
  return rest;
}

bool TermParser::at_action() {
  if (scanner_.at("'") || at_delay()) return true;
  if (is_new_century_ ? scanner_.peek_name().empty() : !scanner_.at_small() || at_conditional()) return false;
  if (!is_new_century_ && values_.at_case()) return false;
  const std::size_t start = scanner_.offset();
  const bool is_caseless = initial_of(scanner_.name("a port")) == Initial::caseless;
  while (!is_new_century_ && scanner_.at("[")) scanner_.move_to(Lookahead(scanner_).end_of_next());
  const bool action = is_new_century_    ? scanner_.at(".")
                      : scanner_.at("(") ? !is_caseless || at_action_with_values()
                                         : at_end_of_action();
  scanner_.move_to(start);
  return action;
}

bool TermParser::at_end_of_action() {
  return scanner_.at(".") || scanner_.at("@") || scanner_.peek_name() == "when";
}

bool TermParser::at_delay() {
  const std::size_t start = scanner_.offset();
  const bool is_constant = scanner_.at_capital() && values_.is_constant(scanner_.peek_name());
  if (is_new_century_ || (!is_constant && !is_digit(scanner_.peek()))) return false;
  scanner_.move_to(
      is_constant ? start + scanner_.peek_name().size()
                  : std::min(scanner_.text().find_first_not_of("0123456789", start), scanner_.text().size()));
  const bool is_delay = scanner_.at(".");
  scanner_.move_to(start);
  return is_delay;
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
  return at_end_of_action();
}

bool TermParser::accept_silent_action() {
  const Place place = values_.here();
  if (!scanner_.accept_word("tau")) return is_new_century_ && scanner_.accept_word("t");
  if (is_new_century_) dialects::warn_of_tau(tree_, place, "t");
  return true;
}

void TermParser::read_action(std::vector<Term>& actions) {
  Term& action = actions.emplace_back(Term{TermKind::silent, values_.here()});
  if (at_delay()) {
    action.kind = TermKind::delay;
    action.subject = scanner_.at_integer() ? values_.literal() : values_.variable();
    if (const Expr& length = tree_.exprs[action.subject];
        length.kind == ExprKind::integer && length.number == 0)
      scanner_.fail(action.place.offset, "a delay is at least 1, and nothing can follow the agent `0`");
    tree_.timed = true;
  } else if (scanner_.accept("'")) {
    action.kind = TermKind::output;
    action.subject = values_.indexed_port();
    action.values = values_.arguments(ExprParser::Callee::port);
  } else if (!accept_silent_action()) {
    action.kind = TermKind::input;
    const std::string name(scanner_.peek_name());
    action.subject = values_.indexed_port();
    if (values_.is_constant(name) && tree_.exprs[action.subject].kind == ExprKind::port && scanner_.at(".")) {
      tree_.warn(
          action.place,
          fmt::format("`{}` is a port here; only a constant that starts with a capital is a delay", name));
    }
    reception(action);
  }
  const auto accept_remark = [&] {
    if (action.kind != TermKind::delay && action.remark == none && scanner_.accept("@"))
      action.remark = tree_.symbols.intern(scanner_.string_literal());
  };
  accept_remark();
  values_.bind(action.binders, Scope::agent);
  if (scanner_.peek_name() == "when" && action.kind != TermKind::input)
    scanner_.fail(scanner_.offset(), "only an input can have `when`; write `if ... then` before this action");
  action.guard = values_.filter();
  accept_remark();
  scanner_.expect(".");
}

/// Variables that have at most `bool` or a range as their domain need no patterns.
void TermParser::reception(Term& input) {
  if (!scanner_.accept("(")) return;
  do {
    input.patterns.push_back(values_.pattern(input.binders, ExprParser::Use::received));
  } while (scanner_.accept(","));
  scanner_.expect(")");
  const auto is_plain = [&](ExprId id) {
    const Expr& pattern = tree_.exprs[id];
    return pattern.kind == ExprKind::binding && pattern.name != none &&
           (pattern.operands.empty() || tree_.exprs[pattern.operands[0]].is(Operator::booleans) ||
            tree_.exprs[pattern.operands[0]].is(Operator::range));
  };
  if (!std::all_of(input.patterns.begin(), input.patterns.end(), is_plain)) return;
  for (std::size_t index = 0; index < input.binders.size(); ++index) {
    const Expr& pattern = tree_.exprs[input.patterns[index]];
    if (pattern.operands.empty()) continue;
    Binder& bound = input.binders[index];
    const std::vector<ExprId>& ends = tree_.exprs[pattern.operands[0]].operands;
    bound = ends.empty() ? Binder{bound.name, bound.place, Domain::booleans}
                         : Binder{bound.name, bound.place, Domain::range, ends[0], ends[1]};
  }
  input.patterns = {};
}

bool TermParser::at_binding_form() {
  return !is_new_century_ &&
         (values_.at_generators("sum") || values_.at_generators("par") || values_.at_let());
}

TermId TermParser::binding_form() {
  const Scanner::Nested nested(scanner_);
  const Place place = values_.here();
  if (scanner_.accept_word("sum")) return replicated(TermKind::sum_over, place);
  if (scanner_.accept_word("par")) return replicated(TermKind::parallel_over, place);
  Term term{TermKind::select, place};
  const auto [pattern, value] = values_.let_head(term.binders, Scope::agent);
  term.patterns = {pattern};
  term.subject = value;
  values_.bind(term.binders, Scope::agent);
  term.parts = {prefixed(), add({TermKind::nil, place})};
  values_.unbind(term.binders);
  return add(std::move(term));
}

/// sum x : D, y : E when e . P  =  sum x : D . sum y : E when e . P
TermId TermParser::replicated(TermKind kind, Place place) {
  const Scanner::Nested nested(scanner_);
  Term term{kind, place};
  const auto [pattern, domain] = values_.generator(term.binders);
  term.patterns = {pattern};
  term.subject = domain;
  values_.bind(term.binders, Scope::agent);
  if (scanner_.accept(",")) {
    term.parts = {replicated(kind, place)};
  } else {
    term.guard = values_.filter();
    scanner_.expect(".");
    term.parts = {prefixed()};
  }
  values_.unbind(term.binders);
  return add(std::move(term));
}

/// Each arm has those after it as its second part.
TermId TermParser::cases() {
  const Place place = values_.here();
  const ExprId subject = values_.case_head();
  std::vector<Term> arms;
  while (!scanner_.accept("}")) {
    Term& arm = arms.emplace_back(Term{TermKind::select, arms.empty() ? place : values_.here(), {}, subject});
    const auto [pattern, guard] = values_.arm_head(arm.binders, Scope::agent);
    arm.patterns = {pattern};
    arm.guard = guard;
    arm.parts = {term()};
    values_.unbind(arm.binders);
    if (!scanner_.accept(";") && !scanner_.at("}")) scanner_.expected("`;` or `}`");
  }
  if (arms.empty()) scanner_.fail(place.offset, "a `case` needs at least one arm");
  const Expr& last = tree_.exprs[arms.back().patterns[0]];
  const bool has_default =
      arms.size() > 1 && last.kind == ExprKind::binding && last.name == none && arms.back().guard == none;
  TermId rest = has_default ? arms.back().parts[0] : add({TermKind::nil, place});
  for (auto arm = arms.rbegin() + (has_default ? 1 : 0); arm != arms.rend(); ++arm) {
    arm->parts.push_back(rest);
    rest = add(std::move(*arm));
  }
  return rest;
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
  values_.bind(test.binders, Scope::agent);
  test.parts.push_back(prefixed());
  values_.unbind(test.binders);
  test.parts.push_back(scanner_.accept_word("else") ? prefixed() : add({TermKind::nil, test.place}));
  return add(std::move(test));
}

/// A constructor with a variable for each field is a `match`, and any other pattern a `select`.
void TermParser::pattern(Term& test) {
  test.place = values_.here();
  const ExprId id = values_.tested_pattern(test.binders);
  const Expr& whole = tree_.exprs[id];
  const bool is_flat =
      (whole.kind == ExprKind::construct ||
       (whole.kind == ExprKind::unresolved && !values_.is_constant(tree_.symbols[whole.name]))) &&
      std::all_of(whole.operands.begin(), whole.operands.end(), [&](ExprId field) {
        return tree_.exprs[field].kind == ExprKind::binding && tree_.exprs[field].name != none;
      });
  test.kind = is_flat ? TermKind::match : TermKind::select;
  if (!is_flat) {
    test.patterns = {id};
    return;
  }
  test.name = whole.name;
  tree_.exprs.resize(id - whole.operands.size());
}

TermId TermParser::postfixed() {
  TermId operand = none;
  if (scanner_.accept("(")) {
    operand = term();
    scanner_.expect(")");
  } else {
    operand = !is_new_century_ && values_.at_case() ? cases() : named();
  }
  while (scanner_.at("[") ||
         (!is_new_century_ && (scanner_.at("\\") || scanner_.at("{") || scanner_.at("/"))))
    operand = scanner_.at("/") ? hiding(operand) : postfix(operand);
  return operand;
}

TermId TermParser::hiding(TermId operand) {
  Term term{.kind = TermKind::relabelling, .place = values_.here(), .parts = {operand}, .hides = true};
  if (scanner_.at("//")) scanner_.fail(term.place.offset, "in this dialect a comment starts with `*`");
  scanner_.expect("/");
  listed_ports(term);
  for (const ExprId port : std::exchange(term.values, {})) term.renamings.push_back({none, port});
  return add(std::move(term));
}

/// `{a, b}`, a set's name, or one port.
void TermParser::listed_ports(Term& term) {
  if (scanner_.at("{")) {
    term.values = port_set();
    return;
  }
  const bool is_variable = values_.is_bound(scanner_.peek_name());
  if (!is_variable && (scanner_.at_capital() || scanner_.initial() == Initial::caseless || is_new_century_)) {
    term.place = values_.here();
    term.name = tree_.symbols.intern(scanner_.name("a set"));
    return;
  }
  scanner_.accept("'");
  term.values = {is_variable ? values_.variable() : values_.port()};
  if (at_index()) term.values = {values_.indexed(term.values[0])};
}

/// In `P \ a[b/c]` and `P \ a[Name]`, the brackets relabel.
bool TermParser::at_index() {
  if (!scanner_.at("[")) return false;
  Lookahead inside(scanner_.text(), scanner_.offset() + 1);
  const std::string_view first = inside.next();
  if (first.empty() || first == "*" || first == ">") return false;
  if (starts_capital(first) || initial_of(first) == Initial::caseless) {
    if (!values_.is_bound(first) && !values_.is_constant(first) &&
        !tree_.constructor_index.contains(tree_.symbols.find(first)))
      return false;
  }
  return !inside.finds("/");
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
  const std::string_view pair = scanner_.text().substr(start - 1, 2);
  if (scanner_.at("$") || pair == "++")
    scanner_.fail(start, "the timed operators `$` and `++` are not supported; a delay is written `3.P`");
  if (pair == "||") scanner_.fail(start - 1, "`||` is not supported; composition is `|`");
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
  } else {
    listed_ports(term);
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
    if (to_output || !relabels || !accept_silent_action()) pair.to = values_.indexed_port();
    scanner_.expect("/");
    pair.turns = scanner_.accept("'") != to_output && pair.to != none;
    if (pair.turns && !relabels)
      scanner_.fail(start, "a substitution renames ports, and cannot turn an input into an output or back");
    tree_.needs_copies = tree_.needs_copies || pair.turns;
    pair.from = values_.indexed_port();
    const Expr& from = tree_.exprs[pair.from];
    if (!relabels && from.kind == ExprKind::variable) {
      scanner_.fail(from.place.offset, "a substitution replaces a port's name, and this is a variable");
    }
    if (from.is(Operator::index) && !relabels)
      scanner_.fail(from.place.offset, "a substitution replaces a port's name, with every index");
    if (!from.is(Operator::index) && !renamed.insert(from.name).second)
      scanner_.fail(from.place.offset, "this port is renamed twice");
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
