#include "translate/core/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "translate/core/domains.hpp"
#include "translate/core/matching.hpp"
#include "translate/core/slices.hpp"
#include "translate/haskell/front_end.hpp"
#include "translate/surface/habits.hpp"
#include "translate/surface/parser.hpp"
#include "translate/surface/patterns.hpp"

namespace ccs::translate::core {

using Kind = Expr::Kind;
using Written = surface::Expr::Kind;
using surface::Binding;
using surface::Clause;

namespace {

/// The top level of the program or of the prelude.
struct Globals {
  explicit Globals(const surface::Module& module) {
    for (const Binding& definition : module.definitions)
      definitions.emplace(definition.target.text, &definition);
    for (const auto& entry : surface::constructor_arities(module)) constructors[entry.first] = {"value"};
    for (const surface::DataType& type : module.types) {
      for (const surface::Constructor& constructor : type.constructors)
        constructors[constructor.name] = constructor.fields;
    }
  }

  std::unordered_map<std::string, const Binding*> definitions;
  ConstructorFields constructors;
};

class Lowering {
 public:
  explicit Lowering(const surface::Module& module) : prelude_(surface::prelude()) {
    functions().push_back({"program"});
    turn_to(module);
  }

  /// What is lowered from now on sees that module's top level.
  void turn_to(const surface::Module& module) { globals_ = own_ = &modules_.emplace_back(module); }

  void lower_main(const surface::Expr& main) {
    owner_ = "program";
    Expr body = lower(main);
    functions()[0] = {owner_, main.place, {}, 0, std::move(body)};
    lower_pending();
  }

  std::vector<DataType> lower_laws(const surface::Module& module, std::vector<Law>& laws) {
    DomainLowering domains(module, builder_, mistakes_);
    for (const surface::Law& written : module.laws) {
      Law& law = laws.emplace_back(
          Law{written.name, written.place, written.mark, {}, written.relation, written.relation_place});
      for (const surface::LawParameter& parameter : written.parameters) {
        law.parameters.push_back({parameter.name, parameter.place, domains.of_parameter(parameter.domain),
                                  parameter.mark, parameter.is_expression});
      }
      for (const surface::Claim& claim : written.claims) {
        const Place place = claim.left.place;
        law.conditions.push_back(
            {!claim.right          ? Claim::Kind::is_true
             : claim.is_refinement ? Claim::Kind::refines
                                   : Claim::Kind::equivalent,
             lower_side(claim.left, law.parameters),
             claim.right ? lower_side(*claim.right, law.parameters)
                         : add_side(place, variables_for(law.parameters), boolean(place, true))});
      }
      law.claim = law.conditions[0];
      law.conditions.erase(law.conditions.begin());
    }
    return domains.take_types();
  }

  std::vector<DataType> lower_types(const surface::Module& module) {
    return DomainLowering(module, builder_, mistakes_).take_types();
  }

  /// As a function of the parameters.
  std::uint32_t lower_side(const surface::Expr& side, const std::vector<Parameter>& parameters) {
    const std::vector<VariableId> cells = variables_for(parameters);
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const Parameter& parameter = parameters[index];
      parameter.is_expression ? void(written_out_[parameter.name] = cells[index])
                              : scope_.bind(parameter.name, cells[index]);
    }
    owner_ = "program";
    const std::uint32_t function = add_side(side.place, cells, lower(side));
    scope_.unbind_to(0);
    written_out_.clear();
    lower_pending();
    return function;
  }

  void lower_definition(const Binding& definition) {
    function_of(definition, *own_);
    lower_pending();
  }

  Program take() {
    mistakes_.report();
    return std::move(builder_.program);
  }

 private:
  struct Pending {
    const Binding* definition;
    const Globals* globals;
    std::uint32_t function;
  };

  std::vector<Function>& functions() { return builder_.program.functions; }

  std::vector<VariableId> variables_for(const std::vector<Parameter>& parameters) {
    std::vector<VariableId> cells;
    for (const Parameter& parameter : parameters) cells.push_back(builder_.new_variable(parameter.name));
    return cells;
  }

  std::uint32_t add_side(Place place, std::vector<VariableId> parameters, Expr body) {
    functions().push_back({"program", place, std::move(parameters), 0, std::move(body)});
    return static_cast<std::uint32_t>(functions().size() - 1);
  }

  std::uint32_t function_of(const Binding& definition, const Globals& globals) {
    const auto [entry, added] = function_ids_.try_emplace(&definition, functions().size());
    if (added) {
      functions().push_back({definition.target.text, definition.target.place});
      pending_.push_back({&definition, &globals, entry->second});
    }
    return entry->second;
  }

