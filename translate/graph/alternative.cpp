#include "translate/graph/alternative.hpp"

#include <bit>
#include <boost/unordered/unordered_flat_map.hpp>

namespace ccs::translate::graph {

bool write_signature(Graph& graph, const Alternative& alternative, bool keeps_cells, Signature& out) {
  constexpr std::size_t longest = 1024;
  const std::vector<Alternative::Errand>& errands = alternative.errands;
  if (alternative.parts.size() + errands.size() > longest) return false;
  boost::unordered_flat_map<NodeId, std::uint64_t> numbers;
  boost::unordered_flat_map<ChoiceId, std::uint64_t> choices;
  std::vector<NodeId> order;
  const auto mention = [&](NodeId id) {
    const auto [entry, added] =
        numbers.try_emplace(keeps_cells ? id : graph.resolve(id, alternative.decided), order.size());
    if (added) order.push_back(entry->first);
    out.push_back(entry->second);
  };
  out.assign({(alternative.is_stuck ? 1U : 0U) | (alternative.spins ? 2U : 0U) |
                  (alternative.errored ? 4U : 0U) | (alternative.only_seeks_errors ? 8U : 0U),
              alternative.parts.size(), errands.size()});
  mention(alternative.whole);
  for (const NodeId part : alternative.parts) mention(part);
  for (std::size_t index = 0; index < errands.size(); ++index) {
    const Alternative::Errand& errand = errands[(alternative.next_errand + index) % errands.size()];
    out.push_back(errand.must_lose ? 1 : 0);
    mention(errand.root);
  }
  for (std::size_t done = 0; done < order.size() && out.size() <= longest; ++done) {
    if (const NodeId meant = graph.resolve(order[done], alternative.decided); meant != order[done]) {
      out.push_back(static_cast<std::uint64_t>(Node::Kind::indirection));
      mention(meant);
      continue;
    }
    const Node& node = graph[order[done]];
    out.push_back(node.arguments.size() << 8U | static_cast<std::uint64_t>(node.kind));
    out.push_back(node.kind == Node::Kind::choice
                      ? choices.try_emplace(node.number, choices.size()).first->second
                  : node.is_value() ? static_cast<std::uint64_t>(node.number)
                                    : std::bit_cast<std::uintptr_t>(node.expr));
    for (const NodeId argument : node.arguments) mention(argument);
  }
  return out.size() <= longest;
}

}  // namespace ccs::translate::graph
