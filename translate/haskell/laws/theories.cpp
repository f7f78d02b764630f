// The laws of a file, and the laws that say that two files' definitions mean the same.
#include <algorithm>

#include "translate/core/lower.hpp"
#include "translate/core/slices.hpp"
#include "translate/haskell/laws/lawful.hpp"
#include "translate/haskell/laws/properties.hpp"
#include "translate/haskell/laws/versions.hpp"

namespace ccs::translate::haskell {
namespace {

using Write = std::function<void(Reading&, std::size_t position)>;

bool takes_functions(const core::Domain& domain) {
  return domain.kind == core::Domain::Kind::function || std::ranges::any_of(domain.parts, takes_functions);
}

class TheoryWriter {
 public:
  TheoryWriter(const std::shared_ptr<Session>& session, Write write)
      : session_(*session), notation_(std::make_shared<Notation>(session)), write_(std::move(write)) {}

  /// After `laws` come their lawful cases.
  core::Theory run(std::vector<core::Law> laws) {
    for (std::size_t index = 0; index < laws.size(); ++index) plan(laws[index], index);
    Lowering lowering(session_.world, session_.checker, {true});
    for (std::size_t index = 0; index < laws.size(); ++index) {
      core::Law& law = laws[index];
      Reading reading{lowering, notation_, law};
      if (!law.refusal) {
        write_(reading, index);
        continue;
      }
      // A false claim, so that no proof of it can ever be confirmed.
      law.claim.left = lowering.add_function("program", law.place, core::boolean(law.place, false));
      law.claim.right = lowering.add_function("program", law.place, core::boolean(law.place, true));
    }
    for (const Case& own : cases_) add(own, lowering, laws);
    std::vector<core::DataType> types = lowering.data.take();
    notation_->constructors = lowering.data.written_constructors();
    notation_->functions = lowering.origins;
    const Place place = laws.empty() ? Place{} : laws[0].place;
    return {
        lowering.finish({core::Expr::Kind::fail, place}), std::move(types), std::move(laws),
        [notation = notation_](const core::Program& program, const core::Statement& statement,
                               const std::string& name) { return notation->show(program, statement, name); }};
  }

 private:
  struct Case {
    std::size_t position;
    std::size_t number;
    std::optional<std::vector<std::string>> assumptions;  ///< if it is typical
  };

  /// A law that fails may leave calls behind that were never lowered, so each is tried alone first.
  Reading trial(core::Law& law, std::size_t position, std::size_t number) {
    Reading reading{lowering_.emplace(session_.world, session_.checker, Lowering::Settings{true}), notation_,
                    law, number};
    try {
      write_(reading, position);
    } catch (const Error& error) {
      law.refusal = error;
    } catch (const TypeTooLarge&) {
      law.refusal = too_large(law.place);
    }
    return reading;
  }

  void plan(core::Law& law, std::size_t position) {
    law.relation_place = law.place;
    core::Law general = law;
    const Reading found = trial(general, position, 0);
    const auto matters = [](const auto& used) {
      return used.first->name != "admitted" && used.first->name != "evaluated";
    };
    std::vector<core::Law> cases;
    for (std::size_t number = 1;
         number <= most_lawful_cases && (general.refusal || std::ranges::any_of(found.methods, matters));
         ++number) {
      core::Law own = law;
      trial(own, position, number);
      const auto is_alike = [&](const core::Law& other) {
        return other.foreign->types == own.foreign->types;
      };
      if (own.refusal || std::ranges::any_of(cases, is_alike)) continue;
      const bool is_at_int = std::ranges::all_of(
          own.foreign->types, [](const auto& type) { return type.second == "Int" || type.second == "[]"; });
      const bool has_functions = std::ranges::any_of(
          own.parameters, [](const core::Parameter& parameter) { return takes_functions(parameter.domain); });
      cases_.push_back({position, number,
                        number == 1 && is_at_int && found.has_all_methods
                            ? laws_of_comparisons(found.methods, has_functions)
                            : std::nullopt});
      // CurryCheck picks a type too.
      if (!cases_.back().assumptions && number == 1 && general.refusal && !own.relation.empty()) {
        std::vector<std::string>& assumptions = cases_.back().assumptions.emplace();
        for (const auto& type : own.foreign->types) assumptions.push_back(type.first + " is " + type.second);
      }
      cases.push_back(std::move(own));
    }
    law.refusal = general.refusal;
    law.mark = general.mark;
    law.relation = general.relation;
  }

