#pragma once

#include "translate/graph/alternative.hpp"
#include "translate/graph/rewriter.hpp"
#include "translate/graph/search.hpp"

namespace ccs::translate::graph {

/// The alternative's graph after its step at the node `at`, or at the start. Of a large graph, only the top.
ShownStep view_step(const core::Program& program, Graph& graph, const Alternative& alternative,
                    std::size_t number, std::optional<Step> step, NodeId at);

}  // namespace ccs::translate::graph
