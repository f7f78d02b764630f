// `gamb` without a race: the five steps of Tsuiki and Sugihara, "Streams with a bottom in functional
// languages", section 3. Their rules (I) are those of `first`, `rest`, `not` and `nh`; a pattern binding
// stands for `first` and `rest`.
//
// Step 1 applies the rules only where an argument needs them, not below a `:`, which gives the same values
// and redexes. An argument may be of any type, and is ready once it has a constructor.
#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

#include "translate/core/stream_forms.hpp"
#include "translate/graph/rewriter.hpp"

namespace ccs::translate::graph {

using Kind = Node::Kind;

Rewriter::Move Rewriter::run_gamb(NodeId id) {
  const Node& gamb = graph[id];
  // (1) Apply the rules (I) to both arguments.
  for (const std::size_t side : {0, 1}) {
    simplify(id, side);
    if (gamb.kind == Kind::choice) return Move::carry_on;
  }
  // (2) Answer with one that has a value, the left if both have.
  for (const std::size_t side : {0, 1}) {
    const NodeId argument = follow(id, side);
    if (!graph[argument].is_value()) continue;
    const core::Expr& tag = gamb_tag(*gamb.expr, side);
    graph.set(id, Kind::data, &tag, tag.index, {argument});
    note(Step::rewrite, id);
    return Move::rewritten;
  }
  // (3) Their leftmost outermost redexes must be one. Two copies of a choice count as one.
  const std::vector<NodeId> left = path_to_redex(gamb.arguments[0]);
  const std::vector<NodeId> right = path_to_redex(gamb.arguments[1]);
  const Node& redex = graph[left.back()];
  const Node& other = graph[right.back()];
  if (redex.kind == Kind::choice && other.kind == Kind::choice && redex.number == other.number)
    return demand(id, 0);
  if (left.back() != right.back()) {
    halt_.fault = "the arguments of `gamb` share no redex";
    return Move::stuck;
  }
  // (4) Reduce it, and with it all that both wait for. (5) The descent comes back here afterwards.
  return push(*std::prev(std::mismatch(left.rbegin(), left.rend(), right.rbegin(), right.rend()).first));
}

/// A choice that this alternative has decided is no redex, so it is pulled out of the way.
void Rewriter::simplify(NodeId gamb, std::size_t side) {
  std::vector<NodeId> path{gamb};
  boost::unordered_flat_set<NodeId> on_path;
  while (graph[gamb].kind != Kind::choice) {
    const NodeId top = path.back();
    if (top != gamb && !is_stream_rule(graph[top])) {
      on_path.erase(top);
      path.pop_back();
      continue;
    }
    if (graph[top].is(core::Expr::Kind::call)) {
      rewrite(top);
      continue;
    }
    const std::size_t position = top == gamb ? side : 0;
    const NodeId below = follow(top, position);
    const Node& argument = graph[below];
    if (argument.kind == Kind::choice && decided_->side_of(argument.number)) {
      pull_tab(top, position);
    } else if (is_stream_rule(argument) && on_path.insert(below).second) {
      path.push_back(below);
      tick();
    } else if (top == gamb || !argument.is_value() || !rewrite(top)) {
      return;
    }
  }
}

bool Rewriter::is_stream_rule(const Node& node) const {
  if (node.kind != Kind::operation) return false;
  const core::Expr& expr = *node.expr;
  return (expr.kind == core::Expr::Kind::select && expr.index == core::cons) || is_not(expr) ||
         selected_by(expr) != nullptr || inverts_head(expr) || is_nh(rules.program, expr);
}

/// Down the needed arguments. It ends at a race, and at the hole if it comes round.
std::vector<NodeId> Rewriter::path_to_redex(NodeId id) {
  std::vector<NodeId> path{graph.resolve(id, *decided_)};
  boost::unordered_flat_set<NodeId> on_path{path[0]};
  for (std::size_t position = 0;;) {
    const Node& node = graph[path.back()];
    if (node.kind == Kind::winner || position == Rules::needed_arguments(node)) return path;
    const NodeId argument = graph.resolve(node.arguments[position++], *decided_);
    if (graph[argument].is_value()) continue;
    path.push_back(on_path.insert(argument).second ? argument : Graph::hole);
    position = 0;
    tick();
  }
}

}  // namespace ccs::translate::graph
