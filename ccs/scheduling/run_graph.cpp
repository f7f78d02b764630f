#include "ccs/scheduling/run_graph.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace ccs {

bool RunGraph::has_fair_cycle(std::size_t states) const {
  if (edges_.empty()) return false;
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, edges_.begin(),
                                                   edges_.end(), states);
  std::vector<std::size_t> components(states);
  boost::strong_components(
      graph, boost::make_iterator_property_map(components.begin(), get(boost::vertex_index, graph)));
  for (std::size_t index = 0; index < is_wait_.size(); ++index) {
    if (!is_wait_[index] && components[edges_[index].first] == components[edges_[index].second]) return true;
  }
  return false;
}

}  // namespace ccs
