// Expressions and patterns. Sugar goes as in chapter 3 of the Haskell 2010 report, but for comprehensions,
// which follow Wadler's scheme in "The Implementation of Functional Programming Languages", chapter 7.
#include <algorithm>

#include "translate/haskell/syntax/parser.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;
using Lexeme = Token::Kind;

Node* Parser::read_whole_expression() {
  Node* const whole = expression();
  if (!in_.at(Lexeme::end)) throw in_.unexpected("the end of the expression");
  return whole;
}

Node* Parser::expression() { return with_type(operators()); }

Node* Parser::with_type(Node* value) {
  if (value->kind == Kind::operators && value->number != 0) throw in_.unexpected("an operand");
  if (!in_.accept("::")) return value;
  return arena_.node(Kind::typed, value->place, {value, qualified_type()});
}

bool Parser::at_operator() const { return in_.at(Lexeme::symbol) || in_.at("`"); }

Node* Parser::take_name() {
  if (in_.peek().kind > Lexeme::symbol) throw in_.unexpected("a name");
  const Token& token = in_.take();
  Node* const name = arena_.named(token.text == ":" ? Kind::library : Kind::name, token.place, token.text);
  name->qualifier = token.qualifier;
  return name;
}

Node* Parser::take_operator() {
  const bool is_quoted = in_.accept("`");
  Node* const name = take_name();
  if (is_quoted) in_.expect("`");
  return name;
}

/// The result's `number` is 1 if it ends in an operator, as a section does.
Node* Parser::operators() {
  const Nesting nesting(depth_, in_.place());
  Node* const all = arena_.node(Kind::operators, in_.place());
  for (;;) {
    if (in_.at("-")) all->parts.push_back(arena_.node(Kind::minus, in_.take().place));
    all->parts.push_back(operand());
    if (!at_operator()) break;
    all->parts.push_back(take_operator());
    all->number = in_.at(")") ? 1 : 0;
    if (all->number != 0) break;
  }
  return all->parts.size() == 1 ? all->parts[0] : all;
}

Node* Parser::operand() {
  const Place place = in_.place();
  if (in_.accept("\\")) return in_.accept("case") ? alternatives(place, false) : lambda();
  if (in_.accept("do")) return do_block(place);
  if (in_.accept("let")) {
    std::vector<Binding*> bindings = local_bindings();
    in_.expect_continuation("in");
    return arena_.let(std::move(bindings), expression());
  }
  if (in_.accept("if")) {
    Node* const condition = expression();
    in_.expect_continuation("then");
    Node* const consequence = expression();
    in_.expect_continuation("else");
    return arena_.node(Kind::conditional, place, {condition, consequence, expression()});
  }
  if (in_.at("case") || (module_.is_curry && in_.at("fcase"))) {
    const bool is_flexible = in_.take().text == "fcase";
    Node* const subject = expression();
    in_.expect("of");
    return arena_.node(Kind::apply, place, {alternatives(place, is_flexible), subject});
  }
  std::vector<Node*> parts{atom()};
  while (at_atom()) parts.push_back(atom());
  return parts.size() == 1 ? parts[0] : arena_.node(Kind::apply, place, std::move(parts));
}

Node* Parser::lambda() {
  const Place place = in_.place();
  std::vector<Node*> patterns{atom()};
  while (at_atom()) patterns.push_back(atom());
  in_.expect("->");
  return arena_.lambda(place, std::move(patterns), expression());
}

Node* Parser::alternatives(Place place, bool is_flexible) {
  Node* const function = arena_.node(Kind::function, place);
  function->is_flexible = is_flexible;
  in_.block([&] {
    Node* const pattern = operators();
    function->parts.push_back(arena_.node(Kind::clause, pattern->place, {pattern, right_side("->")}));
  });
  if (function->parts.empty()) throw in_.unexpected("an alternative");
  return function;
}

bool Parser::at_atom() const {
  const Token& token = in_.peek();
  switch (token.kind) {
    case Lexeme::symbol: return in_.at("!") && token.is_prefix;
    case Lexeme::keyword: return in_.at("(") || in_.at("[") || in_.at("_") || in_.at("~");
    case Lexeme::end: return false;
    default: return !module_.is_curry || !in_.at("free");
  }
}

