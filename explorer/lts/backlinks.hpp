// A transition system read backwards.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "ccs/support/prefetch.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// Transitions by their targets. An entry's `target` is where the transition starts.
template <typename Entry>
class ReverseIndex {
 public:
  ReverseIndex(const Lts& lts, Steps steps);

  std::span<const Entry> operator[](StateId state) const {
    return {entries_.data() + offsets_[state], entries_.data() + offsets_[state + 1]};
  }

 private:
  std::vector<std::uint32_t> offsets_;
  std::vector<Entry> entries_;
};

using Predecessors = ReverseIndex<StateId>;
using LabelledPredecessors = ReverseIndex<Transition>;

/// All transitions by their targets, in as little memory as refinement can do with.
class Backlinks {
 public:
  struct Link {
    StateId source : 31;
    StateId is_visible : 1;
  };

  Backlinks() = default;
  /// Throws `std::bad_alloc` if a link cannot name every state.
  explicit Backlinks(const Lts& lts);

  /// The silent ones come first.
  std::span<const Link> operator[](StateId state) const {
    return {links_.data() + offsets_[state], links_.data() + offsets_[state + 1]};
  }

  [[nodiscard]] std::span<const Link> silent(StateId state) const {
    const std::span<const Link> row = (*this)[state];
    return {row.begin(),
            std::find_if(row.begin(), row.end(), [](Link link) { return link.is_visible != 0; })};
  }

  /// For a walk through `queue` that is at `position`: fetches the rows that it will soon read, and what it
  /// will then look up in `table` for their states.
  template <typename Item>
  void look_ahead(std::span<const StateId> queue, std::size_t position,
                  const std::vector<Item>& table) const {
    constexpr std::size_t distance = 8;
    if (position + 3 * distance >= queue.size()) return;
    prefetch(&offsets_[queue[position + 3 * distance]]);
    prefetch(links_.data() + offsets_[queue[position + 2 * distance]]);
    prefetch(&table[queue[position + distance]]);
    for (const Link link : (*this)[queue[position + distance]]) prefetch(&table[link.source]);
  }

 private:
  std::vector<std::uint32_t> offsets_;
  std::vector<Link> links_;
};

}  // namespace ccs::explorer
