// The uses of names: which instance a method comes from, and which copy of a definition is called.
#include <algorithm>
#include <utility>

#include "translate/haskell/lowering/lowering.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::make;
using Form = Expr::Kind;

namespace {

/// The variables on which the meaning of a definition depends.
std::vector<Type*> overloaded_in(const Scheme& scheme) {
  std::vector<Type*> found;
  for (Type* const variable : scheme.variables) {
    const auto constrains = [&](const Constraint& constraint) {
      const std::vector<Type*> own = variables_in(constraint.type);
      return std::count(own.begin(), own.end(), variable) > 0;
    };
    if (std::any_of(scheme.context.begin(), scheme.context.end(), constrains)) found.push_back(variable);
  }
  return found;
}

/// Another name for something, as in `(+) = primAdd`. The library has no cycle of them.
bool is_alias(const Binding& binding) {
  const Node& body = *binding.body;
  if (body.kind != Node::Kind::variable)
    return body.kind == Node::Kind::integer && spine_of(body.types[0]).is_integer();
  return binding.module->is_library || body.binding->kind == Binding::Kind::constructor;
}

}  // namespace

Expr Lowering::use(Node& name, const Scope* scope, Operands arguments) {
  Binding& binding = *name.binding;
  const Place place = name.place;
  if (binding.kind == Binding::Kind::primitive) return primitive(binding, place, std::move(arguments));
  if (binding.kind == Binding::Kind::constructor) {
    return call(place, binding.fields.size(), std::move(arguments), [&](const Operands& all) {
      if (binding.owner->kind == TypeName::Kind::newtype)
        return lower(all[0], place, {all.begin() + 1, all.end()});
      return construct(binding, place, all);
    });
  }
  Substitution types;
  const std::vector<Type*>& variables = binding.scheme.variables;
  for (std::size_t index = 0; !binding.scheme.context.empty() && index < variables.size(); ++index)
    types[variables[index]] = ground(name.types.empty() ? variables[index] : name.types[index], scope);
  if (binding.kind == Binding::Kind::method) return use_method(binding, types, place, std::move(arguments));
  if (binding.is_global) return use_global(binding, types, place, std::move(arguments));
  while (scope->binding != &binding) scope = scope->outer;
  if (scope->frame == nullptr) return lower(scope->value, place, std::move(arguments));
  return use_copy(copy_of(binding, types, *scope->frame, binding.arity() == 0), place, std::move(arguments));
}

Expr Lowering::use_method(Binding& method, const Substitution& types, Place place, Operands arguments) {
  const Constraint wanted{method.owner, types.at(method.scheme.variables[0]), place};
  TypeName* const type = spine_of(wanted.type).head->name;
  Substitution own;
  Instance* instance = checker_.find_instance(wanted, own);
  if (instance == nullptr && type == nullptr && on_abstract_method)
    return lower(on_abstract_method(method, wanted.type, place), place, std::move(arguments));
  const auto at_type = [&](const std::string& name) {
    return Substitution{{method.scheme.variables[0], checker_.types.library(name)}};
  };
  // Nothing fixes this type, so there is no value of it but what is guessed.
  if (instance == nullptr && wanted.type->kind == Type::Kind::variable &&
      wanted.of == world_.library_type("Data"))
    return use_method(method, at_type("()"), place, std::move(arguments));
  // Only a result is shown without an instance, and it is shown as if it had derived one.
  if (instance == nullptr && type != nullptr && wanted.of == world_.library_type("Show")) {
    if (type->name == "->") return use_method(method, at_type("SomeFunction"), place, std::move(arguments));
    instance = checker_.derive(*wanted.of, *type);
    matches(instance->scheme.type, wanted.type, own);
  }
  if (instance == nullptr) throw no_instance(wanted);
  Binding& chosen = checker_.implementation(*instance, method);
  if (chosen.body == nullptr && !chosen.error) return make(Form::fail, place, 0);
  own.insert(types.begin(), types.end());
  return use_global(chosen, own, place, std::move(arguments));
}

