// Programs as they are written. Rewrites work on this form; everything else works on the core.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ccs/inputs.hpp"
#include "translate/surface/place.hpp"

namespace ccs::translate::haskell {
struct Project;
}

namespace ccs::translate::surface {

inline constexpr unsigned max_nesting = 1000;

struct Clause;
struct Binding;

/// Patterns are expressions too: literals, names, constructor calls, `:`, tuples and lists.
struct Expr {
  enum class Kind : std::uint8_t {
    integer,   ///< `number`
    string,    ///< `text`
    name,      ///< `text`; in a pattern also `_`
    variable,  ///< `text`, where a pattern binds it
    call,      ///< `parts[0](parts[1], ...)`
    binary,    ///< `parts[0] text parts[1]`
    negation,  ///< `-parts[0]`
    tuple,
    list,
    conditional,
    lambda,  ///< `clauses[0]`
    let,     ///< `let bindings in parts[0]`
    cases    ///< `case parts[0] of { clauses }`
  };

  Kind kind = Kind::integer;
  Place place{};
  std::string text{};
  std::int64_t number = 0;
  std::vector<Expr> parts{};
  std::vector<Clause> clauses;
  std::vector<Binding> bindings;
};

/// A lambda, an arm of a `case`, or a rule of a function.
struct Clause {
  std::vector<Expr> patterns;
  Expr body;
};

/// `target = body`, as one clause with no patterns, or the rules of the function `target`.
struct Binding {
  Expr target;
  std::vector<Clause> clauses;

  [[nodiscard]] bool has_rules() const { return !clauses[0].patterns.empty(); }
  /// A function's clauses, whether it is written with rules or as a lambda. Null for any other binding.
  [[nodiscard]] const std::vector<Clause>* function_clauses() const {
    if (has_rules()) return &clauses;
    return clauses[0].body.kind == Expr::Kind::lambda ? &clauses[0].body.clauses : nullptr;
  }
};

struct Domain {
  enum class Kind : std::uint8_t {
    unstated,
    named,  ///< `name`, or `name(parts)`
    range,
    tuple,
    function  ///< from all `parts` but the last, to the last
  };

  Kind kind = Kind::unstated;
  Place place{};
  std::string name{};
  std::vector<Domain> parts{};
  std::int64_t low = 0;
  std::int64_t high = 0;
};

struct Constructor {
  std::string name;
  Place place;
  std::vector<std::string> fields;
  std::vector<Domain> domains{};  ///< one for each field
};

struct DataType {
  std::string name;
  std::vector<Constructor> constructors;
  std::vector<std::string> variables{};
};

struct LawParameter {
  std::string name;
  Place place{};
  bool is_expression = false;
  Inputs mark = Inputs::any;
  Domain domain{};
};

struct Claim {
  Expr left{};
  bool is_refinement = false;
  std::optional<Expr> right{};  ///< only a condition may lack it
};

struct Law {
  std::string name;
  Place place;
  Inputs mark = Inputs::any;
  std::vector<LawParameter> parameters{};
  std::string relation{};  ///< empty for the default
  Place relation_place{};
  std::vector<Claim> claims{};  ///< the law's own, and then its conditions
};

struct Module {
  std::vector<std::shared_ptr<const Source>> sources;
  std::vector<DataType> types;
  std::vector<Binding> definitions;
  std::vector<Law> laws;
  std::optional<Expr> main;
  /// A Haskell or Curry program has this, its file as the one source, and nothing else here.
  std::shared_ptr<const haskell::Project> haskell{};
};

inline Expr name_at(Place place, std::string text) { return {Expr::Kind::name, place, std::move(text)}; }
inline Expr variable_at(Place place, std::string text) {
  return {Expr::Kind::variable, place, std::move(text)};
}

/// An initializer list would copy the parts, and with them everything below.
template <typename... Parts>
std::vector<Expr> exprs(Parts... parts) {
  std::vector<Expr> all;
  (all.push_back(std::move(parts)), ...);
  return all;
}

inline Binding bind(Expr target, Expr body) {
  Binding binding{std::move(target), {}};
  binding.clauses.push_back({{}, std::move(body)});
  return binding;
}

inline Expr let(std::vector<Binding> bindings, Expr body) {
  if (bindings.empty()) return body;
  const Place place = body.place;
  return {Expr::Kind::let, place, "", 0, exprs(std::move(body)), {}, std::move(bindings)};
}

inline Expr binary(Place place, std::string symbol, Expr left, Expr right) {
  return {Expr::Kind::binary, place, std::move(symbol), 0, exprs(std::move(left), std::move(right))};
}

/// Calls `visit` on each variable that the pattern binds.
template <typename Pattern, typename Visit>
void for_each_variable(Pattern& pattern, const Visit& visit) {
  if (pattern.kind == Expr::Kind::variable) visit(pattern);
  for (auto& part : pattern.parts) for_each_variable(part, visit);
}

/// Calls `visit` on each expression directly within this one. Patterns do not count.
template <typename Whole, typename Visit>
void for_each_child(Whole& expr, const Visit& visit) {
  for (auto& binding : expr.bindings) {
    for (auto& clause : binding.clauses) visit(clause.body);
  }
  for (auto& part : expr.parts) visit(part);
  for (auto& clause : expr.clauses) visit(clause.body);
}

/// Calls `visit` on each side of the law's claim and of its conditions.
template <typename WholeLaw, typename Visit>
void for_each_side(WholeLaw& law, const Visit& visit) {
  for (auto& claim : law.claims) {
    visit(claim.left);
    if (claim.right) visit(*claim.right);
  }
}

inline unsigned height_of(const Expr& expr) {
  unsigned height = 0;
  for_each_child(expr, [&](const Expr& child) { height = std::max(height, height_of(child)); });
  return height + 1;
}

}  // namespace ccs::translate::surface
