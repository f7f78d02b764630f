// Functional patterns (Antoy and Hanus, "Declarative Programming with Function Patterns"). Each rule
// `f p q = e` gives a rule `inverse e = (p, q)`, in which the calls of `e` are functional patterns again. So
// a variable is bound to a part of the argument without evaluating it, and no value is ever guessed.
#include "translate/haskell/names/inversion.hpp"

#include <algorithm>

#include "translate/haskell/names/resolver.hpp"

namespace ccs::translate::haskell {
namespace {

using Kind = Node::Kind;

const Binding* constructor_of(const Node* pattern) {
  const Binding* const head = (pattern->kind == Kind::apply ? pattern->parts[0] : pattern)->binding;
  return head != nullptr && head->kind == Binding::Kind::constructor ? head : nullptr;
}

bool exclude_each_other(const Node& one, const Node& other) {
  for (std::size_t index = 0; index + 1 < one.parts.size(); ++index) {
    const Binding* const left = constructor_of(one.parts[index]);
    const Binding* const right = constructor_of(other.parts[index]);
    if (left != nullptr && right != nullptr && left != right) return true;
  }
  return false;
}

class Inverter {
 public:
  Inverter(World& world, Place use) : world_(world), arena_(world.arena), use_(use) {}

  Node* view(Binding& function, std::vector<Node*> patterns) {
    if (function.kind != Binding::Kind::defined || !function.is_global || function.arity() != patterns.size())
      throw refusal(function, "it is no top-level function with all its arguments");
    if (function.inverse == nullptr) invert(function);
    return arena_.node(Kind::view, use_,
                       {arena_.mention(use_, function.inverse), tuple(std::move(patterns))});
  }

 private:
  struct Rule {
    Binding& function;
    std::map<const Binding*, Binding*> variables{};
    Twins twins{};
  };

  [[nodiscard]] Error refusal(const Binding& function, const std::string& why) const {
    return use_.error("`" + function.name + "` is not supported in a pattern: " + why);
  }

  Node* tuple(std::vector<Node*> parts) {
    if (parts.size() == 1) return parts[0];
    parts.insert(parts.begin(), arena_.mention(use_, world_.library_value(tuple_name(parts.size()))));
    return arena_.node(Kind::apply, use_, std::move(parts));
  }

  void invert(Binding& function) {
    const Nesting nesting(depth_, use_, max_nesting / 4);
    resolve(world_, function);
    Node* const body = arena_.node(Kind::function, function.place);
    body->is_flexible = true;
    Binding& inverse = *(
        function.inverse = arena_.binding(function.name + " inverse", function.place, function.module, body));
    inverse.is_global = inverse.is_resolved = inverse.has_rules = true;
    inverse.error = refusal(function, "it has no inverse");
    const std::vector<Node*>& clauses = function.body->parts;
    for (auto clause = clauses.begin(); clause != clauses.end(); ++clause) {
      if (!function.body->is_flexible && !std::all_of(clauses.begin(), clause, [&](const Node* earlier) {
            return exclude_each_other(*earlier, **clause);
          }))
        throw refusal(function, "its rules are tried in order");
      Rule rule{function};
      Node* const pattern = as_pattern(*(*clause)->parts.back(), rule);
      std::vector<Node*> arguments;
      for (std::size_t index = 0; index < function.arity(); ++index)
        arguments.push_back(as_value(*(*clause)->parts[index], rule));
      body->parts.push_back(
          arena_.node(Kind::clause, (*clause)->place,
                      {pattern, if_twins_agree(world_, rule.twins, tuple(std::move(arguments)))}));
    }
    inverse.error.reset();
  }

  Node* as_pattern(const Node& value, Rule& rule) {
    if (value.kind == Kind::variable && value.binding->kind == Binding::Kind::parameter) {
      Binding* const fresh = arena_.binding(value.text, value.place, rule.function.module);
      fresh->kind = Binding::Kind::parameter;
      if (const auto [first, added] = rule.variables.emplace(value.binding, fresh); !added)
        rule.twins.emplace_back(first->second, fresh);
      return arena_.mention(value.place, fresh);
    }
    const bool is_call = value.kind == Kind::apply && value.parts[0]->kind == Kind::variable &&
                         constructor_of(&value) == nullptr;
    if (!is_call) return rebuilt(value, rule, &Inverter::as_pattern);
    std::vector<Node*> patterns;
    for (auto part = value.parts.begin() + 1; part != value.parts.end(); ++part)
      patterns.push_back(as_pattern(**part, rule));
    Node* const made = view(*value.parts[0]->binding, std::move(patterns));
    rule.function.inverse->uses.push_back(made->parts[0]->binding);
    return made;
  }

  Node* as_value(const Node& pattern, Rule& rule) {
    if (rule.variables.contains(pattern.binding))
      return arena_.mention(pattern.place, rule.variables.at(pattern.binding));
    if (pattern.kind == Kind::wildcard ||
        (pattern.kind == Kind::variable && constructor_of(&pattern) == nullptr))
      return arena_.mention(use_, world_.library_value("aValue"));
    return rebuilt(pattern, rule, &Inverter::as_value);
  }

  /// What is both a pattern and a value.
  Node* rebuilt(const Node& node, Rule& rule, Node* (Inverter::*convert)(const Node&, Rule&)) {
    const Binding* const constructor = constructor_of(&node);
    const std::size_t first = node.kind == Kind::apply ? 1 : 0;
    const bool is_data = constructor != nullptr ? constructor->fields.size() + first == node.parts.size()
                                                : node.kind >= Kind::character && node.kind <= Kind::list;
    if (!is_data) throw refusal(rule.function, "its rules have more than variables, constructors and calls");
    Node* const made = arena_.node(node.kind, node.place);
    *made = node;
    made->types.clear();
    if (first == 1) made->parts[0] = arena_.mention(node.place, node.parts[0]->binding);
    for (std::size_t index = first; index < node.parts.size(); ++index)
      made->parts[index] = (this->*convert)(*node.parts[index], rule);
    return made;
  }

  World& world_;
  Arena& arena_;
  Place use_;
  unsigned depth_ = 0;
};

}  // namespace

Node* if_twins_agree(World& world, const Twins& twins, Node* body) {
  for (const auto& [first, second] : twins) {
    const Place place = second->place;
    const auto name = [&](Binding* binding) { return world.arena.mention(place, binding); };
    Node* const test =
        world.arena.node(Kind::apply, place, {name(world.library_value("same")), name(first), name(second)});
    body = world.arena.node(Kind::guard, place, {name(world.library_value("True")), test, body});
  }
  return body;
}

Node* functional_pattern(World& world, const Node& function, std::vector<Node*> patterns) {
  return Inverter(world, function.place).view(*function.binding, std::move(patterns));
}

}  // namespace ccs::translate::haskell
