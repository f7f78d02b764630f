#include "explorer/lts/searches.hpp"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/strong_components.hpp>

#include "explorer/lts/graph.hpp"

namespace ccs::explorer {
namespace {

class GoalFinder : public boost::default_bfs_visitor {
 public:
  struct Found {
    StateId state;
  };

  GoalFinder(const std::function<bool(StateId)>& is_goal, std::vector<LtsGraph::edge_descriptor>& arrivals)
      : is_goal_(is_goal), arrivals_(arrivals) {}

  void tree_edge(LtsGraph::edge_descriptor edge, const LtsGraph& /*graph*/) {
    arrivals_[edge.step->target] = edge;
  }

  /// Boost.Graph stops a search only by an exception.
  void discover_vertex(StateId state, const LtsGraph& /*graph*/) {
    if (is_goal_(state)) throw Found{state};
  }

 private:
  const std::function<bool(StateId)>& is_goal_;
  std::vector<LtsGraph::edge_descriptor>& arrivals_;
};

std::optional<Path> search_from(const LtsGraph& graph, StateId first,
                                const std::function<bool(StateId)>& is_goal) {
  std::vector<LtsGraph::edge_descriptor> arrivals(num_vertices(graph));
  try {
    boost::breadth_first_search(graph, first, boost::visitor(GoalFinder(is_goal, arrivals)));
    return std::nullopt;
  } catch (const GoalFinder::Found& found) {
    Path path;
    for (StateId state = found.state; state != first; state = arrivals[state].source) {
      path.emplace_back(arrivals[state].source, *arrivals[state].step);
    }
    std::reverse(path.begin(), path.end());
    return path;
  }
}

}  // namespace

Partition strong_components(const Lts& lts, Steps steps) {
  Partition components{std::vector<BlockId>(lts.state_count())};
  components.count = boost::strong_components(LtsGraph{lts, steps}, components.block_of.data());
  return components;
}

std::vector<bool> on_silent_cycle(const Lts& lts) {
  const Partition components = strong_components(lts, Steps::silent);
  std::vector<bool> on_cycle(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : silent_successors(lts, state)) {
      if (components.block_of[step.target] == components.block_of[state]) on_cycle[state] = true;
    }
  }
  return on_cycle;
}

std::optional<Path> shortest_path(const Lts& lts, const std::function<bool(StateId)>& is_goal) {
  return search_from(LtsGraph{lts}, 0, is_goal);
}

Path shortest_cycle(const Lts& lts, Steps steps, StateId state) {
  Path::value_type closing;
  const auto leads_back = [&](StateId source) {
    const std::span<const Transition> row =
        steps == Steps::silent ? silent_successors(lts, source) : lts.successors(source);
    const auto back = std::ranges::find(row, state, &Transition::target);
    if (back != row.end()) closing = {source, *back};
    return back != row.end();
  };
  std::optional<Path> cycle = search_from(LtsGraph{lts, steps}, state, leads_back);
  if (!cycle) return {};
  cycle->push_back(closing);
  return *cycle;
}

std::vector<std::string> labels_along(const Lts& lts, const Path& path) {
  std::vector<std::string> labels;
  for (const auto& step : path) labels.push_back(lts.labels()[step.second.label]);
  return labels;
}

}  // namespace ccs::explorer
