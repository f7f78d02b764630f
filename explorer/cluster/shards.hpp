// A state belongs to one of a fixed number of shards, by the hash of its transcript, and each rank has a
// stretch of the shards. All that a search knows is kept by shard, so none of it depends on how many ranks
// there are.
#pragma once

#include <compare>

#include "ccs/support/sequence_set.hpp"
#include "explorer/cluster/ranks.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

inline constexpr unsigned shard_number_bits = 10;
inline constexpr std::uint32_t all_shards = 1U << shard_number_bits;
static_assert(all_shards >= Ranks::most);

inline unsigned owner_of_shard(std::uint32_t shard, unsigned ranks) {
  return shard * ranks >> shard_number_bits;
}
inline std::uint32_t first_shard_of(unsigned rank, unsigned ranks) {
  return (rank * all_shards + ranks - 1) / ranks;
}

/// A state's shard, and then its number there. The initial state has the lowest.
enum class Address : std::uint64_t { initial = 0, nowhere = ~std::uint64_t{0} };

inline Address address_of(std::uint32_t shard, std::uint32_t index) {
  return Address{std::uint64_t{shard} << 32U | index};
}
inline std::uint32_t shard_in(Address address) {
  return static_cast<std::uint32_t>(static_cast<std::uint64_t>(address) >> 32U);
}
inline std::uint32_t index_in(Address address) { return static_cast<std::uint32_t>(address); }

/// A transition in one word. Its target is an address, or a number among all states or all classes.
class WideTransition {
 public:
  static constexpr unsigned target_bits = 32 + shard_number_bits;
  static constexpr std::uint64_t most_targets = std::uint64_t{1} << target_bits;
  static constexpr LabelId most_labels = (1U << (64 - target_bits)) - 1;

  WideTransition() = default;
  WideTransition(LabelId label, std::uint64_t target) : bits_(std::uint64_t{label} << target_bits | target) {}

  [[nodiscard]] LabelId label() const { return static_cast<LabelId>(bits_ >> target_bits); }
  [[nodiscard]] std::uint64_t target() const { return bits_ % most_targets; }
  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  friend auto operator<=>(WideTransition, WideTransition) = default;

  template <typename Archive>
  void serialize(Archive& archive) {
    archive(bits_);
  }

 private:
  std::uint64_t bits_ = 0;
};

/// Its states are numbered as they are found, and so by their distance from the start.
struct ShardContent {
  struct Level {
    std::uint32_t distance = 0;
    std::uint32_t first = 0;
  };

  std::uint32_t expanded = 0;
  std::uint32_t level_end = 0;
  std::vector<Level> levels{};  ///< those in which it has a state
  /// In a lean search: the ranks of the transitions that led to the states of this level, and of the next.
  std::vector<Rank> arrivals{};
  std::vector<Rank> next_arrivals{};
  /// If edges are kept: those of the expanded states.
  std::vector<std::uint32_t> row_ends{};
  std::vector<WideTransition> transitions{};
  /// Those of the system's marks that hash to this shard.
  std::vector<std::uint64_t> marks{};
};

struct alignas(64) StateShard : ShardContent {
  explicit StateShard(std::size_t width) : states(width) {}

  SequenceSet<Word> states;
  std::uint32_t round_end = 0;  ///< how many will have been expanded after this round
};

/// The same on every rank.
struct Progress {
  std::uint64_t states = 0;
  std::uint64_t expanded = 0;
  std::uint64_t transitions = 0;
  std::uint64_t deadlocks = 0;
  std::uint64_t skipped_steps = 0;
  std::uint64_t stored_words = 0;
  std::uint32_t distance = 0;       ///< of the level that is being expanded
  std::uint64_t level_end = 0;      ///< how many states are no further from the start
  std::uint32_t initial_shard = 0;  ///< by its hash. Every shard's number is its hash's, exclusive-or this
  std::uint32_t replacements = 0;   ///< how many engines were unsuited
  Address first_deadlock = Address::nowhere;

  [[nodiscard]] std::uint64_t effort() const { return states + skipped_steps / steps_per_state; }
};

/// One rank's share of a search.
struct Shards {
  Progress progress;
  std::uint32_t first = 0;
  std::vector<StateShard> own;

  StateShard& operator[](std::uint32_t shard) { return own[shard - first]; }
  const StateShard& operator[](std::uint32_t shard) const { return own[shard - first]; }
  [[nodiscard]] bool has(std::uint32_t shard) const { return shard - first < own.size(); }
  [[nodiscard]] State transcript(Address address) const {
    return (*this)[shard_in(address)].states[index_in(address)];
  }
};

}  // namespace ccs::explorer
