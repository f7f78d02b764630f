#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "translate/graph/graph.hpp"

namespace ccs::translate::graph {

/// A view of the graph under one set of decisions.
///
/// It evaluates the parts of `whole` from left to right. Once one is stuck it can have no result, and its
/// `errands` find out how it ends: in failure, an error or divergence, or as no run at all.
struct Alternative {
  struct Errand {
    NodeId root;
    bool must_lose;  ///< it is a side of a race that was guessed to have no winner
  };

  Fingerprint decided{};
  NodeId whole = Graph::hole;
  std::vector<NodeId> parts{};    ///< still to be evaluated in full, the next one last
  std::vector<Errand> errands{};  ///< they take turns from `next_errand`
  std::size_t next_errand = 0;
  boost::unordered_flat_set<std::pair<NodeId, bool>> started{};
  bool is_stuck = false;
  bool spins = false;  ///< it has reached `bottom`
  bool errored = false;
  bool only_seeks_errors = false;

  std::uint32_t state = 0;  ///< the last that it was recognised in
  bool has_waited = true;   ///< since then, it has done nothing but wait for a winner
  std::size_t debt = 0;     ///< turns to sit out, after a long one

  /// What it works on next.
  NodeId& root() { return is_stuck ? errands[next_errand].root : parts.back(); }
};

using Signature = std::vector<std::uint64_t>;

/// Writes the alternative with its decisions applied, and with nodes and choices numbered as they are met.
/// Equal signatures have equal futures. Gives up, and returns false, if the graph is large.
///
/// With `keeps_cells`, two nodes that stand for one value stay two, as `pcond` can tell them apart.
bool write_signature(Graph& graph, const Alternative& alternative, bool keeps_cells, Signature& out);

}  // namespace ccs::translate::graph
