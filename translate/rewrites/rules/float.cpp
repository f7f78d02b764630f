// λx. C[m]  becomes  let v = m in λx. C[v], where m does not need x   (full laziness)
#include <utility>

#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

void float_out(Workspace& workspace, Expr& expr, const Names& inside, std::vector<Binding>& floated) {
  if (workspace.is_trivial(expr)) return;
  if (share_a_name(free_in(expr), inside)) {
    for_each_child(expr, [&](Expr& child) { float_out(workspace, child, inside, floated); });
    return;
  }
  if (!workspace.permits(expr.place)) return;
  const std::string name = workspace.fresh("v");
  const Place place = expr.place;
  floated.push_back(
      bind(surface::variable_at(place, name), std::exchange(expr, surface::name_at(place, name))));
}

/// A top-level name is evaluated afresh at each mention, so nothing is gained by floating out of its lambda.
std::size_t apply_float(Workspace& workspace) {
  return workspace.everywhere([&](Expr& lambda) {
    std::vector<Binding> floated;
    if (lambda.kind == Kind::lambda && !workspace.is_top_level(lambda))
      float_out(workspace, lambda.clauses[0].body, bound_in(lambda), floated);
    const std::size_t count = floated.size();
    if (count > 0) lambda = let(std::move(floated), std::move(lambda));
    return count;
  });
}

}  // namespace

Rule float_rule() {
  return {{"float", "move what does not need a lambda's parameters out of it",
           "what moves makes no choice and no reference, and no pcond compares its cell"},
          apply_float};
}

}  // namespace ccs::translate::rewrites
