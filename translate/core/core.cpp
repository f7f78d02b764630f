#include "translate/core/core.hpp"

#include <algorithm>

#include "ccs/support/sequence_set.hpp"

namespace ccs::translate::core {

using Kind = Expr::Kind;

/// No variable is bound in two places, so what is used and not bound within is free.
std::vector<VariableId> free_variables(const Expr& expr) {
  std::vector<VariableId> used;
  std::vector<VariableId> bound;
  for_each_within(expr, [&](const Expr& part) {
    if (part.kind == Kind::variable) used.push_back(part.index);
    bound.insert(bound.end(), part.binds.begin(), part.binds.end());
  });
  sort_unique(used);
  sort_unique(bound);
  std::erase_if(
      used, [&](VariableId variable) { return std::binary_search(bound.begin(), bound.end(), variable); });
  return used;
}

bool has_expr(const Program& program, const std::function<bool(const Expr&)>& fits) {
  bool found = false;
  for (const Function& function : program.functions)
    for_each_within(function.body, [&](const Expr& expr) { found = found || fits(expr); });
  return found;
}

bool is_deterministic(const Program& program) {
  return !has_expr(program, [](const Expr& expr) {
    return expr.kind == Kind::choice || expr.kind == Kind::amb || expr.kind == Kind::par ||
           expr.kind == Kind::pcond || (expr.kind == Kind::construct && expr.index == reference);
  });
}

bool makes_structures(const Program& program) {
  return has_expr(program, [](const Expr& expr) {
    return (expr.kind == Kind::construct && !expr.parts.empty()) || expr.kind == Kind::input;
  });
}

std::string faults::not_a_function(std::size_t arity) {
  return "wrong type: expected a function of " + counted(arity, "argument");
}

}  // namespace ccs::translate::core