  void add(const Case& own, Lowering& lowering, std::vector<core::Law>& laws) {
    core::Law law{laws[own.position].name, laws[own.position].place};
    law.relation_place = law.place;
    Reading reading{lowering, notation_, law, own.number};
    write_(reading, own.position);
    for (const auto& type : law.foreign->types) law.name += " @" + type.second;
    core::Foreign& general = *laws[own.position].foreign;
    law.foreign->is_typical = own.assumptions.has_value();
    if (own.assumptions) std::ranges::copy(*own.assumptions, std::back_inserter(law.foreign->assumptions));
    general.cases.push_back(laws.size());
    laws.push_back(std::move(law));
  }

  Session& session_;
  std::shared_ptr<Notation> notation_;
  Write write_;
  std::optional<Lowering> lowering_;
  std::vector<Case> cases_;
};

/// Two definitions at the most general type that both have.
class Pairing {
 public:
  Pairing(Session& session, Lowering& lowering, Module& left_home)
      : session_(session), lowering_(lowering), left_home_(left_home) {}

  void write(Binding& left, Binding& right, Reading& reading) {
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
    reading.law.mark = is_curry ? Inputs::any : Inputs::pure;
    LawWriter writer(session_, reading, variables, context_);
    writer.claim({first, second, type, std::min(arity_of(left), arity_of(right)),
                  parameter_names(*meant_by(left).body)},
                 is_curry ? LawWriter::Functions::applied : LawWriter::Functions::observed);
    writer.finish(core::Foreign::Kind::definition);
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
      context_.push_back(
          {constraint.of, checker.types.substituted(constraint.type, instance), constraint.place});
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
  std::vector<Constraint> context_;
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

std::vector<std::string> law_names(const Project& project, const std::vector<std::string>* wanted) {
  Session session;
  std::vector<std::string> names;
  for (const Binding* const law : laws_of(session, session.load(project), wanted)) names.push_back(law->name);
  return names;
}

core::Theory lower_laws(const Project& project, const std::vector<std::string>& names) {
  const auto session = std::make_shared<Session>();
  std::vector<Binding*> stated = laws_of(*session, session->load(project), &names);
  std::erase_if(stated,
                [&](const Binding* law) { return std::count(names.begin(), names.end(), law->name) == 0; });
  std::vector<core::Law> laws;
  for (const Binding* const law : stated)
    laws.emplace_back(core::Law{law->name, law->place}).foreign = {
        law->is_rule ? core::Foreign::Kind::rule : core::Foreign::Kind::property};
  return TheoryWriter(session, [&](Reading& reading,
                                   std::size_t index) { write_law(*session, reading, *stated[index]); })
      .run(std::move(laws));
}

core::Theory lower_side_by_side(const Project& left, const Project& right,
                                const std::vector<std::string>& names) {
  const auto session = std::make_shared<Session>();
  Module& first = session->load(left);
  Module& second = session->load(right);
  const auto definition = [&](const Project& project, Module& module, const std::string& name) {
    if (name != core::main_law) return &definition_called(*session, module, name);
    Binding& target = session->target(project, module);
    target.has_rules = true;
    return &target;
  };
  std::vector<std::pair<Binding*, Binding*>> pairs;
  std::vector<core::Law> laws;
  for (const std::string& name : names) {
    const Place place =
        pairs.emplace_back(definition(left, first, name), definition(right, second, name)).second->place;
    laws.emplace_back(core::Law{name, place}).foreign.emplace();
  }
  core::Theory theory =
      TheoryWriter(session, [&](Reading& reading, std::size_t index) {
        Pairing(*session, reading.lowering, first).write(*pairs[index].first, *pairs[index].second, reading);
      }).run(std::move(laws));
  const std::vector<std::uint32_t> merged = core::merge_equal_functions(theory.program);
  for (std::size_t index = 0; index < theory.laws.size(); ++index) {
    core::Law& law = theory.laws[index];
    law.claim = {core::Claim::Kind::equivalent, merged[law.claim.left], merged[law.claim.right]};
    if (!law.refusal) continue;
    const bool is_same_text = have_the_same_imports(left, right) && is_unchanged(first, second, law.name);
    if (!is_same_text && !are_written_alike(*session, *pairs[index].first, *pairs[index].second)) continue;
    law.refusal.reset();
    law.claim.left = law.claim.right;
  }
  return theory;
}

}  // namespace ccs::translate::haskell
