// Makes core expressions: the built-in functions, and what the surface language has only as a convenience.
#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "translate/core/core.hpp"

namespace ccs::translate::core {

struct BuiltIn {
  std::string_view name;
  std::size_t arity;
  bool takes_more = false;
};

const BuiltIn* find_built_in(std::string_view name);
std::vector<std::string_view> built_in_names();

template <typename... Parts>
Expr make(Expr::Kind kind, Place place, std::uint32_t index, Parts... parts) {
  Expr expr{kind, place, {}, index};
  (expr.parts.push_back(std::move(parts)), ...);
  return expr;
}

inline Expr variable(Place place, VariableId id) { return make(Expr::Kind::variable, place, id); }
inline Expr boolean(Place place, bool truth) { return {Expr::Kind::boolean, place, {}, 0, truth ? 1 : 0}; }

/// `definitions` has one expression for each of `variables`.
Expr let(std::vector<VariableId> variables, std::vector<Expr> definitions, Expr body);

class Builder {
 public:
  VariableId new_variable(std::string name);
  /// The same number each time for one name and arity.
  std::uint32_t constructor(const std::string& name, std::vector<std::string> fields);
  std::uint32_t tuple(std::size_t arity);
  Expr string(Place place, const std::string& text);

  /// Precondition: there are as many arguments as it takes.
  Expr built_in(std::string_view name, Place place, std::vector<Expr> arguments);
  static Expr infix(std::string_view symbol, Place place, Expr left, Expr right);
  /// The elements, and then `rest`.
  Expr list(Place place, std::vector<Expr> elements, Expr rest);

  /// Makes a function of `body` that takes its free variables before `parameters`. The result is a `closure`,
  /// or a `call` if there are no parameters.
  Expr lift(std::string name, Place place, const std::vector<VariableId>& parameters, Expr body);

  Program program;

 private:
  Expr tagged(const std::string& tag, Expr value);

  std::map<std::pair<std::string, std::size_t>, std::uint32_t> constructors_;
  std::map<std::string, std::uint32_t> strings_;
};

}  // namespace ccs::translate::core
