#include "ccs/syntax/term_parser.hpp"

#include <algorithm>
#include <unordered_set>

#include "ccs/dialects/dialects.hpp"

namespace ccs::syntax {

namespace {

/// Stands where a parameter has its number.
constexpr std::int64_t received = -1;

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
  if (is_new_century_ ? scanner_.peek_name().empty() : !is_lower(scanner_.peek()) || at_conditional())
    return false;
  const std::size_t start = scanner_.offset();
  scanner_.name("a port");
  const bool action = scanner_.at(".") || (!is_new_century_ && (scanner_.at("(") || scanner_.at("@")));
  scanner_.move_to(start);
  return action;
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
  if (!is_lower(scanner_.peek())) scanner_.expected("a variable");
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
  if (is_lower(scanner_.peek())) {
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
  } else if (is_upper(scanner_.peek()) && values_.is_bound(scanner_.peek_name())) {
    term.kind = TermKind::run;
    term.subject = values_.variable();
  } else if (is_lower(scanner_.peek()) && !is_new_century_) {
    const std::string name(scanner_.peek_name());
    term.kind = TermKind::run;
    if (name != "tau") term.subject = values_.port();
    if (name == "tau" || tree_.exprs[term.subject].kind != ExprKind::variable) {
      std::vector<std::string_view> agents;
      for (const auto& entry : tree_.definition_index) agents.emplace_back(tree_.symbols[entry.first]);
      std::sort(agents.begin(), agents.end());
      const std::string hint = name.size() > 1 ? suggestion(name, agents) : "";
      scanner_.fail(term.place.offset,
                    "`" + name + "` is not an agent or a variable" +
                        (hint.empty() ? "; an action needs a continuation: `" + name + ".0`" : hint));
    }
  } else {
    term.kind = TermKind::call;
    term.name = tree_.symbols.intern(scanner_.name("an agent expression"));
    term.values = values_.arguments();
    if (scanner_.at(".")) {
      scanner_.fail(term.place.offset,
                    "only an action can stand before `.`, and a port starts with a small letter");
    }
  }
  return add(std::move(term));
}

TermId TermParser::postfix(TermId operand) {
  Term term{TermKind::restriction, values_.here(), {operand}};
  if (!scanner_.accept("\\")) {
    term.kind = scanner_.at("[") ? TermKind::relabelling : TermKind::substitution;
    term.renamings = renamings(term.kind);
  } else if (scanner_.at("{")) {
    term.values = port_set();
  } else if (is_upper(scanner_.peek()) || is_new_century_) {
    term.place = values_.here();
    if (values_.is_bound(scanner_.peek_name()))
      scanner_.fail(term.place.offset, "a set as a parameter is not supported");
    term.name = tree_.symbols.intern(scanner_.name("a set"));
  } else {
    term.values = {values_.port()};
  }
  return add(std::move(term));
}

std::vector<Renaming> TermParser::renamings(TermKind kind) {
  const bool relabels = kind == TermKind::relabelling;
  std::vector<Renaming> pairs;
  if (scanner_.at("[>")) scanner_.fail(scanner_.offset(), "the disabling operator `[>` is not supported");
  scanner_.expect(relabels ? "[" : "{");
  if (const auto named = tree_.relabellings.find(tree_.symbols.find(scanner_.peek_name()));
      relabels && named != tree_.relabellings.end()) {
    scanner_.name("a relabelling");
    scanner_.expect("]");
    return named->second;
  }
  std::unordered_set<Symbol> renamed;
  do {
    Renaming pair;
    const std::size_t start = scanner_.offset();
    const bool to_output = scanner_.accept("'");
    if (to_output || !relabels || !accept_silent_action()) pair.to = values_.port();
    scanner_.expect("/");
    if (scanner_.accept("'") != to_output && pair.to != none)
      scanner_.fail(start, "a relabelling renames ports, and cannot turn an input into an output or back");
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
