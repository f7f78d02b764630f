// let y = m[x, y] in n  becomes  let y = g(x) in n, where g(x) = m[x, g(x)]   (Keller's loop removal theorem)
#include <algorithm>

#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

/// The binding's value, with the cycle's variables bound to `calls`.
Expr unrolled(Workspace& workspace, const Binding& original, const std::vector<Binding>& calls) {
  Expr body = original.has_rules()
                  ? let({original}, surface::name_at(original.target.place, original.target.text))
                  : original.clauses[0].body;
  std::vector<Binding> kept;
  for (const Binding& call : calls) {
    if (!share_a_name(bound_by(call), free_in(body))) continue;
    const bool is_used_once =
        call.target.kind == Kind::variable && count_mentions(body, call.target.text) == 1;
    is_used_once ? workspace.substitute(body, call.target.text, call.clauses[0].body) : kept.push_back(call);
  }
  return let(std::move(kept), std::move(body));
}

/// Each binding of the cycle becomes a call of a new top-level function, which takes the variables it needs.
void cut_cycle(Workspace& workspace, Expr& whole, const std::vector<std::size_t>& cycle) {
  const Place place = whole.place;
  std::vector<Binding> originals;
  for (const std::size_t index : cycle) originals.push_back(whole.bindings[index]);
  Names imports = free_in(let(originals, Expr{}));
  std::erase_if(imports, [](const std::string& name) { return !is_local(name); });
  std::vector<Binding> calls;
  std::vector<std::string> functions;
  for (const Binding& original : originals) {
    Expr call{Kind::call, place, "", 0,
              exprs(surface::name_at(
                  place, functions.emplace_back(workspace.fresh_global(*bound_by(original).begin()))))};
    for (const std::string& name : imports) call.parts.push_back(surface::name_at(place, name));
    calls.push_back(bind(original.target, imports.empty() ? call.parts[0] : call));
  }
  for (std::size_t index = 0; index < cycle.size(); ++index) {
    Expr function{Kind::lambda, place, "", 0, {}, {{{}, unrolled(workspace, originals[index], calls)}}};
    for (const std::string& name : imports)
      function.clauses[0].patterns.push_back(surface::variable_at(place, name));
    workspace.define({surface::variable_at(place, functions[index]), workspace.copy(function).clauses});
    whole.bindings[cycle[index]] = calls[index];
  }
}

std::size_t remove_loops(Workspace& workspace, Expr& whole) {
  const std::vector<std::set<std::size_t>> needs = dependencies(whole);
  std::size_t count = 0;
  for (std::size_t index = 0; index < needs.size(); ++index) {
    std::vector<std::size_t> cycle;
    std::copy_if(needs[index].begin(), needs[index].end(), std::back_inserter(cycle),
                 [&](std::size_t other) { return needs[other].contains(index); });
    // Local functions that call each other are recursion already.
    const auto is_function = [&](std::size_t member) {
      return whole.bindings[member].function_clauses() != nullptr;
    };
    if (cycle.empty() || cycle[0] != index || std::all_of(cycle.begin(), cycle.end(), is_function)) continue;
    if (!workspace.permits(whole.bindings[index].target.place)) continue;
    cut_cycle(workspace, whole, cycle);
    ++count;
  }
  return count;
}

std::size_t apply_remove_loops(Workspace& workspace) {
  return workspace.everywhere([&](Expr& expr) { return remove_loops(workspace, expr); });
}

}  // namespace

Rule remove_loops_rule() {
  return {{"remove-loops", "turn a cyclic binding into recursion",
           "the cycle makes no choice and no reference, and no pcond compares its cell"},
          apply_remove_loops};
}

}  // namespace ccs::translate::rewrites