  void lower_pending() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const Pending next = pending_.front();
      globals_ = next.globals;
      owner_ = next.definition->target.text;
      const std::vector<Clause>* const rules = next.definition->function_clauses();
      std::vector<VariableId> parameters =
          rules == nullptr ? std::vector<VariableId>{} : parameters_for(*rules);
      Expr body = match(rules == nullptr ? next.definition->clauses : *rules, parameters);
      functions()[next.function] = {owner_,          next.definition->target.place, std::move(parameters), 0,
                                    std::move(body), globals_ == &prelude_};
    }
    globals_ = own_;
  }

  std::vector<VariableId> parameters_for(const std::vector<Clause>& rules) {
    std::vector<VariableId> parameters;
    for (std::size_t index = 0; index < rules[0].patterns.size(); ++index) {
      const auto named = std::find_if(rules.begin(), rules.end(), [&](const Clause& rule) {
        return rule.patterns[index].kind == Written::variable;
      });
      parameters.push_back(builder_.new_variable(named == rules.end() ? "arg" : named->patterns[index].text));
    }
    return parameters;
  }

  Matcher matcher() { return {builder_, scope_, globals_->constructors, owner_}; }

  Expr match(const std::vector<Clause>& clauses, const std::vector<VariableId>& subjects) {
    return matcher().match(clauses, subjects, [this](const surface::Expr& body) { return lower(body); });
  }

  Expr lower(const surface::Expr& expr) {
    switch (expr.kind) {
      case Written::integer: return {Kind::integer, expr.place, {}, 0, expr.number};
      case Written::string: return builder_.string(expr.place, expr.text);
      case Written::call: return call(expr);
      case Written::lambda: return lambda(expr.clauses, owner_ + "_lambda", expr.place);
      case Written::let: return in_own_cell(let_in(expr));
      case Written::cases: return in_own_cell(cases(expr));
      case Written::name: return mention(expr);
      default: return combine(expr, lower_all(expr.parts));
    }
  }

  /// Only a name shares a cell, which `pcond` can see. So `let y = x in y` must not become plain `x`.
  static Expr in_own_cell(Expr expr) {
    const Place place = expr.place;
    if (expr.kind != Kind::variable) return expr;
    return make(Kind::let, place, 0, std::move(expr));
  }

  Expr combine(const surface::Expr& expr, std::vector<Expr> parts) {
    switch (expr.kind) {
      case Written::binary:
        return Builder::infix(expr.text, expr.place, std::move(parts[0]), std::move(parts[1]));
      case Written::negation:
        return {Kind::primitive, expr.place, std::move(parts), static_cast<std::uint32_t>(Primitive::negate)};
      case Written::tuple:
        return {Kind::construct, expr.place, std::move(parts), builder_.tuple(expr.parts.size())};
      case Written::list:
        return builder_.list(expr.place, std::move(parts), make(Kind::construct, expr.place, nil));
      default: return {Kind::conditional, expr.place, std::move(parts)};
    }
  }

  std::vector<Expr> lower_all(std::span<const surface::Expr> exprs) {
    std::vector<Expr> lowered;
    for (const surface::Expr& expr : exprs) lowered.push_back(lower(expr));
    return lowered;
  }

  /// A name that is not local, with the number of arguments that it takes.
  struct Known {
    std::size_t arity = 0;
    bool takes_more = false;
    const Binding* definition = nullptr;
    const Globals* globals = nullptr;
  };

  [[nodiscard]] bool is_local(const surface::Expr& name) const {
    return scope_.find(name.text) || written_out_.contains(name.text);
  }

  /// Nothing for an unbound name.
  std::optional<Known> look_up(const surface::Expr& name) {
    if (const auto fields = globals_->constructors.find(name.text); fields != globals_->constructors.end())
      return Known{fields->second.size()};
    for (const Globals* globals : {globals_, &std::as_const(prelude_)}) {
      const auto found = globals->definitions.find(name.text);
      if (found == globals->definitions.end()) continue;
      const std::vector<Clause>* const rules = found->second->function_clauses();
      return Known{rules == nullptr ? 0 : rules->front().patterns.size(), false, found->second, globals};
    }
    if (const BuiltIn* built_in = find_built_in(name.text))
      return Known{built_in->arity, built_in->takes_more};
    std::vector<std::string_view> names = built_in_names();
    for (const auto& entry : globals_->constructors) names.emplace_back(entry.first);
    for (const Globals* globals : {globals_, &std::as_const(prelude_)}) {
      for (const auto& entry : globals->definitions) names.emplace_back(entry.first);
    }
    scope_.list_names(names);
    std::sort(names.begin(), names.end());
    const std::string spelling = surface::spelling_for(name.text);
    mistakes_.add(name.place.error(fmt::format("unbound name `{}`{}", name.text,
                                               spelling.empty() ? suggestion(name.text, names) : spelling)));
    return std::nullopt;
  }

  Expr use(const surface::Expr& name, const Known& known, std::vector<Expr> arguments) {
    if (known.definition != nullptr)
      return {Kind::call, name.place, std::move(arguments), function_of(*known.definition, *known.globals)};
    const auto fields = globals_->constructors.find(name.text);
    if (fields == globals_->constructors.end())
      return builder_.built_in(name.text, name.place, std::move(arguments));
    return {Kind::construct, name.place, std::move(arguments),
            builder_.constructor(name.text, fields->second)};
  }

  /// A function that is mentioned but not called is a value.
  Expr mention(const surface::Expr& name) {
    if (const std::optional<VariableId> local = scope_.find(name.text)) return variable(name.place, *local);
    if (written_out_.contains(name.text))
      return make(Kind::apply, name.place, 0, variable(name.place, written_out_.at(name.text)));
    const std::optional<Known> found = look_up(name);
    if (!found) return {Kind::fail, name.place};
    const Known& known = *found;
    if (known.arity == 0) return use(name, known, {});
    if (known.definition != nullptr)
      return make(Kind::closure, name.place, function_of(*known.definition, *known.globals));
    std::vector<VariableId> parameters;
    std::vector<Expr> arguments;
    while (parameters.size() < (known.takes_more ? 2 : known.arity))
      arguments.push_back(variable(name.place, parameters.emplace_back(builder_.new_variable("arg"))));
    return builder_.lift(name.text, name.place, parameters, use(name, known, std::move(arguments)));
  }

  Expr call(const surface::Expr& expr) {
    const surface::Expr& callee = expr.parts[0];
    const std::size_t given = expr.parts.size() - 1;
    if (const std::optional<Known> found =
            callee.kind == Written::name && !is_local(callee) ? look_up(callee) : std::nullopt) {
      const Known& known = *found;
      if (given == known.arity || (known.takes_more && given > known.arity))
        return use(callee, known, lower_all(std::span(expr.parts).subspan(1)));
      // A name without parameters may well yield a function, and `fail` and `bottom` stand in for anything.
      if (known.arity > 0 ||
          (known.definition == nullptr && callee.text != "fail" && callee.text != "bottom")) {
        mistakes_.add(callee.place.error(fmt::format("`{}` takes {}{}, but is given {}", callee.text,
                                                     known.takes_more ? "at least " : "",
                                                     counted(known.arity, "argument"), given)));
      }
    }
    if (given == 0 && mistakes_.empty()) throw expr.place.error("a function takes at least one argument");
    return {Kind::apply, expr.place, lower_all(expr.parts)};
  }

  Expr lambda(const std::vector<Clause>& rules, std::string name, Place place) {
    const std::vector<VariableId> parameters = parameters_for(rules);
    return builder_.lift(std::move(name), place, parameters, match(rules, parameters));
  }

  Expr cases(const surface::Expr& expr) {
    Expr subject = lower(expr.parts[0]);
    if (subject.kind == Kind::variable) return match(expr.clauses, {subject.index});
    const VariableId shared = builder_.new_variable("subject");
    Expr whole = make(Kind::let, expr.place, 0, std::move(subject), match(expr.clauses, {shared}));
    whole.binds = {shared};
    return whole;
  }

  Expr let_in(const surface::Expr& expr) {
    const std::size_t outer = scope_.size();
    const std::vector<const Binding*> bindings = bind_names(expr.bindings);
    std::vector<VariableId> variables;
    std::vector<Expr> definitions;
    for (const Binding* binding : bindings) {
      const surface::Expr& target = binding->target;
      const VariableId whole =
          target.kind == Written::variable ? scope_.at(target.text) : builder_.new_variable("whole");
      const std::vector<Clause>* const rules = binding->function_clauses();
      variables.push_back(whole);
      definitions.push_back(rules == nullptr
                                ? lower(binding->clauses[0].body)
                                : lambda(*rules, builder_.program.variables[whole], target.place));
      if (target.kind != Written::variable) matcher().bind_lazily(target, whole, variables, definitions);
    }
    Expr whole = let(std::move(variables), std::move(definitions), lower(expr.parts[0]));
    if (!bindings.empty()) whole.place = expr.place;
    scope_.unbind_to(outer);
    return whole;
  }

  /// In `let y = x`, both name one cell. Returns the bindings that need cells of their own.
  std::vector<const Binding*> bind_names(const std::vector<Binding>& bindings) {
    std::unordered_map<std::string, const Binding*> aliases;
    for (const Binding& binding : bindings) {
      for_each_variable(binding.target, [&](const surface::Expr& name) {
        scope_.bind(name.text, builder_.new_variable(name.text));
      });
    }
    for (const Binding& binding : bindings) {
      const surface::Expr& body = binding.clauses[0].body;
      if (binding.target.kind == Written::variable && !binding.has_rules() && body.kind == Written::name &&
          scope_.find(body.text)) {
        aliases.emplace(binding.target.text, &binding);
      }
    }
    const auto target_of = [&](const std::string* name) { return &aliases.at(*name)->clauses[0].body.text; };
    std::unordered_set<std::string> seen;
    std::unordered_set<const Binding*> dropped;
    for (const Binding& binding : bindings) {
      std::vector<const Binding*> chain;
      const std::string* end = &binding.target.text;
      for (; aliases.contains(*end) && seen.insert(*end).second; end = target_of(end))
        chain.push_back(aliases.at(*end));
      const bool leads_to_cycle = aliases.contains(*end) && !dropped.contains(aliases.at(*end));
      if (leads_to_cycle) continue;
      for (const Binding* alias : chain) {
        scope_.bind(alias->target.text, scope_.at(*end));
        dropped.insert(alias);
      }
    }
    std::vector<const Binding*> kept;
    for (const Binding& binding : bindings) {
      if (!dropped.contains(&binding)) kept.push_back(&binding);
    }
    return kept;
  }

  Globals prelude_;
  std::deque<Globals> modules_;
  const Globals* own_ = nullptr;
  const Globals* globals_ = nullptr;
  Builder builder_;
  Scope scope_;
  std::unordered_map<std::string, VariableId> written_out_;
  std::string owner_;  ///< the top-level name that lifted functions are named after
  std::unordered_map<const Binding*, std::uint32_t> function_ids_;
  std::deque<Pending> pending_;
  Mistakes mistakes_;
};

