// One rank's rows of a transition system whose states are numbered across the ranks. State 0 is the initial
// one.
#pragma once

#include "explorer/cluster/crew.hpp"
#include "explorer/cluster/shards.hpp"

namespace ccs::explorer {

/// Which rank has which states: each has a stretch.
class Ownership {
 public:
  Ownership() = default;
  explicit Ownership(std::vector<std::uint64_t> bounds);
  static Ownership even(std::uint64_t states, unsigned ranks);

  [[nodiscard]] std::uint64_t state_count() const { return bounds_.back(); }
  [[nodiscard]] std::uint64_t first_of(unsigned rank) const { return bounds_[rank]; }
  [[nodiscard]] std::uint32_t count_of(unsigned rank) const {
    return static_cast<std::uint32_t>(bounds_[rank + 1] - bounds_[rank]);
  }

  struct Home {
    unsigned rank;
    std::uint32_t index;
  };
  /// A binary search without a branch, as neighbours are anywhere.
  [[nodiscard]] Home home_of(std::uint64_t state) const {
    std::size_t rank = 0;
    for (std::size_t left = bounds_.size() - 1; left > 1; left -= left / 2)
      rank += bounds_[rank + left / 2] <= state ? left / 2 : 0;
    return {static_cast<unsigned>(rank), static_cast<std::uint32_t>(state - bounds_[rank])};
  }

 private:
  std::vector<std::uint64_t> bounds_{0};
};

template <typename Item>
struct Rows {
  std::vector<std::uint64_t> offsets{0};
  std::vector<Item> items{};

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(offsets.size() - 1); }
  std::span<Item> operator[](std::uint32_t row) {
    return {items.data() + offsets[row], items.data() + offsets[row + 1]};
  }
  std::span<const Item> operator[](std::uint32_t row) const {
    return {items.data() + offsets[row], items.data() + offsets[row + 1]};
  }
};

struct Slice {
  /// The only transition of a state that was not expanded has this.
  static constexpr LabelId unexplored = WideTransition::most_labels;

  Ownership ownership;
  Rows<WideTransition> rows;
  Lts::Parts alphabet;  ///< only on the first rank

  /// Sorts each row and drops its repeats.
  void tidy();
  /// Of the whole system. All ranks must ask.
  [[nodiscard]] Exploration counts(Crew& crew) const;
  void make_silent(LabelId label);
};

/// A search's states are numbered in the order of their addresses. These are where each shard's start.
std::vector<std::uint64_t> shard_starts(Crew& crew, const Shards& shards);
Address address_of_state(const std::vector<std::uint64_t>& starts, std::uint64_t state);

enum class Shelving : std::uint8_t { copied, moved };

/// Moving leaves the shards empty, and frees each before the next is read.
Slice slice_of(Crew& crew, const LabelTable& labels, Shards& shards, const std::vector<std::uint64_t>& starts,
               Shelving shelving);

}  // namespace ccs::explorer
