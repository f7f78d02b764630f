// f(a, b)  becomes  let x = a, y = b in m, where f(x, y) = m
#include <algorithm>

#include "translate/rewrites/workspace.hpp"

namespace ccs::translate::rewrites {
namespace {

/// Null unless the callee has one rule, and that tests nothing.
const Clause* only_rule(const Workspace& workspace, const Expr& call) {
  const Expr& callee = call.parts[0];
  const Binding* const definition = callee.kind == Kind::name ? workspace.original(callee.text) : nullptr;
  const std::vector<Clause>* const rules = callee.kind == Kind::lambda ? &callee.clauses
                                           : definition != nullptr     ? definition->function_clauses()
                                                                       : nullptr;
  if (rules == nullptr || rules->size() > 1 || rules->front().patterns.size() + 1 != call.parts.size())
    return nullptr;
  const auto tests_nothing = [](const Expr& pattern) {
    return pattern.kind == Kind::variable || (pattern.kind == Kind::name && pattern.text == "_");
  };
  return std::all_of(rules->front().patterns.begin(), rules->front().patterns.end(), tests_nothing)
             ? rules->data()
             : nullptr;
}

std::size_t apply_inline(Workspace& workspace) {
  return workspace.everywhere([&](Expr& call) {
    const Clause* const rule = call.kind == Kind::call ? only_rule(workspace, call) : nullptr;
    if (rule == nullptr || !workspace.permits(call.place)) return 0;
    Clause own = std::move(workspace.copy({Kind::lambda, call.place, "", 0, {}, {*rule}}).clauses[0]);
    std::vector<Binding> bindings;
    for (std::size_t index = 0; index < own.patterns.size(); ++index) {
      if (own.patterns[index].kind == Kind::variable)
        bindings.push_back(bind(std::move(own.patterns[index]), std::move(call.parts[index + 1])));
    }
    if (bindings.empty() && workspace.exposes_a_cell(own.body)) return 0;
    call = let(std::move(bindings), std::move(own.body));
    return 1;
  });
}

}  // namespace

Rule inline_rule() { return {{"inline", "turn a call into a let", "always"}, apply_inline}; }

}  // namespace ccs::translate::rewrites
