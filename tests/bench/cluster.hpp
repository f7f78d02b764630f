#pragma once

#include <string>
#include <utility>
#include <vector>

namespace ccs::bench {

/// The parts of the section `cluster`, which run the `ccs-mpi` beside `ccs`. Each takes `smaller` off the
/// size of every workload.
extern const std::vector<std::pair<std::string, void (*)(int smaller)>> cluster_parts;

}  // namespace ccs::bench
