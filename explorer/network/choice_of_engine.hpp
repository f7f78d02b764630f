// Which engine builds a model's states. Each is quicker than the next, and takes fewer models:
//
//   lone      one agent that never splits
//   packed    a fixed shape, and components that can be listed in advance
//   vector    a fixed shape, and no time
//   multiset  no more than 128 private ports to tell apart, none sent out, and no relabelling after the start
//   mobile    anything, and the only one that is quick on the long silent runs of programs
//
// An engine that finds itself unsuited on the way names its replacement.
#pragma once

#include <memory>

#include "explorer/code/code.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

bool is_network(const Agent& agent);
/// Whether it is one whose components can be listed, and so minimised apart.
bool is_closed_network(const Agent& agent, const Options& options);

std::unique_ptr<System> make_model_system(const std::shared_ptr<const Code>& code, Keep keep,
                                          Permutations permutations, const Options& options);

}  // namespace ccs::explorer
