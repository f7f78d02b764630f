#pragma once

#include <cstddef>
#include <functional>

#include "ccs/explore.hpp"

namespace ccs::explorer {

/// As `within_limits`, and what `work` shares out goes to no more threads than the options allow.
Limit within_options(const Options& options, const std::function<void()>& work);

/// How many may run at once here.
std::size_t thread_count();

/// Covers 0 to `count` with ranges of at most `grain`, which start at its multiples and may run at once.
void for_each_range(std::size_t count, std::size_t grain,
                    const std::function<void(std::size_t begin, std::size_t end)>& work);

}  // namespace ccs::explorer
