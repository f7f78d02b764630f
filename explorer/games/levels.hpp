// The approximations of a bisimilarity: two states are apart at level k if k rounds of the game tell them
// apart.
#pragma once

#include "ccs/explore.hpp"
#include "explorer/lts/backlinks.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/refinement/refinable_partition.hpp"

namespace ccs::explorer {

class Levels {
 public:
  /// Stands for a silent loop under `div_branching`, and for divergence under `div_weak`.
  static constexpr LabelId divergence = no_state;

  /// A move, up to the block that it leads to.
  struct Option {
    LabelId label;
    BlockId block;
    StateId target;
  };

  /// Precondition: `relation` is `strong`, a weak one, or a branching one on a system with no silent cycle
  /// but loops.
  Levels(const Lts& lts, Relation relation, const Limits& limits);

  /// The first level that has the two apart. Precondition: they are not bisimilar.
  std::uint32_t separation(StateId left, StateId right);
  [[nodiscard]] BlockId block_at(std::uint32_t level, StateId state) const;
  /// What the state can do, seen at that level. Sorted by label and block.
  std::vector<Option> options(std::uint32_t level, StateId state);

  [[nodiscard]] bool is_branching() const {
    return relation_ == Relation::branching || relation_ == Relation::div_branching;
  }
  Moves& moves() { return moves_; }

 private:
  struct Origin {
    BlockId parent;
    std::uint32_t level;
  };

  void add_level();
  void mark_affected();

  const Lts& lts_;
  Relation relation_;
  Moves moves_;
  std::vector<bool> diverges_;  ///< under `div_weak`
  RefinablePartition partition_;
  Predecessors into_;
  Predecessors silent_into_;
  StateSet reached_;
  Pacer pacer_;
  std::vector<Origin> origins_{{0, 0}};
  std::vector<StateId> moved_;
  std::vector<BlockId> touched_;
  std::uint32_t level_ = 0;
};

}  // namespace ccs::explorer
