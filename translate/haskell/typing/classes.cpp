// Instances, and the solving of constraints.
#include <algorithm>

#include "translate/haskell/typing/checker.hpp"
#include "translate/haskell/typing/deriving.hpp"

namespace ccs::translate::haskell {
namespace {

constexpr std::size_t max_reductions = 1000;

bool is_among(const Constraint& wanted, const std::vector<Constraint>& all) {
  return std::any_of(all.begin(), all.end(), [&](const Constraint& other) {
    return other.of == wanted.of && are_equal(other.type, wanted.type);
  });
}

const Node* without_context(const Node* head) {
  while (head->kind == Node::Kind::context || head->kind == Node::Kind::forall) head = head->parts[0];
  return head;
}

std::string in_words(const Constraint& constraint) {
  return "`" + constraint.of->name + " " + TypeWriter()(constraint.type, 2) + "`";
}

}  // namespace

Error no_instance(const Constraint& wanted) {
  return wanted.place.error("type error: there is no instance " + in_words(wanted));
}

void Checker::read_head(Instance& instance) {
  const Node* const head = without_context(instance.head);
  Node whole{Node::Kind::context, head->place, {head->parts[1]}};
  for (const Node* outer = instance.head; outer != head; outer = outer->parts[0]) {
    if (outer->kind == Node::Kind::context)
      whole.parts.insert(whole.parts.end(), outer->parts.begin() + 1, outer->parts.end());
  }
  instance.scheme = convert_scheme(*instance.module, &whole, {});
  for (Type* const variable : instance.scheme.variables) variable->level = 1;
}

std::vector<Instance*>& Checker::instances_of(TypeName& of) {
  const auto [entry, added] = instances_.try_emplace(&of);
  if (!added) return entry->second;
  for (const Module& module : world_.modules()) {
    if (module.source == nullptr) continue;
    for (Instance* const instance : module.instances) {
      const Node* const head = without_context(instance->head);
      if (head->parts.size() != 2 || world_.find_type(*instance->module, *head->parts[0]) != &of) continue;
      try {
        read_head(*instance);
        entry->second.push_back(instance);
      } catch (const Error&) {
        // It is about a type or a class that is not known, so nothing that is checked can need it.
      }
    }
  }
  return entry->second;
}

Instance* Checker::derive(TypeName& of, TypeName& type) {
  const auto [entry, added] = derived_.try_emplace({&of, &type});
  if (!added) return entry->second;
  Instance* const instance = derived_instance(world_, of, type);
  if (instance != nullptr) read_head(*instance);
  return entry->second = instance;
}

Instance* Checker::find_instance(const Constraint& wanted, Substitution& found) {
  Instance* chosen = nullptr;
  for (Instance* const instance : instances_of(*wanted.of)) {
    Substitution own;
    if (!matches(instance->scheme.type, wanted.type, own)) continue;
    if (chosen != nullptr)
      throw wanted.place.error("two instances overlap for " + in_words(wanted) + ", which is not supported");
    chosen = instance;
    found = std::move(own);
  }
  TypeName* const type = spine_of(wanted.type).head->name;
  if (chosen != nullptr || type == nullptr) return chosen;
  const auto asks_for_it = [&](const Node* name) {
    return world_.find_type(*type->module, *name) == wanted.of;
  };
  if (wanted.of != world_.library_type("Data") &&
      std::none_of(type->classes.begin(), type->classes.end(), asks_for_it))
    return nullptr;
  chosen = derive(*wanted.of, *type);
  if (chosen == nullptr) throw wanted.place.error("deriving " + in_words(wanted) + " is not supported");
  return matches(chosen->scheme.type, wanted.type, found) ? chosen : nullptr;
}

Scheme Checker::scheme_in(const Instance& instance, Binding& method) {
  const Scheme& general = scheme_of(method);
  const Substitution head{{general.variables[0], instance.scheme.type}};
  Scheme scheme = instance.scheme;
  scheme.variables.insert(scheme.variables.end(), general.variables.begin() + 1, general.variables.end());
  for (auto constraint = general.context.begin() + 1; constraint != general.context.end(); ++constraint)
    scheme.context.push_back({constraint->of, types.substituted(constraint->type, head), constraint->place});
  scheme.type = types.substituted(general.type, head);
  return scheme;
}

Binding& Checker::implementation(Instance& instance, Binding& method) {
  const auto own = std::find_if(instance.methods.begin(), instance.methods.end(),
                                [&](const Binding* binding) { return binding->name == method.name; });
  if (own == instance.methods.end()) return method;
  Binding& binding = **own;
  if (binding.is_declared) return binding;
  binding.scheme = scheme_in(instance, method);
  binding.signature = nullptr;
  binding.is_declared = true;
  return binding;
}

std::vector<Constraint> Checker::with_superclasses(std::vector<Constraint> given) {
  for (std::size_t index = 0; index < given.size(); ++index) {
    const Constraint known = given[index];
    if (index > max_reductions)
      throw known.place.error("the superclasses of `" + known.of->name + "` have no end");
    for (const Node* const written : known.of->classes) {
      Names names{{known.of->parameters[0], known.type}};
      const Constraint super = convert_constraint(*known.of->module, *written, names);
      if (!is_among(super, given)) given.push_back(super);
    }
  }
  return given;
}

bool Checker::is_numeric(TypeName& of) {
  const std::vector<Constraint> all = with_superclasses({{&of, types.library("Int"), of.place}});
  return is_among({world_.library_type("Num"), types.library("Int")}, all);
}

bool Checker::is_of_containers(const TypeName& of) {
  return &of == world_.library_type("Foldable") || &of == world_.library_type("Traversable");
}

/// What is left is about a variable, or waits for one that a flexible instance looks at.
std::vector<Constraint> Checker::simplified(std::vector<Constraint> wanted,
                                            const std::vector<Constraint>& given) {
  std::vector<Constraint> left;
  std::set<std::pair<const TypeName*, const Type*>> seen;
  const std::size_t most = max_reductions * (wanted.size() + 1);
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    const Constraint next{wanted[index].of, types.substituted(wanted[index].type, {}), wanted[index].place};
    if (index > most)
      throw next.place.error("the instances for " + in_words(next) + " need each other without end");
    if (!seen.emplace(next.of, next.type).second || is_among(next, given)) continue;
    Substitution found;
    if (const Instance* const instance =
            next.type->kind == Type::Kind::variable ? nullptr : find_instance(next, found)) {
      for (const Constraint& part : instance->scheme.context)
        wanted.push_back({part.of, types.substituted(part.type, found), next.place});
      continue;
    }
    const Type* const head = spine_of(next.type).head;
    // A derived `Show` may have fields without one, since the lowering then derives theirs too.
    if (module_->source == nullptr && head->name != nullptr && next.of == world_.library_type("Show"))
      continue;
    const auto has_head = [&](const Instance* instance) {
      return spine_of(instance->scheme.type).head == head;
    };
    const std::vector<Instance*>& all = instances_of(*next.of);
    if (head->name != nullptr &&
        (variables_in(next.type).empty() || std::none_of(all.begin(), all.end(), has_head)))
      throw no_instance(next);
    left.push_back(next);
  }
  return left;
}

