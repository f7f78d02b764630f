#pragma once

#include "ccs/support/sequence_set.hpp"

namespace ccs {

/// Picks where a run pauses by what its steps hold rather than by how many there were: at the first step
/// after the window whose hash is as low as any within it. A loop of p steps then repeats a pause after a few
/// rounds, where pauses at fixed intervals would take up to p rounds.
class PausePoint {
 public:
  explicit PausePoint(std::size_t window) : window_(window) {}

  bool is_reached(std::size_t step, std::uint64_t content) {
    constexpr std::size_t most_windows = 8;
    const std::uint64_t hash = mix(content + 1);
    if (step >= window_) return hash <= lowest_ || step >= most_windows * window_;
    lowest_ = std::min(lowest_, hash);
    return false;
  }

 private:
  std::size_t window_;
  std::uint64_t lowest_ = ~std::uint64_t{0};
};

}  // namespace ccs
