// A transition system read backwards.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ccs/support/prefetch.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// Transitions by their targets. An entry's `target` is where the transition starts.
template <typename Entry>
class ReverseIndex {
 public:
  ReverseIndex() = default;
  ReverseIndex(const Lts& lts, Steps steps);

  std::span<const Entry> operator[](StateId state) const {
    return {entries_.data() + offsets_[state], entries_.data() + offsets_[state + 1]};
  }

  /// For a walk through `queue` that is at `position`: fetches the rows that it will soon read, and what it
  /// will then look up in `table` for their states.
  template <typename Item>
  void look_ahead(const std::vector<StateId>& queue, std::size_t position,
                  const std::vector<Item>& table) const {
    constexpr std::size_t distance = 8;
    if (position + 3 * distance >= queue.size()) return;
    prefetch(&offsets_[queue[position + 3 * distance]]);
    prefetch(entries_.data() + offsets_[queue[position + 2 * distance]]);
    for (const StateId source : (*this)[queue[position + distance]]) prefetch(&table[source]);
  }

 private:
  std::vector<std::uint32_t> offsets_;
  std::vector<Entry> entries_;
};

using Predecessors = ReverseIndex<StateId>;
using LabelledPredecessors = ReverseIndex<Transition>;

struct Backlinks {
  Backlinks() = default;
  explicit Backlinks(const Lts& lts);

  Predecessors silent;
  Predecessors visible;
};

/// The longest silent path from each state, loops aside. Nothing if there is a longer silent cycle.
std::optional<std::vector<std::uint32_t>> silent_heights(const Lts& lts, const Predecessors& silent_into);

}  // namespace ccs::explorer
