#pragma once

#include <cstddef>

namespace ccs::cli {

/// From what the machine, the control group and the resource limits allow.
std::size_t default_max_memory();

}  // namespace ccs::cli
