// A partition of states that lie on many ranks. A block goes by a name, and the rank that its name hashes to
// is its keeper, which knows its size.
#pragma once

#include "explorer/cluster/questions.hpp"
#include "explorer/cluster/slice.hpp"

namespace ccs::explorer {

class SplitPartition {
 public:
  /// All in one place, since a message about a state costs a miss of the cache for each place that it looks
  /// at.
  struct Member {
    std::uint64_t block : WideTransition::target_bits = 0;
    std::uint64_t is_alone : 1 = 0;
    std::uint64_t is_listed : 1 = 0;  ///< these two are for the caller
    std::uint64_t is_queued : 1 = 0;
    std::uint64_t key = 0;

    void move_to(std::uint64_t name) { block = name % WideTransition::most_targets; }
  };
  using States = std::vector<std::uint32_t>;

  /// At first there is one block.
  SplitPartition(Crew& crew, const Ownership& ownership);

  Member& operator[](std::uint32_t state) { return members_[state]; }
  [[nodiscard]] unsigned keeper_of(std::uint64_t block) const { return rank_by(mix(block + 1)); }

  /// The listed states part from the others of their blocks, and from each other by their keys. Those not
  /// listed keep the block's name. If there are none, the part of a member that is picked at random does,
  /// which is likely a large one. Appends the states that got a new name.
  void split(const States& listed, States& moved);

  /// Names the blocks 0, 1, ... in the order of their least members, and returns how many there are. A
  /// state's key is then its block's least member. Nothing can be split afterwards.
  std::uint64_t number_blocks();

  /// Which states are in the same share on every rank.
  enum class Sharing : std::uint8_t { by_block, by_block_and_key };

  /// Calls `visit` on one share of the states after another, so that what it needs for them stays small.
  /// `weight` is this rank's work for them all.
  template <typename Visit>
  void for_each_share(const States& states, std::size_t weight, Sharing sharing, Visit visit) {
    const std::size_t count = crew_.greatest_of(weight) / budgets::items_in_a_share + 1;
    if (count == 1) return visit(std::span(states));
    const Rows<std::uint32_t> shares = in_shares(states, count, sharing);
    for (std::uint32_t share = 0; share < count; ++share) visit(shares[share]);
  }

 private:
  struct Ruling {
    enum class Kind : std::uint64_t { all_leave, key_stays, is_alone };

    Kind kind;
    std::uint64_t key;
  };

  [[nodiscard]] unsigned rank_by(std::uint64_t hash) const {
    return static_cast<unsigned>((hash >> 32U) * crew_.size() >> 32U);
  }
  [[nodiscard]] Rows<std::uint32_t> in_shares(const States& states, std::size_t count, Sharing sharing) const;
  void find_leavers(std::span<const std::uint32_t> listed, States& leavers);
  void name_parts(std::span<const std::uint32_t> leavers);
  void find_least_members(std::span<const std::uint32_t> states);
  std::uint64_t new_name();

  Crew& crew_;
  const Ownership& ownership_;
  std::vector<Member> members_;
  /// Of the blocks that this rank keeps, but for those of one state.
  boost::unordered_flat_map<std::uint64_t, std::uint64_t> sizes_;
  std::uint64_t names_made_ = 0;
  std::uint64_t lots_drawn_ = 0;
  Questions<Ruling> rulings_;
  Questions<std::uint64_t> questions_;
  std::vector<Ticket> tickets_;
};

}  // namespace ccs::explorer
