#include "ccs/semantics/guardedness.hpp"

#include <fmt/format.h>

#include "ccs/syntax/resolve.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

std::vector<TermId> unguarded_calls(const Tree& tree, const Definition& definition) {
  std::vector<TermId> calls;
  for (std::vector<TermId> pending{definition.body}; !pending.empty();) {
    const TermId id = pending.back();
    pending.pop_back();
    const Term& term = tree.terms[id];
    if (term.kind == TermKind::call) calls.push_back(id);
    if (is_prefix(term.kind) || is_test(term.kind) || term.kind == TermKind::delay) continue;
    pending.insert(pending.end(), term.parts.begin(), term.parts.end());
  }
  return calls;
}

struct Visit {
  std::uint32_t definition;
  std::vector<TermId> calls;
};

Error cycle_error(const Tree& tree, const std::vector<Visit>& path, const Term& call) {
  const std::string& callee = tree.symbols[call.name];
  const std::string& caller = tree.symbols[tree.definitions[path.back().definition].name];
  const std::string route = callee == caller ? "" : fmt::format(", through `{}`,", caller);
  return tree.error(call.place,
                    fmt::format("unguarded recursion: `{}` calls itself{} before any action", callee, route));
}

}  // namespace

std::vector<bool> reachable_definitions(const Tree& tree) {
  std::vector<std::vector<std::uint32_t>> uses(tree.definitions.size());
  for (std::size_t user = 0; user < uses.size(); ++user) {
    const auto note = [&](const Expr& expr) {
      if (expr.kind == ExprKind::behaviour) uses[user].push_back(tree.definition_index.at(expr.name));
    };
    for (TermId id = tree.definitions[user].first_term; id <= tree.definitions[user].body; ++id) {
      const Term& term = tree.terms[id];
      if (term.kind == TermKind::call) uses[user].push_back(tree.definition_index.at(term.name));
      for_each_expr(term, [&](ExprId expr) { for_each_within(tree, expr, note); });
    }
  }
  std::vector<bool> reachable(uses.size());
  reachable.back() = true;
  spread(reachable, uses);
  return reachable;
}

void check_guardedness(const Tree& tree) {
  enum class Mark : std::uint8_t { unseen, open, done };
  const std::vector<bool> reachable = reachable_definitions(tree);
  std::vector<Mark> marks(reachable.size(), Mark::unseen);
  std::vector<Visit> path;
  const auto enter = [&](std::uint32_t definition) {
    marks[definition] = Mark::open;
    path.push_back({definition, unguarded_calls(tree, tree.definitions[definition])});
  };
  for (std::uint32_t root = 0; root < reachable.size(); ++root) {
    if (reachable[root] && marks[root] == Mark::unseen) enter(root);
    while (!path.empty()) {
      if (path.back().calls.empty()) {
        marks[path.back().definition] = Mark::done;
        path.pop_back();
        continue;
      }
      const Term& call = tree.terms[path.back().calls.back()];
      path.back().calls.pop_back();
      const std::uint32_t callee = tree.definition_index.at(call.name);
      if (marks[callee] == Mark::open) throw cycle_error(tree, path, call);
      if (marks[callee] == Mark::unseen) enter(callee);
    }
  }
}

}  // namespace ccs::semantics
