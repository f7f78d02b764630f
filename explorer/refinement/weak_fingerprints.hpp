// A state's weak moves may be as many as the states, so they are not listed. But the greatest of them, in any
// order of blocks, is found in one pass up the silent steps, and weakly bisimilar states share it.
#pragma once

#include <array>
#include <vector>

#include "explorer/refinement/refinable_partition.hpp"

namespace ccs::explorer {

class WeakFingerprints {
 public:
  /// Precondition: there is no silent cycle.
  explicit WeakFingerprints(const Lts& lts);

  /// For each state. Weakly bisimilar states get the same, if they share a block. Each call uses other
  /// orders.
  std::vector<std::uint64_t> next(const RefinablePartition& partition);

 private:
  /// One place in each of eight orders. Places leave their top bit free.
  using Places = std::array<std::uint32_t, 8>;

  [[nodiscard]] std::vector<Places> place_blocks(const RefinablePartition& partition) const;
  [[nodiscard]] Places random_places(std::uint64_t seed) const;

  const Lts& lts_;
  std::vector<std::uint32_t> heights_;
  std::vector<StateId> lowest_first_;
  unsigned bits_below_height_;
  std::uint64_t round_ = 0;
};

}  // namespace ccs::explorer