const surface::Expr& main_of(const surface::Module& module) {
  if (module.main) return *module.main;
  const std::string& file = module.sources[0]->name();
  const auto constant =
      std::find_if(module.definitions.begin(), module.definitions.end(),
                   [](const Binding& definition) { return definition.function_clauses() == nullptr; });
  throw Error(fmt::format("there is no main expression, so name one, as in `{}:{}`", file,
                          constant == module.definitions.end() ? "EXPRESSION" : constant->target.text),
              {file});
}

}  // namespace

void check_names(const surface::Module& module) {
  Lowering lowering(module);
  for (const Binding& definition : module.definitions) lowering.lower_definition(definition);
  std::vector<Law> laws;
  lowering.lower_laws(module, laws);
  if (module.main) lowering.lower_main(*module.main);
  lowering.take();
}

Theory lower_laws(const surface::Module& module) {
  Lowering lowering(module);
  Theory theory;
  theory.types = lowering.lower_laws(module, theory.laws);
  theory.program = lowering.take();
  return theory;
}

Theory lower_side_by_side(const surface::Module& left, const surface::Module& right,
                          const std::vector<std::string>& names) {
  if (left.haskell && right.haskell) return haskell::lower_side_by_side(*left.haskell, *right.haskell, names);
  if (left.haskell || right.haskell)
    throw Error("a Haskell or Curry program can be compared with an applicative one only by their states");
  Theory theory;
  for (const std::string& name : names) theory.laws.push_back({name});
  Lowering lowering(left);
  for (const surface::Module* module : {&left, &right}) {
    lowering.turn_to(*module);
    theory.types = lowering.lower_types(*module);
    std::unordered_map<std::string, Place> places;
    for (const Binding& definition : module->definitions)
      places[definition.target.text] = definition.target.place;
    for (Law& law : theory.laws) {
      if (law.name != main_law && !places.contains(law.name))
        throw Error(fmt::format("there is no definition `{}`", law.name), {module->sources[0]->name()});
      const surface::Expr side =
          law.name == main_law ? main_of(*module) : surface::name_at(places.at(law.name), law.name);
      (module == &left ? law.claim.left : law.claim.right) = lowering.lower_side(side, {});
      law.place = side.place;
    }
  }
  theory.program = lowering.take();
  for (Law& law : theory.laws) take_arguments(theory.program, law);
  const std::vector<std::uint32_t> merged = merge_equal_functions(theory.program);
  for (Law& law : theory.laws)
    law.claim = {Claim::Kind::equivalent, merged[law.claim.left], merged[law.claim.right]};
  return theory;
}

}  // namespace ccs::translate::core

ccs::translate::core::Program ccs::translate::lowered(const Program& program) {
  if (program.module().haskell) return haskell::lower_target(*program.module().haskell);
  core::Lowering lowering(program.module());
  lowering.lower_main(core::main_of(program.module()));
  return lowering.take();
}
