// Boost.Graph's view of an `Lts`, over its own arrays. It models VertexListGraph and IncidenceGraph.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/iterator/iterator_adaptor.hpp>

#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

struct LtsGraph {
  struct edge_descriptor {
    StateId source = 0;
    const Transition* step = nullptr;

    bool operator==(const edge_descriptor&) const = default;
  };

  class out_edge_iterator
      : public boost::iterator_adaptor<out_edge_iterator, const Transition*, edge_descriptor,
                                       boost::use_default, edge_descriptor> {
   public:
    out_edge_iterator() = default;
    out_edge_iterator(StateId source, const Transition* step) : iterator_adaptor_(step), source_(source) {}
    [[nodiscard]] edge_descriptor dereference() const { return {source_, base()}; }

   private:
    StateId source_ = 0;
  };

  struct traversal_category : boost::incidence_graph_tag, boost::vertex_list_graph_tag {};
  using vertex_descriptor = StateId;
  using vertex_iterator = boost::counting_iterator<StateId>;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using vertices_size_type = StateId;
  using degree_size_type = std::size_t;
  using index_map = boost::typed_identity_property_map<StateId>;

  static StateId null_vertex() { return std::numeric_limits<StateId>::max(); }

  [[nodiscard]] std::span<const Transition> row(StateId state) const {
    return steps == Steps::silent ? silent_successors(lts, state) : lts.successors(state);
  }

  const Lts& lts;
  Steps steps = Steps::all;
};

inline StateId num_vertices(const LtsGraph& graph) { return graph.lts.state_count(); }
inline StateId source(LtsGraph::edge_descriptor edge, const LtsGraph& /*graph*/) { return edge.source; }
inline StateId target(LtsGraph::edge_descriptor edge, const LtsGraph& /*graph*/) { return edge.step->target; }
inline std::size_t out_degree(StateId state, const LtsGraph& graph) { return graph.row(state).size(); }
inline LtsGraph::index_map get(boost::vertex_index_t /*tag*/, const LtsGraph& /*graph*/) { return {}; }

inline std::pair<LtsGraph::vertex_iterator, LtsGraph::vertex_iterator> vertices(const LtsGraph& graph) {
  return {LtsGraph::vertex_iterator(0), LtsGraph::vertex_iterator(num_vertices(graph))};
}

inline std::pair<LtsGraph::out_edge_iterator, LtsGraph::out_edge_iterator> out_edges(StateId state,
                                                                                     const LtsGraph& graph) {
  const std::span<const Transition> row = graph.row(state);
  return {{state, row.data()}, {state, row.data() + row.size()}};
}

}  // namespace ccs::explorer

template <>
struct boost::property_map<ccs::explorer::LtsGraph, boost::vertex_index_t> {
  using type = ccs::explorer::LtsGraph::index_map;
  using const_type = type;
};
