// The types of definitions: their order, generalisation, and signatures (section 4.5 of the report).
#include <algorithm>
#include <utility>

#include "translate/haskell/names/resolver.hpp"
#include "translate/haskell/typing/checker.hpp"

namespace ccs::translate::haskell {
namespace {

bool needs_inference(const Binding* binding) {
  return binding->kind == Binding::Kind::defined && binding->signature == nullptr && !binding->is_declared &&
         !binding->is_checked;
}

template <typename Item>
bool has(const std::vector<Item>& all, const Item& one) {
  return std::find(all.begin(), all.end(), one) != all.end();
}

/// The recursive groups among the definitions that need inference, each after those that it uses (Gabow's
/// path-based algorithm).
std::vector<std::vector<Binding*>> groups_from(World& world, const std::vector<Binding*>& roots) {
  constexpr std::size_t grouped = SIZE_MAX;
  std::vector<std::vector<Binding*>> groups;
  std::map<const Binding*, std::size_t> positions;
  std::vector<Binding*> seen;
  std::vector<std::size_t> starts;
  std::vector<std::pair<Binding*, std::size_t>> path;
  const auto visit = [&](Binding* binding) {
    if (!needs_inference(binding)) return;
    const auto [entry, added] = positions.try_emplace(binding, seen.size());
    while (!added && entry->second < starts.back()) starts.pop_back();
    if (!added) return;
    if (binding->is_global) resolve(world, *binding);
    starts.push_back(seen.size());
    path.emplace_back(seen.emplace_back(binding), 0);
  };
  for (Binding* const root : roots) {
    if (!positions.contains(root)) visit(root);
    while (!path.empty()) {
      const auto [binding, next] = path.back();
      if (path.back().second++ < binding->uses.size()) {
        visit(binding->uses[next]);
        continue;
      }
      path.pop_back();
      if (starts.back() != positions.at(binding)) continue;
      for (const Binding* const member :
           groups.emplace_back(seen.begin() + static_cast<std::ptrdiff_t>(starts.back()), seen.end()))
        positions[member] = grouped;
      seen.resize(starts.back());
      starts.pop_back();
    }
  }
  return groups;
}

}  // namespace

Error too_large(Place place) {
  return place.error("a type here is too large: the limit is " + counted(max_type_size, "part"));
}

/// An error stays with the group, so that nothing that is half checked is ever used.
void Checker::at_top_level(const std::vector<Binding*>& group, const std::function<void()>& work) {
  module_ = group[0]->module;
  level_ = 0;
  scoped_.clear();
  wanted_.clear();
  std::optional<Error> failure;
  try {
    work();
  } catch (const Error& error) {
    failure = error;
  } catch (const TypeTooLarge&) {
    failure = too_large(group[0]->place);
  }
  if (failure) {
    for (Binding* const member : group) member->error = failure;
    throw Error(*failure);
  }
  if (!wanted_.empty() && !group[0]->name.empty()) unsettled_.insert(module_);
  for (const Constraint& constraint : wanted_) open_.emplace_back(constraint, group[0]);
}

void Checker::infer_in_order(const std::vector<Binding*>& roots) {
  for (const std::vector<Binding*>& group : groups_from(world_, roots))
    at_top_level(group, [&] { infer_group(group); });
}

void Checker::infer_group(const std::vector<Binding*>& group) {
  std::vector<Constraint> outer = std::exchange(wanted_, {});
  ++level_;
  for (Binding* const binding : group) binding->scheme.type = fresh();
  for (Binding* const binding : group) infer(*binding->body, binding->scheme.type);
  --level_;
  generalise(group, simplified(std::exchange(wanted_, std::move(outer)), {}));
  for (Binding* const binding : group) binding->is_checked = true;
}

void Checker::generalise(const std::vector<Binding*>& group, std::vector<Constraint> wanted) {
  const auto is_inner = [&](const Type* variable) {
    return variable->kind == Type::Kind::variable && variable->level > level_;
  };
  // Curry's `length` and its like take lists.
  for (const Constraint& constraint : wanted) {
    if (module_->is_curry && is_of_containers(*constraint.of))
      Types::unify(constraint.type, types.library("[]"));
  }
  std::vector<Type*> variables;
  for (const Binding* const binding : group) {
    for (Type* const variable : variables_in(binding->scheme.type)) {
      if (is_inner(variable) && !has(variables, variable)) variables.push_back(variable);
    }
  }
  apply_defaults(wanted, [&](Type* variable) { return is_inner(variable) && !has(variables, variable); }, {});
  const bool is_restricted =
      (!module_->extensions.contains("NoMonomorphismRestriction") || group[0]->name.empty()) &&
      std::any_of(group.begin(), group.end(), [](const Binding* binding) { return !binding->has_rules; });
  std::vector<Constraint> context;
  for (const Constraint& constraint : wanted) {
    const std::vector<Type*> own = variables_in(constraint.type);
    const bool is_kept = !is_restricted && std::any_of(own.begin(), own.end(), is_inner);
    (is_kept ? context : wanted_).push_back(constraint);
    for (Type* const variable : own)
      variable->level = is_kept ? variable->level : std::min(variable->level, level_);
  }
  std::erase_if(variables, [&](const Type* variable) { return !is_inner(variable); });
  for (Type* const variable : variables) variable->kind = Type::Kind::rigid;
  for (Binding* const binding : group) binding->scheme = {variables, context, binding->scheme.type};
}

void Checker::check_declared(Binding& binding) {
  const Scheme& scheme = binding.scheme;
  const std::size_t outer_names = scoped_.size();
  const bool is_member = binding.signature == nullptr || binding.kind == Binding::Kind::method;
  if (is_member ? module_->extensions.contains("ScopedTypeVariables")
                : binding.signature->kind == Node::Kind::forall) {
    for (Type* const variable : scheme.variables) scoped_.emplace_back(variable->text, variable);
  }
  std::vector<Constraint> outer = std::exchange(wanted_, {});
  ++level_;
  infer(*binding.body, scheme.type);
  --level_;
  scoped_.resize(outer_names);
  const std::vector<Constraint> given = with_superclasses(scheme.context);
  std::vector<Constraint> wanted = simplified(std::exchange(wanted_, std::move(outer)), given);
  const auto is_inner = [&](const Type* variable) { return variable->level > level_; };
  apply_defaults(
      wanted, [&](Type* variable) { return variable->kind == Type::Kind::variable && is_inner(variable); },
      given);
  for (const Constraint& constraint : wanted) {
    const std::vector<Type*> own = variables_in(constraint.type);
    if (std::none_of(own.begin(), own.end(), is_inner)) {
      wanted_.push_back(constraint);
    } else if (constraint.of != world_.library_type("Data")) {
      // Properties are written without `Data`. Where its methods are needed after all, the lowering says so.
      throw no_instance(constraint);
    }
  }
  binding.is_checked = true;
}

void Checker::infer_let(Node& node) {
  for (Binding* const binding : node.bindings) {
    if (binding->signature != nullptr) declare(*binding);
  }
  for (const std::vector<Binding*>& group : groups_from(world_, node.bindings)) infer_group(group);
  for (Binding* const binding : node.bindings) {
    if (binding->signature == nullptr) continue;
    if (module_->is_curry && binding->arity() == 0 && !binding->scheme.context.empty() &&
        binding->name.find(' ') == std::string::npos)
      throw binding->place.error("a local variable is shared, so it cannot be overloaded");
    check_declared(*binding);
  }
}

const Scheme& Checker::scheme_of(Binding& binding) {
  if (binding.error) throw Error(*binding.error);
  if (needs_inference(&binding)) {
    infer_in_order({&binding});
  } else if (!binding.is_checked && !binding.is_declared) {
    at_top_level({&binding}, [&] { declare(binding); });
  }
  return binding.scheme;
}

void Checker::check_body(Binding& definition) {
  scheme_of(definition);
  if (definition.is_checked || definition.body == nullptr) return;
  resolve(world_, definition);
  infer_in_order(definition.uses);
  at_top_level({&definition}, [&] { check_declared(definition); });
}

void Checker::check(Binding& definition) {
  check_body(definition);
  settle();
  if (definition.error) throw Error(*definition.error);
}

void Checker::check_target(Binding& target) {
  resolve(world_, target);
  infer_in_order(target.uses);
  settle();
  is_lenient_ = true;
  check(target);
  is_lenient_ = false;
}

/// Any definition of a module may fix the type of a restricted one, so all are checked before the rest is
/// defaulted.
void Checker::settle() {
  if (open_.empty()) return;
  std::set<Module*> done;
  const auto attempt = [&](Binding& definition) {
    try {
      check_body(definition);
    } catch (const Error&) {
      // It is reported if the definition is needed.
    }
  };
  while (!unsettled_.empty()) {
    Module* const module = unsettled_.extract(unsettled_.begin()).value();
    if (!done.insert(module).second) continue;
    for (Binding* const definition : module->definitions) attempt(*definition);
  }
  // One at a time, so that a fault spoils only the definition that it is in.
  auto open = std::exchange(open_, {});
  std::stable_partition(open.begin(), open.end(),
                        [&](const auto& entry) { return is_numeric(*entry.first.of); });
  level_ = 0;
  for (const auto& [constraint, user] : open) {
    try {
      std::vector<Constraint> wanted = simplified({constraint}, {});
      apply_defaults(wanted, [](const Type* variable) { return variable->kind == Type::Kind::variable; }, {});
    } catch (const Error& error) {
      user->error = error;
    }
  }
}

}  // namespace ccs::translate::haskell
