#include "translate/core/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "translate/core/matching.hpp"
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
  explicit Lowering(const surface::Module& module) : own_(module), prelude_(surface::prelude()) {
    functions().emplace_back();
  }

  void lower_entry(const Entry& entry) {
    std::vector<VariableId> cells;
    std::vector<Expr> values;
    for (const Argument& argument : entry.arguments) {
      if (argument.parameter.kind == surface::LawParameter::Kind::expression) continue;
      values.push_back(value_of(argument));
      cells.push_back(builder_.new_variable(argument.parameter.name));
    }
    auto cell = cells.begin();
    for (const Argument& argument : entry.arguments) {
      const bool is_written_out = argument.parameter.kind == surface::LawParameter::Kind::expression;
      is_written_out ? void(written_out_[argument.parameter.name] = value_of(argument))
                     : scope_.bind(argument.parameter.name, *cell++);
    }
    owner_ = "program";
    Expr body = lower(entry.main);
    if (entry.prefix > 0) {
      body = make(Kind::call, entry.main.place, function_of(*prelude_.definitions.at("take"), prelude_),
                  Expr{Kind::integer, entry.main.place, {}, 0, entry.prefix}, std::move(body));
    }
    functions()[0] = {
        "program", entry.main.place, {}, 0, let(std::move(cells), std::move(values), std::move(body))};
    scope_.unbind_to(0);
    written_out_.clear();
    lower_pending();
  }

  void lower_definition(const Binding& definition) {
    function_of(definition, own_);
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

  Expr value_of(const Argument& argument) {
    if (!argument.value) {
      builder_.program.inputs.push_back(argument.parameter);
      return make(Kind::input, argument.parameter.place,
                  static_cast<std::uint32_t>(builder_.program.inputs.size() - 1));
    }
    Scope outer = std::exchange(scope_, {});
    auto written_out = std::exchange(written_out_, {});
    globals_ = &prelude_;
    Expr value = lower(*argument.value);
    globals_ = &own_;
    scope_ = std::move(outer);
    written_out_ = std::move(written_out);
    return value;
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
    globals_ = &own_;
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
      case Written::list: return builder_.list(expr.place, std::move(parts));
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
    mistakes_.add(
        name.place.error(fmt::format("unbound name `{}`{}", name.text, suggestion(name.text, names))));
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
    if (written_out_.contains(name.text)) return written_out_.at(name.text);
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

  Globals own_;
  Globals prelude_;
  const Globals* globals_ = &own_;
  Builder builder_;
  Scope scope_;
  std::unordered_map<std::string, Expr> written_out_;
  std::string owner_;  ///< the top-level name that lifted functions are named after
  std::unordered_map<const Binding*, std::uint32_t> function_ids_;
  std::deque<Pending> pending_;
  Mistakes mistakes_;
};

}  // namespace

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

Program lower(const surface::Module& module, const Entry& entry) {
  Lowering lowering(module);
  lowering.lower_entry(entry);
  return lowering.take();
}

void check_names(const surface::Module& module) {
  Lowering lowering(module);
  for (const Binding& definition : module.definitions) lowering.lower_definition(definition);
  for (const surface::Law& law : module.laws) {
    std::vector<Argument> arguments;
    for (const surface::LawParameter& parameter : law.parameters) arguments.push_back({parameter});
    lowering.lower_entry({law.left, arguments});
    lowering.lower_entry({law.right, arguments});
  }
  if (module.main) lowering.lower_entry({*module.main});
  lowering.take();
}

}  // namespace ccs::translate::core
