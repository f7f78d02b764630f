#include "translate/haskell/lowering/lifting.hpp"

#include <algorithm>
#include <utility>

#include "translate/core/builder.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::VariableId;

namespace {

struct Inliner {
  static constexpr unsigned deepest = 40;

  core::Program& program;
  const std::set<std::uint32_t>& joins;
  std::vector<unsigned> calls = std::vector<unsigned>(program.functions.size());
  std::vector<std::uint32_t> pending{};

  void visit(Expr& expr, unsigned depth) {
    while (expr.kind == Expr::Kind::call && joins.contains(expr.index)) {
      Expr& body = program.functions[expr.index].body;
      if (body.parts.empty() && !body.names_a_function()) {
        expr = body;
      } else if (calls[expr.index] == 1 && depth < deepest) {
        expr = std::exchange(body, {Expr::Kind::fail, body.place});
      } else {
        if (std::exchange(calls[expr.index], 0) > 0) pending.push_back(expr.index);
        return;
      }
    }
    for (Expr& part : expr.parts) visit(part, depth + 1);
  }
};

}  // namespace

void inline_joins(core::Program& program, const std::set<std::uint32_t>& joins) {
  Inliner inliner{program, joins};
  for (std::uint32_t index = 0; index < program.functions.size(); ++index) {
    if (!joins.contains(index)) inliner.pending.push_back(index);
    for_each_within(program.functions[index].body, [&](const Expr& expr) {
      if (expr.names_a_function()) ++inliner.calls[expr.index];
    });
  }
  while (!inliner.pending.empty()) {
    const std::uint32_t next = inliner.pending.back();
    inliner.pending.pop_back();
    inliner.visit(program.functions[next].body, 0);
  }
}

void close_functions(core::Program& program) {
  const std::size_t count = program.functions.size();
  std::vector<std::set<VariableId>> bound(count);
  std::vector<std::set<VariableId>> needed(count);
  std::vector<std::set<std::size_t>> callers(count);
  std::vector<std::pair<std::size_t, VariableId>> pending;
  for (std::size_t index = 0; index < count; ++index) {
    const core::Function& function = program.functions[index];
    bound[index].insert(function.parameters.begin(), function.parameters.end());
    for_each_within(function.body, [&](const Expr& expr) {
      bound[index].insert(expr.binds.begin(), expr.binds.end());
      if (expr.names_a_function()) callers[expr.index].insert(index);
      if (expr.kind == Expr::Kind::variable) pending.emplace_back(index, expr.index);
    });
  }
  while (!pending.empty()) {
    const auto [function, variable] = pending.back();
    pending.pop_back();
    if (bound[function].contains(variable) || !needed[function].insert(variable).second) continue;
    for (const std::size_t caller : callers[function]) pending.emplace_back(caller, variable);
  }
  for (std::size_t index = 0; index < count; ++index) {
    core::Function& function = program.functions[index];
    function.parameters.insert(function.parameters.begin(), needed[index].begin(), needed[index].end());
    function.captured = needed[index].size();
    for_each_within(function.body, [&](Expr& expr) {
      if (!expr.names_a_function()) return;
      auto position = expr.parts.begin();
      for (const VariableId variable : needed[expr.index])
        position = expr.parts.insert(position, core::variable(expr.place, variable)) + 1;
    });
  }
}

}  // namespace ccs::translate::haskell
