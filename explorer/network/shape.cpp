#include "explorer/network/shape.hpp"

#include "ccs/semantics/guardedness.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs::explorer {
namespace {

using syntax::ExprKind;

/// While no output carries a port, only a parameter can hold one.
bool may_send_a_port(const syntax::Tree& tree) {
  std::vector<bool> may_hold_port(tree.parameter_count);
  std::vector<std::vector<std::uint32_t>> receivers(tree.parameter_count);
  for (const syntax::Passing& passing : syntax::passings(tree)) {
    for_each_within(tree, passing.argument, [&](const syntax::Expr& expr) {
      if (expr.kind == ExprKind::port) may_hold_port[passing.parameter] = true;
      if (expr.kind == ExprKind::variable && expr.number >= 0)
        receivers[expr.number].push_back(passing.parameter);
    });
  }
  syntax::spread(may_hold_port, receivers);
  const std::vector<bool> reachable = semantics::reachable_definitions(tree);
  bool sends_port = false;
  const auto note = [&](const syntax::Expr& expr) {
    sends_port = sends_port || expr.kind == ExprKind::port ||
                 (expr.kind == ExprKind::variable && expr.number >= 0 && may_hold_port[expr.number]);
  };
  for (std::size_t index = 0; index < reachable.size(); ++index) {
    const syntax::Definition& definition = tree.definitions[index];
    for (syntax::TermId id = definition.first_term; reachable[index] && id <= definition.body; ++id) {
      if (tree.terms[id].kind != syntax::TermKind::output) continue;
      for (const syntax::ExprId value : tree.terms[id].values) for_each_within(tree, value, note);
    }
  }
  return sends_port;
}

}  // namespace

Configuration start_of(const Code& code, const Limits& limits) {
  Configuration start(code, false, limits);
  start.names_ports = true;
  start.start();
  return start;
}

bool has_fixed_shape(const Configuration& start) {
  const Code& code = start.code();
  std::vector<bool> seen(code.nodes.size());
  std::vector<AgentId> agents;
  start.list_agents(agents);
  std::vector<NodeId> pending;
  for (const AgentId agent : agents) pending.push_back(start.node_id(agent));
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    const Node::Kind kind = code.nodes[id].kind;
    if (kind == Node::Kind::fresh || kind == Node::Kind::relabel || kind == Node::Kind::run ||
        code.nodes[id].is_parallel())
      return false;
    for (const Edge& edge : code.nodes[id].edges) pending.push_back(edge.target);
  }
  return !may_send_a_port(*code.tree);
}

}  // namespace ccs::explorer
