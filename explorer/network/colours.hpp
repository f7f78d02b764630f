// Colour refinement on agents and the private ports that they hold: each takes in the colours of the other
// until no more are told apart. A colour never depends on how ports are numbered.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "ccs/support/sequence_set.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {

template <typename Index>
struct Coloured {
  std::uint64_t colour;  ///< at first, of the agent's local state
  std::span<const Index> channels;
  std::uint32_t position;

  [[nodiscard]] bool is_twin_of(const Coloured& other) const {
    return colour == other.colour && std::ranges::equal(channels, other.channels);
  }
};

/// Leaves the agents sorted by colour. It stops early once only twins are alike, and then returns true.
template <typename Index>
bool refine_colours(std::span<Coloured<Index>> agents, std::span<std::uint64_t> channels) {
  std::size_t classes = 0;
  for (unsigned round = 0;; ++round) {
    for (Coloured<Index>& agent : agents) {
      for (const Index channel : agent.channels) agent.colour = mix(agent.colour, channels[channel]);
    }
    std::ranges::sort(agents, [](const Coloured<Index>& left, const Coloured<Index>& right) {
      return std::pair(left.colour, left.position) < std::pair(right.colour, right.position);
    });
    std::size_t distinct = 1;
    bool is_tied = false;
    for (std::size_t index = 1; index < agents.size(); ++index) {
      const bool differs = agents[index].colour != agents[index - 1].colour;
      distinct += differs ? 1 : 0;
      is_tied = is_tied || !(differs || agents[index].is_twin_of(agents[index - 1]));
    }
    if (!is_tied) return true;
    if (std::exchange(classes, distinct) == distinct || round == budgets::colouring_rounds) return false;
    for (const Coloured<Index>& agent : agents) {
      for (std::size_t place = 0; place < agent.channels.size(); ++place)
        channels[agent.channels[place]] += mix(agent.colour, place);
    }
  }
}

}  // namespace ccs::explorer
