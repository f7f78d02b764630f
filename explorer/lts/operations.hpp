// Transition systems made from others.
#pragma once

#include <limits>
#include <span>
#include <string>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::explorer {

using BlockId = std::uint32_t;
inline constexpr StateId no_state = std::numeric_limits<StateId>::max();

enum class Steps : std::uint8_t { all, silent, visible };

struct Partition {
  std::vector<BlockId> block_of;
  BlockId count = 0;

  /// Numbers the blocks by their least members, so that the initial state's is 0.
  void normalise();
  /// Follows this partition with one of its blocks.
  void coarsen(const Partition& of_blocks);
};

inline std::span<const Transition> silent_successors(const Lts& lts, StateId state) {
  const std::span<const Transition> row = lts.successors(state);
  std::size_t count = 0;
  while (count < row.size() && row[count].label == tau) ++count;
  return row.first(count);
}

/// Sorts a row and drops its repeats. Returns how many transitions are left, at its start.
std::size_t tidy_row(std::span<Transition> row);

std::span<const Transition> successors_by(const Lts& lts, StateId state, LabelId label);

bool has_silent_step(const Lts& lts);

inline bool is_deadlock(const Lts& lts, StateId state) {
  return lts.is_explored(state) && lts.successors(state).empty();
}

/// What becomes of a silent step within a block.
enum class InertSteps : std::uint8_t {
  kept,  ///< as a loop
  dropped,
  loops_kept  ///< only one that was a loop already stays
};

/// Precondition: `lts` is complete and `partition` is normalised.
Lts quotient(const Lts& lts, const Partition& partition, InertSteps inert);

/// The part that `initial` reaches, numbered breadth first.
Lts reachable_part(const Lts& lts, StateId initial);

class LabelTable;

/// With the labels of `table`: `labels[l]` for each `l`.
Lts relabelled(const Lts& lts, const LabelTable& table, const std::vector<LabelId>& labels);

Lts hide(const Lts& lts, const std::vector<std::string>& ports);

/// Two systems side by side, with the labels that are spelt alike made one.
struct Pair {
  Lts lts;
  StateId left;
  StateId right;
};
Pair side_by_side(const Lts& left, const Lts& right);

}  // namespace ccs::explorer
