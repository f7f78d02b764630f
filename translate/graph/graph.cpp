#include "translate/graph/graph.hpp"

#include <bit>
#include <limits>
#include <new>

namespace ccs::translate::graph {
namespace {

/// Follows `next` until it stays put. A walk that comes round (Brent's method) ends in the hole.
template <typename Next>
NodeId end_of_walk(NodeId id, Next next) {
  NodeId remembered = id;
  for (std::size_t hops = 1;; ++hops) {
    const std::optional<NodeId> further = next(id);
    if (!further) return id;
    id = *further;
    if (id == remembered) return Graph::hole;
    if (std::has_single_bit(hops)) remembered = id;
  }
}

}  // namespace

NodeId Graph::add(const Fingerprint& fingerprint) {
  ++added_;
  if (unused_.empty()) {
    if (nodes_.size() == std::numeric_limits<NodeId>::max()) throw std::bad_alloc();
    nodes_.emplace_back().fingerprint = fingerprint;
    return static_cast<NodeId>(nodes_.size() - 1);
  }
  const NodeId id = unused_.back();
  unused_.pop_back();
  nodes_[id].fingerprint = fingerprint;
  return id;
}

void Graph::set(NodeId id, Node::Kind kind, const core::Expr* expr, std::int64_t number,
                const Arguments& arguments) {
  Node& node = nodes_[id];
  node.kind = kind;
  node.is_in_race = false;
  node.expr = expr;
  node.number = number;
  node.arguments.assign(arguments.begin(), arguments.end());
}

NodeId Graph::shorten(NodeId id) {
  const NodeId end = end_of_walk(id, [&](NodeId at) {
    return nodes_[at].kind == Node::Kind::indirection ? std::optional(nodes_[at].arguments[0]) : std::nullopt;
  });
  while (nodes_[id].kind == Node::Kind::indirection) id = std::exchange(nodes_[id].arguments[0], end);
  return end;
}

NodeId Graph::resolve(NodeId id, const Fingerprint& decided) {
  return end_of_walk(past_indirections(id), [&](NodeId at) -> std::optional<NodeId> {
    const Node& node = nodes_[at];
    if (node.kind != Node::Kind::choice) return std::nullopt;
    const std::optional<std::size_t> side = decided.side_of(node.number);
    return side ? std::optional(past_indirections(node.arguments[*side])) : std::nullopt;
  });
}

bool Graph::wants_collection(std::size_t roots) const {
  constexpr std::size_t least_interval = std::size_t{1} << 14U;
  return unused_.size() < least_interval && added_ > least_interval + kept_ + roots;
}

std::vector<bool> Graph::collect(std::vector<NodeId> roots) {
  std::vector<bool> stays(nodes_.size());
  roots.push_back(hole);
  while (!roots.empty()) {
    const NodeId id = roots.back();
    roots.pop_back();
    if (stays[id]) continue;
    stays[id] = true;
    past_indirections(id);
    roots.insert(roots.end(), nodes_[id].arguments.begin(), nodes_[id].arguments.end());
  }
  unused_.clear();
  for (auto id = static_cast<NodeId>(nodes_.size()); id-- > 0;) {
    if (stays[id]) continue;
    nodes_[id] = {};
    unused_.push_back(id);
  }
  added_ = 0;
  kept_ = nodes_.size() - unused_.size();
  return stays;
}

}  // namespace ccs::translate::graph