Expr Lowering::use_global(Binding& binding, const Substitution& types, Place place, Operands arguments) {
  checker_.check(binding);
  if (is_alias(binding)) {
    // An error is then at the user's place, not at the library's.
    Node alias = *binding.body;
    alias.place = place;
    return lower(alias, with_types(top_->scope, binding, types), std::move(arguments));
  }
  if (binding.is_inline && binding.arity() > 0 && binding.body->parts.size() == 1) {
    const std::vector<Node*>& parts = binding.body->parts[0]->parts;
    const auto is_plain = [](const Node* pattern) {
      return pattern->kind == Node::Kind::wildcard ||
             (pattern->binding != nullptr && pattern->binding->kind == Binding::Kind::parameter);
    };
    if (std::all_of(parts.begin(), parts.end() - 1, is_plain)) {
      return call(place, binding.arity(), std::move(arguments), [&](const Operands& all) {
        const Scope* scope = with_types(top_->scope, binding, types);
        for (std::size_t index = 0; index < binding.arity(); ++index)
          scope = with(scope, parts[index]->binding, all[index]);
        return lower(*parts.back(), scope,
                     {all.begin() + static_cast<std::ptrdiff_t>(binding.arity()), all.end()});
      });
    }
  }
  const bool is_shared = binding.arity() == 0 && !settings_.is_for_laws && !binding.module->is_curry &&
                         !binding.module->is_library;
  return use_copy(copy_of(binding, types, *top_, is_shared), place, std::move(arguments));
}

const Lowering::Scope* Lowering::with_types(const Scope* outer, const Binding& binding,
                                            const Substitution& types) {
  if (binding.scheme.context.empty()) return outer;
  Substitution& all = substitutions_.emplace_back(*outer->types);
  for (const Type* const variable : overloaded_in(binding.scheme)) all[variable] = types.at(variable);
  return &scopes_.emplace_back(Scope{outer, &all});
}

Lowering::Pending Lowering::copy_of(Binding& binding, const Substitution& types, Frame& frame, bool is_cell) {
  Key key{&binding, {}};
  for (const Type* const variable : overloaded_in(binding.scheme)) key.second.push_back(types.at(variable));
  if (const auto known = frame.copies.find(key); known != frame.copies.end()) return known->second;
  const std::string name = core_name(binding.name);
  const std::uint32_t number = is_cell ? builder.new_variable(name) : add_function(name, binding.place);
  if (!is_cell) {
    builder.program.functions[number].is_from_prelude = binding.module->is_library;
    origins[builder.program.functions[number].name] = {&binding, types};
  }
  const Pending copy{&binding, with_types(frame.scope, binding, types), number, is_cell};
  frame.copies.emplace(std::move(key), copy);
  return frame.pending.emplace_back(copy);
}

Expr Lowering::use_copy(const Pending& copy, Place place, Operands arguments) {
  if (copy.is_cell) return applied(core::variable(place, copy.number), place, arguments, 0);
  const std::size_t arity = copy.binding->arity();
  if (arity == 1 && arguments.empty()) return make(Form::closure, place, copy.number);
  return call(place, arity, std::move(arguments), [&](const Operands& all) {
    Expr made = make(Form::call, place, copy.number);
    while (made.parts.size() < arity) made.parts.push_back(lower(all[made.parts.size()], place));
    return applied(std::move(made), place, all, arity);
  });
}

void Lowering::lower_pending() { lower_pending(*top_); }

void Lowering::lower_pending(Frame& frame) {
  const std::string outer = owner_;
  for (; !frame.pending.empty(); frame.pending.pop_front()) {
    const Pending next = frame.pending.front();
    Node& body = *next.binding->body;
    if (next.binding->is_global) owner_ = core_name(next.binding->name);
    std::vector<core::VariableId> parameters;
    while (parameters.size() < next.binding->arity())
      parameters.push_back(builder.new_variable(name_for(body, parameters.size())));
    Expr made;
    try {
      made = parameters.empty() ? lower(body, next.scope) : match(body, next.scope, parameters);
    } catch (const TypeTooLarge&) {
      throw next.binding->place.error("`" + next.binding->name +
                                      "` is overloaded at ever larger types, which is not supported");
    }
    if (next.is_cell) {
      frame.cells.variables.push_back(next.number);
      // The core wants a cell of its own for each name.
      frame.cells.definitions.push_back(
          made.kind == Form::variable ? make(Form::let, body.place, 0, std::move(made)) : std::move(made));
    } else {
      builder.program.functions[next.number].parameters = std::move(parameters);
      builder.program.functions[next.number].body = std::move(made);
    }
  }
  owner_ = outer;
}

}  // namespace ccs::translate::haskell
