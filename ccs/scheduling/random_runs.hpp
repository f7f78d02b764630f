#pragma once

#include <algorithm>

#include "ccs/support/sequence_set.hpp"

namespace ccs {

/// A breadth-first search never reaches a result that lies behind hundreds of decisions. So now and then it
/// follows single runs, in which all open decisions are made at once and at random. This says when and for
/// how long. The numbers are the same each time, and so are the results.
class RandomRuns {
 public:
  /// The steps to spend now: a small share of the search's own, and mostly none.
  std::size_t budget(std::size_t states, std::size_t steps) {
    constexpr std::size_t share = 8;
    constexpr std::size_t most_steps_per_state = 256;
    constexpr std::size_t least_steps = 2048;
    if (states < due_ || steps < share * least_steps) return 0;
    due_ = 2 * states;
    return std::min(steps / share, least_steps + states * most_steps_per_state);
  }

  std::size_t pick(std::size_t count) { return (mix(mix(++draws_)) >> 32U) % count; }

 private:
  std::size_t due_ = 2;
  std::uint64_t draws_ = 0;
};

}  // namespace ccs
