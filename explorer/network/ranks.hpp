// Ranks for a network whose components keep their places. Two transitions commute if no component is in both.
#pragma once

#include <algorithm>

#include "explorer/search/system.hpp"

namespace ccs::explorer {

inline constexpr std::uint32_t most_ranked_components = 1U << 16U;

inline Rank rank_of(std::uint32_t mover, std::uint32_t partner) {
  return std::min(mover, partner) * most_ranked_components + std::max(mover, partner);
}

/// Whether a lean search leaves their transition to another state. It does not branch.
inline bool can_wait(std::uint32_t mover, std::uint32_t partner, Rank arrival) {
  const auto has_arrived = [&](std::uint32_t component) {
    return static_cast<unsigned>(component == arrival / most_ranked_components) |
           static_cast<unsigned>(component == arrival % most_ranked_components);
  };
  return (static_cast<unsigned>(rank_of(mover, partner) >= arrival) | has_arrived(mover) |
          has_arrived(partner)) == 0;
}

}  // namespace ccs::explorer
