#include "translate/haskell/laws/lawful.hpp"

#include <algorithm>

namespace ccs::translate::haskell {

namespace {

std::vector<Type*> candidates_for(Checker& checker, const std::vector<Constraint>& needs) {
  Types& types = checker.types;
  Type* const number = types.library("Int");
  if (needs.empty()) return {number};
  std::vector<Type*> all{number, types.library("[]", {number}), types.library("Bool"), types.library("[]"),
                         types.library("Maybe")};
  for (const Instance* const instance : checker.instances_of(*needs[0].of)) {
    Substitution numbers;
    for (const Type* const variable : instance->scheme.variables) numbers[variable] = number;
    if (!instance->module->is_library) all.push_back(types.substituted(instance->scheme.type, numbers));
  }
  std::erase_if(all, [&](Type* type) {
    return std::ranges::any_of(needs, [&](const Constraint& need) {
      Substitution found;
      return checker.find_instance({need.of, type, need.place}, found) == nullptr;
    });
  });
  if (all.empty()) throw needs[0].place.error("no type is known to have the instances that this needs");
  return all;
}

}  // namespace

Substitution lawful_types(Session& session, const std::vector<Type*>& variables,
                          const std::vector<Constraint>& context, std::size_t number) {
  Substitution types;
  for (Type* const variable : variables) {
    std::vector<Constraint> needs = context;
    std::erase_if(needs, [&](const Constraint& constraint) { return pruned(constraint.type) != variable; });
    if (std::ranges::any_of(
            needs, [&](const Constraint& need) { return session.checker.is_of_containers(*need.of); })) {
      types[variable] = session.checker.types.library("[]");
    } else if (number > 0) {
      const std::vector<Type*> all = candidates_for(session.checker, needs);
      types[variable] = all[std::min(number, all.size()) - 1];
    }
  }
  return types;
}

std::optional<std::vector<std::string>> laws_of_comparisons(
    const std::vector<std::pair<const Binding*, std::string>>& methods, bool takes_functions) {
  std::set<std::string> laws;
  for (const auto& [method, variable] : methods) {
    const std::string& of = method->owner->name;
    if (!method->module->is_library ||
        (of != "Eq" && of != "Ord" && (of != "Data" || method->name == "aValue")))
      return std::nullopt;
    if (of == "Eq") laws.insert("Eq " + variable + ": == is equality");
    // A function can make ever more values, and only among integers must they leave each interval.
    if (of == "Ord")
      laws.insert("Ord " + variable + ": a total order" +
                  (takes_functions ? ", with finitely many values between any two" : ""));
  }
  return std::vector(laws.begin(), laws.end());
}

}  // namespace ccs::translate::haskell
