// C[m, m]  becomes  let v = m in C[v, v]   (Keller's folding, the inverse of splitting)
#include <algorithm>
#include <map>
#include <utility>

#include "translate/rewrites/workspace.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::translate::rewrites {
namespace {

using Copies = std::map<std::string, std::vector<Expr*>>;

/// A lambda's body may run any number of times, so what is in it is not shared with what is outside.
void find_copies(const Workspace& workspace, Expr& expr, const Names& inner, Copies& copies) {
  if (workspace.is_trivial(expr)) return;
  if (!share_a_name(free_in(expr), inner))
    copies[surface::print_expr(with_numbered_variables(expr))].push_back(&expr);
  if (expr.kind == Kind::lambda) return;
  for (Expr& part : expr.parts) find_copies(workspace, part, inner, copies);
  for (Clause& arm : expr.clauses) find_copies(workspace, arm.body, inner, copies);
  for (Binding& binding : expr.bindings) {
    if (!binding.has_rules()) find_copies(workspace, binding.clauses[0].body, inner, copies);
  }
}

/// Shares the longest repeated expression that needs no variable bound further in, and so on until none is
/// left.
std::size_t fold(Workspace& workspace, Expr& scope) {
  std::set<std::string> refused;
  for (std::size_t count = 0;;) {
    Names inner = bound_in(scope);
    for (const Binding& binding : scope.bindings) {
      for (const std::string& name : bound_by(binding)) inner.erase(name);
    }
    Copies copies;
    find_copies(workspace, scope, inner, copies);
    std::erase_if(
        copies, [&](const auto& entry) { return entry.second.size() < 2 || refused.contains(entry.first); });
    if (copies.empty()) return count;
    const auto longest = std::max_element(
        copies.begin(), copies.end(),
        [](const auto& left, const auto& right) { return left.first.size() < right.first.size(); });
    if (!workspace.permits(longest->second[0]->place)) {
      refused.insert(longest->first);
      continue;
    }
    ++count;
    const Expr name = surface::name_at(scope.place, workspace.fresh("v"));
    Expr shared;
    for (Expr* copy : longest->second) shared = std::exchange(*copy, name);
    if (scope.kind != Kind::let) scope = {Kind::let, name.place, "", 0, exprs(std::move(scope))};
    scope.bindings.push_back(bind(surface::variable_at(name.place, name.text), std::move(shared)));
  }
}

/// Outermost first, so that a copy inside a scope is shared with one outside it.
std::size_t fold_within(Workspace& workspace, Expr& expr, bool opens_a_scope) {
  std::size_t count = opens_a_scope || expr.kind == Kind::let ? fold(workspace, expr) : 0;
  for (Expr& part : expr.parts) count += fold_within(workspace, part, false);
  for (Clause& clause : expr.clauses) count += fold_within(workspace, clause.body, true);
  for (Binding& binding : expr.bindings) {
    for (Clause& clause : binding.clauses) count += fold_within(workspace, clause.body, binding.has_rules());
  }
  return count;
}

std::size_t apply_fold(Workspace& workspace) {
  return workspace.in_each_body([&](Expr& body) { return fold_within(workspace, body, true); });
}

}  // namespace

Rule fold_rule() {
  return {{"fold", "share common subexpressions",
           "what is shared makes no choice and no reference, and no pcond compares its cell"},
          apply_fold};
}

}  // namespace ccs::translate::rewrites
