// let x = m in n  becomes  n, where n does not need x
#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

std::size_t drop_dead_bindings(const Workspace& workspace, Expr& let) {
  const std::vector<std::set<std::size_t>> needs = dependencies(let);
  const Names wanted = mentioned_in(let.parts[0]);
  std::set<std::size_t> live;
  for (std::size_t index = 0; index < needs.size(); ++index) {
    if (!share_a_name(bound_by(let.bindings[index]), wanted)) continue;
    live.insert(index);
    live.insert(needs[index].begin(), needs[index].end());
  }
  if (live.empty() && workspace.exposes_a_cell(let.parts[0])) return 0;
  if (live.size() == needs.size() || !workspace.permits(let.place)) return 0;
  std::vector<Binding> kept;
  for (const std::size_t index : live) kept.push_back(std::move(let.bindings[index]));
  let.bindings = std::move(kept);
  drop_if_empty(let);
  return needs.size() - live.size();
}

std::size_t apply_dead_let(Workspace& workspace) {
  return workspace.everywhere(
      [&](Expr& expr) { return expr.kind == Kind::let ? drop_dead_bindings(workspace, expr) : 0; });
}

}  // namespace

Rule dead_let_rule() { return {{"dead-let", "drop a binding that nothing needs", "always"}, apply_dead_let}; }

}  // namespace ccs::translate::rewrites
