// Which components of the initial state are alike, but for the private ports that they hold.
#pragma once

#include "explorer/mobile/configuration.hpp"

namespace ccs::explorer {

struct Symmetry {
  /// By channel: whether no other can take its place. Such a channel needs no wire.
  std::vector<bool> is_singular;
  /// Whether some components can be put in any order. A ring that can only turn is not worth the wires.
  bool has_permutations = false;
};

/// Every agent of `start` is unqueued.
Symmetry find_symmetry(const Configuration& start);

}  // namespace ccs::explorer
