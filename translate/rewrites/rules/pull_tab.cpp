// f(a ? b, c)  becomes  f(a, c) ? f(b, c)
// This is the step of Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab transformation", without
// identifiers.
#include <algorithm>

#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

std::size_t pull_tab(Workspace& workspace, Expr& call) {
  const auto choice = std::find_if(call.parts.begin() + 1, call.parts.end(), [](const Expr& part) {
    return part.kind == Kind::binary && part.text == "?";
  });
  if (choice == call.parts.end() || !workspace.permits(choice->place)) return 0;
  Expr pulled = std::move(*choice);
  *choice = std::move(pulled.parts[0]);
  pulled.parts[0] = workspace.copy(call);
  *choice = std::move(pulled.parts[1]);
  pulled.parts[1] = std::move(call);
  call = std::move(pulled);
  return 1;
}

std::size_t apply_pull_tab(Workspace& workspace) {
  return workspace.everywhere(
      [&](Expr& expr) { return expr.kind == Kind::call ? pull_tab(workspace, expr) : 0; });
}

}  // namespace

Rule pull_tab_rule() {
  return {{"pull-tab", "lift a choice over a call",
           "the call demands that argument before it does anything else"},
          apply_pull_tab};
}

}  // namespace ccs::translate::rewrites
