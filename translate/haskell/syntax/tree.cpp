#include "translate/haskell/syntax/tree.hpp"

#include "ccs/source/scanner.hpp"
#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;

Node* Arena::call(Place place, std::string name, std::vector<Node*> arguments) {
  Node* const callee = library(place, std::move(name));
  if (arguments.empty()) return callee;
  arguments.insert(arguments.begin(), callee);
  return node(Kind::apply, place, std::move(arguments));
}

Node* Arena::tuple(Place place, std::vector<Node*> parts) {
  if (parts.size() == 1) return parts[0];
  if (parts.size() > max_tuple) throw place.error("a tuple has at most " + counted(max_tuple, "part"));
  const std::string name = tuple_name(parts.size());
  return call(place, name, std::move(parts));
}

Node* Arena::mention(Place place, Binding* binding) {
  Node* const made = named(Kind::variable, place, binding->name);
  made->binding = binding;
  return made;
}

Node* Arena::lambda(Place place, std::vector<Node*> patterns, Node* body) {
  patterns.push_back(body);
  return node(Kind::function, place, {node(Kind::clause, place, std::move(patterns))});
}

Node* Arena::let(std::vector<Binding*> bindings, Node* body) {
  if (bindings.empty()) return body;
  const Place place = body->place;
  for (auto strict = bindings.rbegin(); strict != bindings.rend(); ++strict) {
    if (!(*strict)->is_strict) continue;
    Node* const forced = node(Kind::bang, place, {node(Kind::wildcard, place)});
    body = node(Kind::guard, place, {forced, named(Kind::name, place, (*strict)->name), body});
  }
  Node* const made = node(Kind::let, place, {body});
  made->bindings = std::move(bindings);
  return made;
}

Node* Arena::copy(const Node* original) {
  Node* const made = &nodes_.emplace_back(*original);
  for (Node*& part : made->parts) part = copy(part);
  return made;
}

Binding* Arena::binding(std::string name, Place place, Module* module, Node* body) {
  Binding& made = bindings_.emplace_back(Binding{{std::move(name), place, module}});
  made.body = body;
  return &made;
}

TypeName* Arena::type_name(std::string name, Place place, Module* module) {
  return &type_names_.emplace_back(TypeName{{std::move(name), place, module}});
}

Nesting::Nesting(unsigned& depth, Place place, unsigned most) : depth_(depth) {
  if (depth_ >= most) throw place.error("this nests too deep: the limit is " + counted(most, "level"));
  ++depth_;
}

bool is_constructor_name(std::string_view name) {
  return kind_of(first_letter(name)) == Letter::large || name.find_first_of(":([") == 0;
}

bool is_operator_name(std::string_view name) { return kind_of(first_letter(name)) == Letter::symbol; }

std::string tuple_name(std::size_t parts) { return "(" + std::string(parts == 0 ? 0 : parts - 1, ',') + ")"; }

}  // namespace ccs::translate::haskell