Node* Parser::atom() {
  const Place place = in_.place();
  const Nesting nesting(depth_, place);
  if (in_.accept("~")) return arena_.node(Kind::lazy, place, {atom()});
  if (in_.accept("!")) return arena_.node(Kind::bang, place, {atom()});
  Node* found = plain_atom();
  if (found->kind == Kind::name && in_.accept("@")) return arena_.node(Kind::as, place, {found, atom()});
  for (unsigned updates = depth_; in_.at("{"); ++updates) {
    const Nesting update(updates, place);
    found = record(found);
  }
  return found;
}

Node* Parser::plain_atom() {
  const Place place = in_.place();
  if (in_.at(Lexeme::variable) || in_.at(Lexeme::constructor)) return take_name();
  if (in_.accept("_")) return arena_.node(Kind::wildcard, place);
  if (in_.accept("(")) return parenthesised(place);
  if (in_.accept("[")) return bracketed(place);
  return literal();
}

Node* Parser::literal() {
  if (in_.peek().kind < Lexeme::integer || in_.peek().kind > Lexeme::refused)
    throw in_.unexpected("an expression");
  const Token& token = in_.take();
  if (token.kind == Lexeme::refused) return arena_.named(Kind::refused, token.place, token.text);
  if (token.kind != Lexeme::string) {
    Node* const value =
        arena_.node(token.kind == Lexeme::integer ? Kind::integer : Kind::character, token.place);
    value->number = token.number;
    return value;
  }
  Node* const text = arena_.node(Kind::string, token.place);
  for (const char32_t letter : token.letters)
    text->parts.emplace_back(arena_.node(Kind::character, token.place))->number = letter;
  return text;
}

Node* Parser::record(Node* subject) {
  Node* const made = arena_.node(Kind::record, subject->place, {subject});
  in_.braces([&] {
    if (in_.at("}")) return;
    do {
      if (in_.at("..")) throw in_.place().error("the extension RecordWildCards is not supported");
      Node* const name = plain_atom();
      in_.expect("=");
      made->parts.push_back(arena_.node(Kind::field, name->place, {name, expression()}));
    } while (in_.accept(","));
  });
  return made;
}

Node* Parser::parenthesised(Place place) {
  if (in_.accept(")")) return arena_.tuple(place, {});
  if (in_.at(",")) return tuple(place, nullptr);
  const bool is_bang = in_.at("!") && in_.peek().is_prefix;
  if (at_operator() && (in_.at(")", 1) || (!in_.at("-") && !is_bang))) {
    Node* const name = take_operator();
    if (in_.accept(")")) return name;
    Node* const section = arena_.call(place, "rightSection", {name, expression()});
    in_.expect(")");
    return section;
  }
  Node* const inside = operators();
  if (inside->kind != Kind::operators || inside->number == 0) return tuple(place, with_type(inside));
  in_.expect(")");
  Node* const name = inside->parts.back();
  inside->parts.pop_back();
  inside->number = 0;
  return arena_.call(place, "leftSection", {name, inside});
}

/// A part that is left out becomes a parameter.
Node* Parser::tuple(Place place, Node* first) {
  std::vector<Node*> parts{first};
  while (in_.accept(",")) parts.push_back(in_.at(",") || in_.at(")") ? nullptr : expression());
  if (in_.at("->")) throw in_.place().error("the extension ViewPatterns is not supported");
  in_.expect(")");
  std::vector<Node*> missing;
  std::vector<Node*> shared;
  std::vector<Node*> values;
  if (std::count(parts.begin(), parts.end(), nullptr) == 0) return arena_.tuple(place, std::move(parts));
  for (Node*& part : parts) {
    Node* const name = arena_.named(Kind::name, place, arena_.fresh_name("part"));
    (part == nullptr ? missing : shared).push_back(name);
    if (part != nullptr) values.push_back(part);
    part = arena_.copy(name);
  }
  if (values.empty()) return arena_.library(place, arena_.tuple(place, std::move(parts))->parts[0]->text);
  shared.insert(shared.end(), missing.begin(), missing.end());
  values.insert(values.begin(),
                arena_.lambda(place, std::move(shared), arena_.tuple(place, std::move(parts))));
  return arena_.node(Kind::apply, place, std::move(values));
}

Node* Parser::bracketed(Place place) {
  if (in_.accept("]")) return arena_.library(place, "[]");
  std::vector<Node*> elements{expression()};
  while (in_.accept(",")) elements.push_back(expression());
  Node* made = nullptr;
  if (elements.size() <= 2 && in_.accept("..")) {
    std::string name = elements.size() == 1 ? "enumFrom" : "enumFromThen";
    if (!in_.at("]")) {
      name += "To";
      elements.push_back(expression());
    }
    made = arena_.call(place, name, std::move(elements));
  } else if (elements.size() == 1 && in_.accept("|")) {
    made = comprehension(elements[0], statements(), 0, arena_.library(place, "[]"));
  } else {
    made = arena_.node(Kind::list, place, std::move(elements));
  }
  in_.expect("]");
  return made;
}

