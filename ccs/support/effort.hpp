#pragma once

#include <cstddef>

namespace ccs {

/// How many steps that store no state count as one state towards `Limits::max_states`, in every engine. That
/// limit then also ends a run that never branches.
inline constexpr std::size_t steps_per_state = 1024;

}  // namespace ccs
