// The laws of a file, and the laws that say that two files' definitions mean the same.
#include <algorithm>

#include "translate/core/lower.hpp"
#include "translate/core/slices.hpp"
#include "translate/haskell/laws/properties.hpp"

namespace ccs::translate::haskell {
namespace {

using Write =
    std::function<void(Lowering&, const std::shared_ptr<Notation>&, std::size_t position, core::Law&)>;

/// A law that fails may leave calls behind that were never lowered, so each is tried alone first.
core::Theory theory_of(const std::shared_ptr<Session>& session, std::vector<core::Law> laws,
                       const Write& write) {
  const auto notation = std::make_shared<Notation>(session);
  for (std::size_t index = 0; index < laws.size(); ++index) {
    try {
      Lowering trial(session->world, session->checker, {true});
      core::Law copy = laws[index];
      write(trial, notation, index, copy);
    } catch (const Error& error) {
      laws[index].refusal = error;
    } catch (const TypeTooLarge&) {
      laws[index].refusal = too_large(laws[index].place);
    }
  }
  Lowering lowering(session->world, session->checker, {true});
  for (std::size_t index = 0; index < laws.size(); ++index) {
    core::Law& law = laws[index];
    law.relation_place = law.place;
    if (!law.refusal) {
      write(lowering, notation, index, law);
      continue;
    }
    // A false claim, so that no proof of it can ever be confirmed.
    law.claim.left = lowering.add_function("program", law.place, core::boolean(law.place, false));
    law.claim.right = lowering.add_function("program", law.place, core::boolean(law.place, true));
  }
  std::vector<core::DataType> types = lowering.data.take();
  notation->constructors = lowering.data.written_constructors();
  const Place place = laws.empty() ? Place{} : laws[0].place;
  return {lowering.finish({core::Expr::Kind::fail, place}), std::move(types), std::move(laws)};
}

std::vector<Binding*> laws_of(Session& session, const Module& module,
                              const std::vector<std::string>* wanted) {
  std::vector<Binding*> found;
  for (Binding* const definition : module.definitions) {
    const auto is_namesake = [&](const Binding* other) { return other->name == definition->name; };
    while (definition->is_rule && std::any_of(found.begin(), found.end(), is_namesake))
      definition->name += '\'';
    if (definition->is_rule || wanted == nullptr ||
        std::count(wanted->begin(), wanted->end(), definition->name) > 0) {
      if (states_a_law(session, *definition)) found.push_back(definition);
    }
  }
  return found;
}

/// Two definitions at the most general type that both have.
class Pairing {
 public:
  Pairing(Session& session, Lowering& lowering, Module& left_home)
      : session_(session), lowering_(lowering), left_home_(left_home) {}

  void write(Binding& left, Binding& right, const std::shared_ptr<Notation>& notation, core::Law& law) {
    place_ = right.place;
    std::vector<Type*> left_types;
    std::vector<Type*> right_types;
    Type* const type = instantiated(left, left_types);
    Type* const other = instantiated(right, right_types);
    if (!Types::unify(type, in_left_terms(other))) {
      throw place_.error("the two have no type in common: one is `" + TypeWriter()(left.scheme.type) +
                         "`, and the other `" + TypeWriter()(right.scheme.type) + "`");
    }
    for (Type* const number : numbers_) Types::unify(number, session_.checker.types.library("Integer"));
    std::vector<Type*> variables;
    for (Type* const variable : variables_in(type))
      variables.emplace_back(variable)->kind = Type::Kind::rigid;
    for (std::vector<Type*>* const types : {&left_types, &right_types}) {
      for (Type*& own : *types) own = session_.checker.types.substituted(own, {});
    }
    Node* const first = lowering_.mention(left.place, &left, left_types);
    Node* const second = lowering_.mention(right.place, &right, right_types);
    const bool is_curry = left.module->is_curry || right.module->is_curry;
    law.mark = is_curry ? Inputs::any : Inputs::pure;
    LawWriter writer(session_, lowering_, notation, law, variables);
    writer.claim({first, second, type, std::min(arity_of(left), arity_of(right)),
                  parameter_names(*meant_by(left).body)},
                 is_curry ? LawWriter::Functions::applied : LawWriter::Functions::observed);
    writer.finish();
  }

 private:
  /// A target is often only a name.
  static const Binding& meant_by(const Binding& binding) {
    const Binding* const named = binding.name.empty() ? binding.body->binding : nullptr;
    return named != nullptr && named->kind == Binding::Kind::defined ? *named : binding;
  }
  static std::size_t arity_of(const Binding& binding) { return evident_arity(*binding.body); }

  Type* instantiated(Binding& binding, std::vector<Type*>& types) {
    Checker& checker = session_.checker;
    checker.check(binding);
    Substitution instance;
    for (const Type* const variable : binding.scheme.variables)
      types.push_back(instance[variable] = checker.types.variable(1));
    // A target's numbers are defaulted, as they are when it is run.
    for (const Constraint& constraint : binding.scheme.context) {
      if (binding.name.empty() && instance.contains(pruned(constraint.type)) &&
          checker.is_numeric(*constraint.of))
        numbers_.push_back(instance.at(pruned(constraint.type)));
    }
    return checker.types.substituted(binding.scheme.type, instance);
  }

