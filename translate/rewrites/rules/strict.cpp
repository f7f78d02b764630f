// f(a, b)  becomes  let x = a, y = b in seq(x, y, f(x, y))   (call by value)
#include <span>
#include <utility>

#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

bool is_a_value(const Expr& expr) { return expr.kind < Kind::name || expr.kind == Kind::lambda; }

std::size_t evaluate_arguments_first(Workspace& workspace, Expr& call) {
  if (std::all_of(call.parts.begin() + 1, call.parts.end(), is_a_value) || !workspace.permits(call.place))
    return 0;
  const Place place = call.place;
  std::vector<Binding> bindings;
  Expr in_turn{Kind::call, place, "", 0, exprs(surface::name_at(place, "seq"))};
  for (Expr& argument : std::span(call.parts).subspan(1)) {
    if (is_a_value(argument)) continue;
    if (argument.kind != Kind::name || !is_local(argument.text)) {
      const std::string name = workspace.fresh("x");
      bindings.push_back(
          bind(surface::variable_at(place, name), std::exchange(argument, surface::name_at(place, name))));
    }
    in_turn.parts.push_back(argument);
  }
  if (const Binding* own = workspace.original("seq"))
    throw own->target.place.error("this hides the built-in `seq`, which the rule `strict` needs");
  in_turn.parts.push_back(std::move(call));
  call = let(std::move(bindings), std::move(in_turn));
  return 1;
}

std::size_t apply_strict(Workspace& workspace) {
  return workspace.everywhere([&](Expr& expr) {
    return workspace.calls_a_function(expr) ? evaluate_arguments_first(workspace, expr) : 0;
  });
}

}  // namespace

Rule strict_rule() {
  return {{"strict", "evaluate a call's arguments first",
           "each argument has a result, makes no choice and hits no error"},
          apply_strict};
}

}  // namespace ccs::translate::rewrites
