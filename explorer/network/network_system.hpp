// The engine for networks of fixed shape.
#pragma once

#include <memory>

#include "explorer/code/code.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

bool is_network(const Agent& agent);
/// Whether it is one whose components can be listed, and so minimised apart.
bool is_closed_network(const Agent& agent, const Options& options);

/// Null if the model's shape can change.
std::unique_ptr<System> make_network_system(std::shared_ptr<const Code> code, Keep keep,
                                            const Options& options);

}  // namespace ccs::explorer
