// let x = m in C[x, x]  becomes  C[m, m]   (Keller's splitting transformation)
#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

std::size_t split(Workspace& workspace, Expr& let) {
  std::size_t count = 0;
  const std::vector<std::set<std::size_t>> needs = dependencies(let);
  for (std::size_t index = needs.size(); index-- > 0;) {
    const Binding& binding = let.bindings[index];
    if (binding.target.kind != Kind::variable || binding.has_rules() || needs[index].contains(index))
      continue;
    if (count_mentions(let, binding.target.text) == 0 || !workspace.permits(binding.target.place)) continue;
    const Binding taken = std::move(let.bindings[index]);
    let.bindings.erase(let.bindings.begin() + static_cast<std::ptrdiff_t>(index));
    workspace.substitute(let, taken.target.text, taken.clauses[0].body);
    ++count;
  }
  drop_if_empty(let);
  return count;
}

std::size_t apply_split(Workspace& workspace) {
  return workspace.everywhere(
      [&](Expr& expr) { return expr.kind == Kind::let ? split(workspace, expr) : 0; });
}

}  // namespace

Rule split_rule() {
  return {{"split", "inline a shared binding",
           "the binding makes no choice and no reference, and no pcond compares its cell"},
          apply_split};
}

}  // namespace ccs::translate::rewrites
