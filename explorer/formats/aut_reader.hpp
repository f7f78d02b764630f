#pragma once

#include "ccs/limits.hpp"
#include "ccs/lts.hpp"

namespace ccs::explorer {

/// As `read_aut`, but it throws `LimitReached`.
Lts read_aut_within(const Limits& limits, const std::filesystem::path& path,
                    const std::vector<std::string>& silent_labels);

}  // namespace ccs::explorer
