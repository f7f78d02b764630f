#include "translate/surface/patterns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "ccs/source/scanner.hpp"

namespace ccs::translate::surface {

using Kind = Expr::Kind;

namespace {

class PatternFinisher {
 public:
  explicit PatternFinisher(const Module& module) : arities_(constructor_arities(module)) {}

  void finish(Expr& expr) {
    std::set<std::string> bound;
    for (Binding& binding : std::exchange(expr.bindings, {})) add_binding(std::move(binding), expr.bindings);
    for (Binding& binding : expr.bindings) {
      binding.target.kind == Kind::name&& binding.target.text != "_" ? define(binding.target, bound)
                                                                     : pattern(binding.target, bound);
      finish(binding.clauses);
    }
    for (Expr& part : expr.parts) finish(part);
    finish(expr.clauses);
  }

  void finish(std::vector<Clause>& clauses) {
    for (Clause& clause : clauses) {
      std::set<std::string> bound;
      for (Expr& parameter : clause.patterns) pattern(parameter, bound);
      finish(clause.body);
    }
  }

  void define(Expr& name, std::set<std::string>& bound) const {
    if (arities_.contains(name.text))
      throw name.place.error(fmt::format("`{}` is a constructor, and cannot be defined", name.text));
    if (!bound.insert(name.text).second) {
      throw name.place.error(
          fmt::format("`{}` is defined twice; the rules of one function must stand together", name.text));
    }
    name.kind = Kind::variable;
  }

 private:
  /// `let Node(a, b) = t` reads like a function's rule.
  void add_binding(Binding binding, std::vector<Binding>& bindings) const {
    if (!binding.has_rules() || (!arities_.contains(binding.target.text) && binding.target.text != "app")) {
      bindings.push_back(std::move(binding));
      return;
    }
    for (Clause& clause : binding.clauses) {
      clause.patterns.insert(clause.patterns.begin(), binding.target);
      bindings.push_back(bind({Kind::call, binding.target.place, "", 0, std::move(clause.patterns)},
                              std::move(clause.body)));
    }
  }

  void pattern(Expr& expr, std::set<std::string>& bound) const {
    if (expr.kind == Kind::name && !is_constant(expr.text)) expr.kind = Kind::variable;
    if (expr.kind == Kind::name && arities_.contains(expr.text)) check_fields(expr, 0);
    if (expr.kind == Kind::variable && !bound.insert(expr.text).second) {
      throw expr.place.error(fmt::format("`{}` is bound twice", expr.text));
    }
    if (expr.kind == Kind::variable && starts_capital(expr.text) && !nearest(expr.text).empty())
      check_fields(expr, 0);
    if (expr.kind == Kind::call) {
      check_fields(expr.parts[0], expr.parts.size() - 1);
    } else if (expr.kind >= Kind::conditional || expr.kind == Kind::negation ||
               (expr.kind == Kind::binary && expr.text != ":")) {
      throw expr.place.error("this is not a pattern");
    }
    for (std::size_t index = expr.kind == Kind::call ? 1 : 0; index < expr.parts.size(); ++index)
      pattern(expr.parts[index], bound);
  }

  [[nodiscard]] bool is_constant(const std::string& name) const {
    return name == "_" || name == "nil" || name == "true" || name == "false" || name == "tt" ||
           name == "ff" || arities_.contains(name);
  }

  void check_fields(const Expr& constructor, std::size_t given) const {
    if (constructor.kind > Kind::variable || constructor.kind < Kind::name)
      throw constructor.place.error("this is not a pattern");
    const auto known = arities_.find(constructor.text);
    if (known == arities_.end() && constructor.text != "app") {
      throw constructor.place.error(
          fmt::format("unknown constructor `{}`{}", constructor.text, nearest(constructor.text)));
    }
    if (const std::size_t wanted = known == arities_.end() ? 2 : known->second; wanted != given) {
      throw constructor.place.error(fmt::format("`{}` has {}, but the pattern has {}", constructor.text,
                                                counted(wanted, "field"), given));
    }
  }

  [[nodiscard]] std::string nearest(const std::string& name) const {
    std::vector<std::string_view> names;
    for (const auto& entry : arities_) names.emplace_back(entry.first);
    return suggestion(name, names);
  }

  std::map<std::string, std::size_t, std::less<>> arities_;
};

}  // namespace

std::map<std::string, std::size_t, std::less<>> constructor_arities(const Module& module) {
  std::map<std::string, std::size_t, std::less<>> arities;
  for (const DataType& type : module.types) {
    for (const Constructor& constructor : type.constructors) {
      if (!arities.emplace(constructor.name, constructor.fields.size()).second) {
        throw constructor.place.error(fmt::format("`{}` is defined twice", constructor.name));
      }
    }
  }
  for (const char* const tag : {"Left", "Right"}) {
    const auto defines = [&](const Binding& definition) { return definition.target.text == tag; };
    if (std::none_of(module.definitions.begin(), module.definitions.end(), defines)) arities.emplace(tag, 1);
  }
  return arities;
}

void finish_patterns(Module& module) {
  PatternFinisher finisher(module);
  std::set<std::string> defined;
  for (Binding& definition : module.definitions) {
    if (definition.target.kind != Kind::name)
      throw definition.target.place.error("a definition starts with a name");
    finisher.define(definition.target, defined);
    finisher.finish(definition.clauses);
  }
  for (Law& law : module.laws) for_each_side(law, [&](Expr& side) { finisher.finish(side); });
  if (module.main) finisher.finish(*module.main);
}

void finish_patterns(const Module& scope, Expr& expr) { PatternFinisher(scope).finish(expr); }

}  // namespace ccs::translate::surface
