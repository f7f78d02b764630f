#include "explorer/refinement/refinable_partition.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ccs::explorer {

RefinablePartition::RefinablePartition(Partition start)
    : elements_(start.block_of.size()),
      positions_(elements_.size()),
      block_of_(std::move(start.block_of)),
      settled_(elements_.size()) {
  blocks_.reserve(std::min(elements_.size(), std::size_t{2} * start.count));
  blocks_.resize(start.count);
  for (const BlockId block : block_of_) ++blocks_[block].end;
  std::uint32_t begin = 0;
  for (Block& block : blocks_) begin += std::exchange(block, {begin, begin, begin}).end;
  for (StateId state = 0; state < block_of_.size(); ++state)
    elements_[positions_[state] = blocks_[block_of_[state]].end++] = state;
  for (const Block& block : blocks_) {
    if (block.end - block.begin == 1) settled_[elements_[block.begin]] = 1;
  }
}

void RefinablePartition::split(BlockId block, std::span<const StateId> states,
                               std::span<const std::uint32_t> classes, std::uint32_t class_count) {
  ends_.assign(class_count, 0);
  for (const std::uint32_t own : classes) ++ends_[own];
  std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), blocks_[block].begin);
  for (std::size_t index = 0; index < states.size(); ++index) {
    const std::uint32_t position = ends_[classes[index]]++;
    elements_[position] = states[index];
    positions_[states[index]] = position;
  }
  cut(block);
}

void RefinablePartition::split(BlockId block) {
  ends_.assign(1, blocks_[block].unmarked);
  cut(block);
}

/// Cuts the block at `ends_`, which cover its marked states.
void RefinablePartition::cut(BlockId block) {
  const Block whole = blocks_[block];
  for (const StateId state : marked(block)) settled_[state] = 0;
  if (whole.unmarked < whole.end) ends_.push_back(whole.end);
  Block largest{0, 0, 0};
  std::uint32_t begin = whole.begin;
  for (const std::uint32_t end : ends_) {
    if (end - begin > largest.end - largest.begin) largest = {begin, begin, end};
    begin = end;
  }
  blocks_[block] = largest;
  begin = whole.begin;
  for (const std::uint32_t end : ends_) {
    if (end - begin == 1) settled_[elements_[begin]] = 1;
    if (begin != largest.begin) {
      for (const StateId state : range(begin, end)) block_of_[state] = count();
      blocks_.push_back({begin, begin, end});
    }
    begin = end;
  }
}

Partition RefinablePartition::take_result() {
  Partition partition{std::move(block_of_), count()};
  *this = RefinablePartition(0);
  partition.normalise();
  return partition;
}

}  // namespace ccs::explorer