  /// Each file has data types of its own. Those of one name must be declared alike.
  Type* in_left_terms(Type* type) {
    Substitution twins;
    lowering_.data.reaches(type, [&](const Spine& part) {
      TypeName* const own = part.head->name;
      if (own == nullptr || own->module->is_library) return false;
      TypeName* const twin = twin_of(*own);
      if (twin == nullptr || lowering_.data.declaration_of(*twin) != lowering_.data.declaration_of(*own))
        throw place_.error("the two files do not declare `" + own->name +
                           "` alike, so their values cannot be compared");
      twins[part.head] = session_.checker.types.named(twin);
      return false;
    });
    return session_.checker.types.substituted(type, twins);
  }

  TypeName* twin_of(const TypeName& type) {
    std::set<const Module*> seen{&left_home_};
    for (std::deque<const Module*> pending{&left_home_}; !pending.empty(); pending.pop_front()) {
      const Module& module = *pending.front();
      if (module.types.contains(type.name)) return static_cast<TypeName*>(module.types.at(type.name));
      for (const Import& import : module.imports) {
        if (import.module != nullptr && !import.module->is_library && seen.insert(import.module).second)
          pending.push_back(import.module);
      }
    }
    return nullptr;
  }

  Session& session_;
  Lowering& lowering_;
  Module& left_home_;
  Place place_;
  std::vector<Type*> numbers_;
};

/// Whether the two have one type and lower to the same code, which holds for types that no law can be about
/// too.
bool are_written_alike(Session& session, Binding& left, Binding& right) {
  try {
    if (TypeWriter()(session.checker.scheme_of(left).type) !=
        TypeWriter()(session.checker.scheme_of(right).type))
      return false;
    Lowering lowering(session.world, session.checker, {true});
    std::vector<std::uint32_t> sides;
    for (Binding* const side : {&left, &right})
      sides.push_back(lowering.add_function("program", side->place,
                                            lowering.lower(*lowering.mention(side->place, side, {}))));
    core::Program program = lowering.finish({core::Expr::Kind::fail, left.place});
    const std::vector<std::uint32_t> merged = core::merge_equal_functions(program);
    return merged[sides[0]] == merged[sides[1]];
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::vector<std::string> law_names(const Project& project) {
  Session session;
  std::vector<std::string> names;
  for (const Binding* const law : laws_of(session, session.load(project), nullptr))
    names.push_back(law->name);
  return names;
}

core::Theory lower_laws(const Project& project, const std::vector<std::string>& names) {
  const auto session = std::make_shared<Session>();
  std::vector<Binding*> stated = laws_of(*session, session->load(project), &names);
  std::erase_if(stated,
                [&](const Binding* law) { return std::count(names.begin(), names.end(), law->name) == 0; });
  std::vector<core::Law> laws;
  for (const Binding* const law : stated) laws.push_back({law->name, law->place});
  return theory_of(session, std::move(laws),
                   [&](Lowering& lowering, const auto& notation, std::size_t index, core::Law& law) {
                     write_law(*session, lowering, notation, *stated[index], law);
                   });
}

core::Theory lower_side_by_side(const Project& left, const Project& right,
                                const std::vector<std::string>& names) {
  const auto session = std::make_shared<Session>();
  Module& first = session->load(left);
  Module& second = session->load(right);
  const auto definition = [&](const Project& project, Module& module, const std::string& name) {
    if (name != core::main_law && !module.values.contains(name))
      throw Error("there is no definition `" + name + "`", {project.file->name()});
    if (name != core::main_law) return static_cast<Binding*>(module.values.at(name));
    Binding& target = session->target(project, module);
    target.has_rules = true;
    return &target;
  };
  std::vector<std::pair<Binding*, Binding*>> pairs;
  std::vector<core::Law> laws;
  for (const std::string& name : names)
    laws.push_back(
        {name,
         pairs.emplace_back(definition(left, first, name), definition(right, second, name)).second->place});
  core::Theory theory = theory_of(
      session, std::move(laws),
      [&](Lowering& lowering, const auto& notation, std::size_t index, core::Law& law) {
        Pairing(*session, lowering, first).write(*pairs[index].first, *pairs[index].second, notation, law);
      });
  const std::vector<std::uint32_t> merged = core::merge_equal_functions(theory.program);
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    core::Law& law = theory.laws[index];
    law.claim = {core::Claim::Kind::equivalent, merged[law.claim.left], merged[law.claim.right]};
    if (!law.refusal || !are_written_alike(*session, *pairs[index].first, *pairs[index].second)) continue;
    law.refusal.reset();
    law.claim.left = law.claim.right;
  }
  return theory;
}

}  // namespace ccs::translate::haskell