void Checker::apply_defaults(std::vector<Constraint>& wanted, const std::function<bool(Type*)>& is_ambiguous,
                             const std::vector<Constraint>& given) {
  for (const Constraint& constraint : wanted) {
    Type* const variable = pruned(constraint.type);
    if (is_ambiguous(variable) && is_of_containers(*constraint.of)) variable->left = types.library("[]");
    if (!is_ambiguous(pruned(variable)) || !is_numeric(*constraint.of)) continue;
    if (module_->extensions.contains("default"))
      throw constraint.place.error(
          "this needs the `default` declaration, and only `Int` and `Integer` are supported there");
    variable->left = types.library(module_->is_curry ? "Int" : "Integer");
  }
  // Every type has `Data`, so that is no reason to choose one: a law is then about all.
  std::erase_if(wanted, [&](const Constraint& constraint) {
    return constraint.of == world_.library_type("Data") && is_ambiguous(pruned(constraint.type));
  });
  for (const Constraint& constraint : wanted) {
    const std::vector<Type*> variables = variables_in(constraint.type);
    if (!is_lenient_ && std::any_of(variables.begin(), variables.end(), is_ambiguous))
      throw constraint.place.error("type error: nothing says which type is meant in " + in_words(constraint) +
                                   ", so add a signature");
  }
  for (const Constraint& constraint : wanted) {
    for (Type* const variable : variables_in(constraint.type)) {
      if (is_ambiguous(variable)) variable->left = types.library("()");
    }
  }
  wanted = simplified(std::move(wanted), given);
}

}  // namespace ccs::translate::haskell
