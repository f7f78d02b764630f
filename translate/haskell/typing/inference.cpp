// The types of expressions and patterns. The expected type is passed down, so that an error is at the
// smallest part that is wrong.
#include "translate/haskell/typing/checker.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;

void Checker::expect(Place place, Type* found, Type* expected) {
  if (Types::unify(found, expected)) return;
  TypeWriter write;
  const std::string own = write(found);
  throw place.error("type error: this has the type `" + own + "`, but `" + write(expected) + "` is expected");
}

Type* Checker::instantiate(Node& variable) {
  Binding& binding = *variable.binding;
  if (binding.error) throw Error(*binding.error);
  if (binding.signature != nullptr || binding.kind == Binding::Kind::constructor) declare(binding);
  const Scheme& scheme = binding.scheme;
  if (scheme.variables.empty() && scheme.context.empty()) return opened(scheme.type);
  Substitution instance;
  for (const Type* const own : scheme.variables) variable.types.push_back(instance[own] = fresh());
  for (const Constraint& constraint : scheme.context)
    wanted_.push_back({constraint.of, types.substituted(constraint.type, instance), variable.place});
  return opened(types.substituted(scheme.type, instance));
}

void Checker::infer_application(Node& node, Type* expected, void (Checker::*infer_part)(Node&, Type*)) {
  Node& callee = *node.parts[0];
  std::vector<Type*> arguments(node.parts.size() - 1);
  Type* type = expected;
  for (std::size_t index = arguments.size(); index-- > 0;)
    type = types.function(arguments[index] = fresh(), type);
  const auto infer_arguments = [&] {
    for (std::size_t index = 0; index < arguments.size(); ++index)
      (this->*infer_part)(*node.parts[index + 1], arguments[index]);
  };
  if (callee.kind != Kind::variable) {
    infer_arguments();
    return infer(callee, type);
  }
  Type* const own = instantiate(callee);
  Type* result = own;
  for (Type* const argument : arguments) {
    Type* const rest = fresh();
    if (!Types::unify(result, types.function(argument, rest))) expect(callee.place, own, type);
    result = opened(rest);
  }
  infer_arguments();
  expect(node.place, result, expected);
}

void Checker::infer_function(Node& node, Type* expected) {
  std::vector<Type*> parameters(node.parts[0]->parts.size() - 1);
  Type* const result = fresh();
  Type* type = result;
  for (std::size_t index = parameters.size(); index-- > 0;)
    type = types.function(parameters[index] = fresh(), type);
  expect(node.place, type, expected);
  for (Node* const clause : node.parts) {
    const std::size_t outer = scoped_.size();
    for (std::size_t index = 0; index < parameters.size(); ++index)
      infer_pattern(*clause->parts[index], parameters[index]);
    infer(*clause->parts.back(), result);
    scoped_.resize(outer);
  }
}

void Checker::infer_elements(Node& node, Type* expected, void (Checker::*infer_part)(Node&, Type*)) {
  Type* const element = node.kind == Kind::string ? types.library("Char") : fresh();
  expect(node.place, types.library("[]", {element}), expected);
  for (Node* const part : node.parts) (this->*infer_part)(*part, element);
}

void Checker::infer(Node& node, Type* expected) {
  // What must have every type is checked at one that nothing outside can name.
  if (Type* const one = types.opened(expected, [&] { return types.rigid(level_ + 1, "r"); });
      one != expected) {
    ++level_;
    infer(node, one);
    --level_;
    return;
  }
  switch (node.kind) {
    case Kind::variable: return expect(node.place, instantiate(node), expected);
    case Kind::integer:
      node.types = {expected};
      return wanted_.push_back({world_.library_type("Num"), expected, node.place});
    case Kind::character: return expect(node.place, types.library("Char"), expected);
    case Kind::string:
    case Kind::list: return infer_elements(node, expected, &Checker::infer);
    case Kind::apply: return infer_application(node, expected, &Checker::infer);
    case Kind::function: return infer_function(node, expected);
    case Kind::guard: {
      Type* const subject = node.parts[0]->text == "True" ? types.library("Bool") : fresh();
      infer(*node.parts[1], subject);
      infer_pattern(*node.parts[0], subject);
      return infer(*node.parts[2], expected);
    }
    case Kind::conditional:
      infer(*node.parts[0], types.library("Bool"));
      infer(*node.parts[1], expected);
      return infer(*node.parts[2], expected);
    case Kind::let: infer_let(node); return infer(*node.parts[0], expected);
    case Kind::typed: {
      Type* const stated = convert(*module_, *node.parts[1], scoped_, Unknown::refused);
      infer(*node.parts[0], stated);
      return expect(node.place, stated, expected);
    }
    default:
      for (Node* const part : node.parts) infer(*part, expected);
  }
}

void Checker::infer_pattern(Node& node, Type* expected) {
  switch (node.kind) {
    case Kind::variable:
      if (node.binding->kind == Binding::Kind::constructor) return infer(node, expected);
      node.binding->scheme.type = expected;
      return;
    case Kind::integer:
      node.types = {expected};
      return infer(*node.parts[0], types.function(expected, types.library("Bool")));
    case Kind::character: return infer(node, expected);
    case Kind::string:
    case Kind::list: return infer_elements(node, expected, &Checker::infer_pattern);
    case Kind::apply: return infer_application(node, expected, &Checker::infer_pattern);
    case Kind::typed:
      expect(node.place, convert(*module_, *node.parts[1], scoped_, Unknown::flexible), expected);
      return infer_pattern(*node.parts[0], expected);
    case Kind::view: {
      Type* const seen = fresh();
      infer(*node.parts[0], types.function(expected, seen));
      return infer_pattern(*node.parts[1], seen);
    }
    default:
      for (Node* const part : node.parts) infer_pattern(*part, expected);
  }
}

}  // namespace ccs::translate::haskell
