#pragma once

#include <array>
#include <bit>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// A partition whose blocks split in time proportional to their marked states, after Valmari and Lehtinen,
/// "Efficient minimization of DFAs with partial transition functions". The largest part keeps its number.
class RefinablePartition {
 public:
  explicit RefinablePartition(Partition start);
  explicit RefinablePartition(StateId state_count)
      : RefinablePartition(Partition{std::vector<BlockId>(state_count), 1}) {}

  [[nodiscard]] BlockId block_of(StateId state) const { return block_of_[state]; }
  [[nodiscard]] BlockId count() const { return static_cast<BlockId>(blocks_.size()); }
  [[nodiscard]] std::span<const StateId> members(BlockId block) const {
    return range(blocks_[block].begin, blocks_[block].end);
  }
  /// Later marks are appended, and leave these where they are.
  [[nodiscard]] std::span<const StateId> marked(BlockId block) const {
    return range(blocks_[block].begin, blocks_[block].unmarked);
  }

  /// False for a state that is marked already, or alone in its block.
  [[nodiscard]] bool can_mark(StateId state) const { return settled_[state] == 0; }

  /// Precondition: `can_mark(state)`. Returns whether it is the block's first mark.
  bool mark(StateId state) {
    settled_[state] = 1;
    Block& block = blocks_[block_of_[state]];
    const std::uint32_t from = std::exchange(positions_[state], block.unmarked);
    const StateId displaced = std::exchange(elements_[block.unmarked], state);
    if (displaced != state) {
      elements_[from] = displaced;
      positions_[displaced] = from;
    }
    return block.unmarked++ == block.begin;
  }

  /// Splits the block into its unmarked states and one part for each class, and clears its marks.
  /// `states` are the marked ones in any order, and `classes` are theirs, from 0 with none unused.
  /// Precondition: `states` is not the span that `marked` returns.
  void split(BlockId block, std::span<const StateId> states, std::span<const std::uint32_t> classes,
             std::uint32_t class_count);
  /// The same with all marked states in one class.
  void split(BlockId block);

  /// Leaves nothing behind, since memory is at its peak here.
  Partition take_result();

 private:
  struct Block {
    std::uint32_t begin;
    std::uint32_t unmarked;
    std::uint32_t end;
  };

  [[nodiscard]] std::span<const StateId> range(std::uint32_t begin, std::uint32_t end) const {
    return {elements_.data() + begin, elements_.data() + end};
  }
  void cut(BlockId block);

  std::vector<StateId> elements_;
  std::vector<std::uint32_t> positions_;
  std::vector<BlockId> block_of_;
  std::vector<std::uint8_t> settled_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> ends_;
};

/// Blocks that wait for work, the cheapest first to within a factor of two. Cheap splits then pile up before
/// a costly block is looked at again, where otherwise each would cost a look.
class CheapestFirst {
 public:
  void push(BlockId block, std::size_t cost) {
    const auto bucket = static_cast<unsigned>(std::bit_width(cost));
    buckets_[bucket].push_back(block);
    filled_ |= std::uint64_t{1} << bucket;
  }

  [[nodiscard]] bool empty() const { return filled_ == 0; }

  BlockId pop() { return pop_from(static_cast<unsigned>(std::countr_zero(filled_))); }

  /// A costliest block among those queued at about `cost` or less.
  std::optional<BlockId> pop_within(std::size_t cost) {
    const std::uint64_t within = filled_ & ((std::uint64_t{1} << std::bit_width(cost)) - 1);
    return within == 0 ? std::nullopt
                       : std::optional(pop_from(static_cast<unsigned>(std::bit_width(within)) - 1));
  }

  /// Whether some block was queued at well below this cost.
  [[nodiscard]] bool has_cheaper(std::size_t cost) const {
    return !empty() &&
           static_cast<unsigned>(std::countr_zero(filled_)) < static_cast<unsigned>(std::bit_width(cost));
  }

 private:
  BlockId pop_from(unsigned bucket) {
    const BlockId block = buckets_[bucket].back();
    buckets_[bucket].pop_back();
    if (buckets_[bucket].empty()) filled_ &= ~(std::uint64_t{1} << bucket);
    return block;
  }

  std::array<std::vector<BlockId>, 64> buckets_;
  std::uint64_t filled_ = 0;
};

}  // namespace ccs::explorer