Parser::Statement Parser::statement() {
  if (in_.accept("let")) {
    std::vector<Binding*> bindings = local_bindings();
    if (!in_.accept("in")) return {nullptr, nullptr, std::move(bindings)};
    return {nullptr, arena_.let(std::move(bindings), expression())};
  }
  Node* const first = expression();
  return in_.accept("<-") ? Statement{first, expression()} : Statement{nullptr, first};
}

std::vector<Parser::Statement> Parser::statements() {
  std::vector<Statement> all{statement()};
  while (in_.accept(",")) all.push_back(statement());
  return all;
}

Node* Parser::do_block(Place place) {
  std::vector<Statement> all;
  in_.block([&] { all.push_back(statement()); }, true);
  if (all.empty() || all.back().pattern != nullptr || all.back().value == nullptr)
    throw place.error("the last statement of a `do` must be an expression");
  Node* rest = all.back().value;
  for (auto step = all.rbegin() + 1; step != all.rend(); ++step) {
    if (step->value == nullptr) {
      rest = arena_.let(step->bindings, rest);
    } else if (step->pattern == nullptr) {
      rest = arena_.call(step->value->place, ">>", {step->value, rest});
    } else {
      const Place at = step->pattern->place;
      Node* const next = arena_.lambda(at, {step->pattern}, rest);
      next->parts.push_back(arena_.node(
          Kind::clause, at, {arena_.node(Kind::wildcard, at), arena_.library(at, "failedStatement")}));
      next->is_statement = true;
      rest = arena_.call(at, ">>=", {step->value, next});
    }
  }
  return rest;
}

/// The elements that the qualifiers from `from` on give, and then `tail`.
Node* Parser::comprehension(Node* element, const std::vector<Statement>& qualifiers, std::size_t from,
                            Node* tail) {
  const Place place = element->place;
  const Nesting nesting(depth_, place);
  if (from == qualifiers.size()) return arena_.call(place, ":", {element, tail});
  const Statement& first = qualifiers[from];
  if (first.value == nullptr)
    return arena_.let(first.bindings, comprehension(element, qualifiers, from + 1, tail));
  if (first.pattern == nullptr) {
    return arena_.node(Kind::conditional, place,
                       {first.value, comprehension(element, qualifiers, from + 1, arena_.copy(tail)), tail});
  }
  Node* const walk = arena_.named(Kind::name, place, arena_.fresh_name("each"));
  Node* const rest = arena_.named(Kind::name, place, arena_.fresh_name("rest"));
  const auto walking = [&](Node* list) { return arena_.node(Kind::apply, place, {arena_.copy(walk), list}); };
  const auto clause = [&](Node* head, Node* body) {
    return arena_.node(Kind::clause, place, {arena_.call(head->place, ":", {head, arena_.copy(rest)}), body});
  };
  Node* const function = arena_.lambda(place, {arena_.library(place, "[]")}, tail);
  function->parts.push_back(
      clause(first.pattern, comprehension(element, qualifiers, from + 1, walking(arena_.copy(rest)))));
  function->parts.push_back(clause(arena_.node(Kind::wildcard, place), walking(arena_.copy(rest))));
  return arena_.let({arena_.binding(walk->text, place, &module_, function)}, walking(first.value));
}

Node* Parser::right_side(std::string_view equals) {
  Node* body = arena_.node(Kind::alternatives, in_.place());
  while (in_.accept("|")) {
    const std::vector<Statement> guards = statements();
    in_.expect(equals);
    Node* rest = expression();
    for (auto guard = guards.rbegin(); guard != guards.rend(); ++guard) {
      if (guard->value == nullptr) {
        rest = arena_.let(guard->bindings, rest);
        continue;
      }
      const Place place = guard->value->place;
      rest = arena_.node(
          Kind::guard, place,
          {guard->pattern != nullptr ? guard->pattern : arena_.library(place, "True"), guard->value, rest});
    }
    body->parts.push_back(rest);
  }
  if (body->parts.empty()) {
    in_.expect(equals);
    body = expression();
  }
  return in_.accept("where") ? arena_.let(local_bindings(), body) : body;
}

}  // namespace ccs::translate::haskell
