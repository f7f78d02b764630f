// Groote and Vaandrager's splitting, with the counters of Paige and Tarjan ("Three partition refinement
// algorithms"), and both sides of a split searched in lockstep so that only the cheaper one is paid for
// (Groote, Jansen, Keiren and Wijs, "An O(m log n) algorithm for computing stuttering equivalence and
// branching bisimulation").
//
// An option is a label with a block that it leads to, other than silently to one's own. A block is stable
// when each of its bottom states has every option that any of its states has. That can fail in two ways: the
// option is new to the block, or the bottom state is a suspect, which has lost an option or has just become a
// bottom state.
//
// It departs from the last paper in keeping its lists in no order and weeding them as they are read, which
// gives up the worst-case bound where many suspects each lack another option.
#include "explorer/refinement/counting_refinement.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/lts/weak_moves.hpp"

namespace ccs::explorer {
namespace {

/// A label and a block.
using Option = Transition;
/// Stands for a silent loop that is observed.
constexpr LabelId loop_label = no_state;

/// An option of one state, or of one block.
struct Key {
  std::uint32_t owner;
  Option option;
  bool operator==(const Key&) const = default;
  friend std::size_t hash_value(const Key& key) {
    return mix(key.owner + 1, std::bit_cast<std::uint64_t>(key.option));
  }
};

/// Drops entries from `index` on until one is valid. Returns whether one is.
template <typename Item, typename Valid>
bool weed(std::vector<Item>& items, std::size_t index, Valid is_valid) {
  while (index < items.size() && !is_valid(items[index])) {
    items[index] = items.back();
    items.pop_back();
  }
  return index < items.size();
}

class CountingRefiner {
 public:
  CountingRefiner(const Refinable& system, Partition start, const Limits& limits)
      : system_(system),
        lts_(system.lts),
        into_(lts_, Steps::all),
        block_of_(std::move(start.block_of)),
        blocks_(start.count),
        states_(block_of_.size()),
        can_(lts_.state_count()),
        cannot_(lts_.state_count()),
        awaiting_(lts_.state_count()),
        pacer_(limits) {}

  Refinement refine() {
    for (StateId state = 0; state < states_.size(); ++state) {
      for (const Transition step : lts_.successors(state)) {
        if (counts(state, step)) ++steps_[{state, {label_of(state, step), block_of_[step.target]}}];
      }
      enter(state);
    }
    for (; !pending_.empty(); pacer_.tick()) {
      const BlockId block = pending_.back();
      if (!blocks_[block].fresh.empty()) {
        try_fresh_option(block);
      } else if (!try_suspect(block)) {
        blocks_[block].is_pending = false;
        pending_.pop_back();
      }
    }
    Partition partition{std::move(block_of_), static_cast<BlockId>(blocks_.size())};
    partition.normalise();
    return {std::move(partition), work_};
  }

 private:
  struct State {
    std::uint32_t option_count = 0;
    bool is_bottom = false;
    bool is_suspect = false;
    std::uint32_t awaited = 0;  ///< during a split: inert steps that may still lead to the option
  };
  struct Block {
    std::uint32_t bottom_count = 0;
    std::uint32_t option_count = 0;
    bool is_pending = false;
    bool is_single = false;  ///< it was made with one state, so nothing is kept up for it
    std::vector<StateId> bottoms;
    std::vector<StateId> suspects;
    std::vector<Option> options;
    std::vector<Option> fresh;
  };
  /// The states of a block that have one option.
  struct Holders {
    std::uint32_t count = 0;
    std::vector<StateId> states;
  };
  /// One side of a split.
  struct Side {
    StateSet& found;
    std::size_t seeds_read = 0;
    std::size_t done = 0;
    std::size_t work = 0;
  };

  [[nodiscard]] bool counts(StateId source, Transition step) const {
    return step != Transition{tau, source} || system_.observes(source, step);
  }
  [[nodiscard]] LabelId label_of(StateId source, Transition step) const {
    return step == Transition{tau, source} && !system_.is_strong() ? loop_label : step.label;
  }
  [[nodiscard]] bool is_inert(StateId state, Option option) const {
    return !system_.is_strong() && option == Option{tau, block_of_[state]};
  }
  [[nodiscard]] bool has(StateId state, Option option) const { return steps_.contains({state, option}); }

  const std::vector<Option>& options_of(StateId state) {
    row_.clear();
    for (const Transition step : lts_.successors(state)) {
      if (counts(state, step)) row_.push_back({label_of(state, step), block_of_[step.target]});
    }
    spend(row_.size() + 1);
    row_.resize(tidy_row(row_));
    return row_;
  }

  void enter(StateId state) {
    states_[state] = {};
    bool is_bottom = true;
    for (const Option option : options_of(state))
      is_inert(state, option) ? void(is_bottom = false) : gain(state, option);
    if (is_bottom) become_bottom(state);
  }

  void leave(StateId state) {
    for (const Option option : options_of(state)) {
      if (!is_inert(state, option)) lose(state, option);
    }
    if (states_[state].is_bottom) --blocks_[block_of_[state]].bottom_count;
  }

  void gain(StateId state, Option option) {
    const BlockId block = block_of_[state];
    Holders& holders = holders_[{block, option}];
    holders.states.push_back(state);
    ++states_[state].option_count;
    if (holders.count++ > 0) return;
    ++blocks_[block].option_count;
    blocks_[block].options.push_back(option);
    blocks_[block].fresh.push_back(option);
    wake(block);
  }

  void lose(StateId state, Option option) {
    const auto holders = holders_.find({block_of_[state], option});
    --states_[state].option_count;
    if (--holders->second.count > 0) return;
    --blocks_[block_of_[state]].option_count;
    holders_.erase(holders);
  }

  void become_bottom(StateId state) {
    states_[state].is_bottom = true;
    ++blocks_[block_of_[state]].bottom_count;
    blocks_[block_of_[state]].bottoms.push_back(state);
  }

  void suspect(StateId state) {
    if (!states_[state].is_bottom || std::exchange(states_[state].is_suspect, true)) return;
    blocks_[block_of_[state]].suspects.push_back(state);
    wake(block_of_[state]);
  }

  void wake(BlockId block) {
    if (!std::exchange(blocks_[block].is_pending, true)) pending_.push_back(block);
  }

  void try_fresh_option(BlockId block) {
    const Option option = blocks_[block].fresh.back();
    blocks_[block].fresh.pop_back();
    const auto holders = holders_.find({block, option});
    if (holders == holders_.end()) return;
    std::uint32_t bottom_count = 0;
    for (const StateId state : holders->second.states)
      bottom_count += block_of_[state] == block && states_[state].is_bottom && has(state, option) ? 1 : 0;
    spend(holders->second.states.size());
    if (bottom_count < blocks_[block].bottom_count) split(block, option, blocks_[block].bottoms);
  }

  /// False if the block has no suspect left.
  bool try_suspect(BlockId id) {
    Block& block = blocks_[id];
    if (block.suspects.empty()) return false;
    const StateId state = block.suspects.back();
    if (block_of_[state] != id || states_[state].option_count == block.option_count) {
      if (block_of_[state] == id) states_[state].is_suspect = false;
      block.suspects.pop_back();
      return true;
    }
    std::size_t index = 0;
    while (weed(block.options, index,
                [&](Option option) {
                  return holders_.contains({id, option});
                }) &&
           has(state, block.options[index])) {
      ++index;
    }
    spend(index);
    split(id, block.options[index], block.suspects);
    return true;
  }

  /// Parts the states that can come to the option by inert steps from those that cannot. `doubtful` has every
  /// bottom state of the second kind.
  void split(BlockId block, Option option, std::vector<StateId>& doubtful) {
    can_.clear();
    cannot_.clear();
    awaiting_.clear();
    Side able{can_};
    Side unable{cannot_};
    std::vector<StateId>& holders = holders_.at({block, option}).states;
    while (able.work <= unable.work ? find_able(able, block, option, holders)
                                    : find_unable(unable, block, option, doubtful)) {
    }
    spend(able.work + unable.work);
    move((able.work <= unable.work ? can_ : cannot_).members(), block);
  }

  /// These two take one step, and return false when the side is complete.
  bool find_able(Side& side, BlockId block, Option option, std::vector<StateId>& holders) {
    if (weed(holders, side.seeds_read,
             [&](StateId state) { return block_of_[state] == block && has(state, option); })) {
      add(side, holders[side.seeds_read++]);
      return true;
    }
    return follow_inert_steps(side, block, [](StateId) { return true; });
  }

  bool find_unable(Side& side, BlockId block, Option option, std::vector<StateId>& doubtful) {
    if (weed(doubtful, side.seeds_read, [&](StateId state) { return block_of_[state] == block; })) {
      const StateId state = doubtful[side.seeds_read++];
      has(state, option) ? void(++side.work) : add(side, state);
      return true;
    }
    return follow_inert_steps(side, block, [&](StateId source) {
      if (awaiting_.insert(source)) states_[source].awaited = steps_.at({source, {tau, block}});
      return --states_[source].awaited == 0 && !has(source, option);
    });
  }

  template <typename Joins>
  bool follow_inert_steps(Side& side, BlockId block, Joins joins) {
    if (system_.is_strong() || side.done == side.found.members().size()) return false;
    const StateId state = side.found.members()[side.done++];
    for (const Backlinks::Link link : system_.into.silent(state)) {
      const StateId source = link.source;
      if (source != state && block_of_[source] == block && joins(source)) add(side, source);
    }
    return true;
  }

  /// A side is charged what moving it would cost.
  void add(Side& side, StateId state) {
    if (side.found.insert(state)) side.work += 1 + lts_.successors(state).size() + into_[state].size();
  }

  /// To a new block, all of whose options are fresh.
  void move(const std::vector<StateId>& states, BlockId from) {
    const auto to = static_cast<BlockId>(blocks_.size());
    blocks_.emplace_back().is_single = states.size() == 1;
    for (const StateId state : states) leave(state);
    for (const StateId state : states) block_of_[state] = to;
    for (const StateId state : states) {
      for (const Transition arrival : into_[state]) {
        const Transition step{arrival.label, state};
        if (counts(arrival.target, step) && !blocks_[block_of_[arrival.target]].is_single)
          redirect(arrival.target, label_of(arrival.target, step), from, to);
      }
    }
    if (blocks_[to].is_single) return;
    for (const StateId state : states) enter(state);
  }

  void redirect(StateId source, LabelId label, BlockId from, BlockId to) {
    const bool has_moved = block_of_[source] == to;
    if (steps_[{source, {label, to}}]++ == 0 && !has_moved) gain(source, {label, to});
    const auto old = steps_.find({source, {label, from}});
    if (--old->second > 0) return;
    steps_.erase(old);
    if (has_moved) return;
    is_inert(source, {label, from}) ? become_bottom(source) : lose(source, {label, from});
    suspect(source);
  }

  void spend(std::size_t work) {
    work_ += work;
    pacer_.tick(work);
  }

  const Refinable& system_;
  const Lts& lts_;
  LabelledPredecessors into_;
  std::vector<BlockId> block_of_;
  std::vector<Block> blocks_;
  std::vector<State> states_;
  boost::unordered_flat_map<Key, std::uint32_t> steps_;  ///< how many transitions give a state an option
  boost::unordered_flat_map<Key, Holders> holders_;
  std::vector<BlockId> pending_;
  std::vector<Option> row_;
  StateSet can_;
  StateSet cannot_;
  StateSet awaiting_;
  Pacer pacer_;
  std::size_t work_ = 0;
};

}  // namespace

Refinement refine_by_counting(const Refinable& system, Partition start, const Limits& limits) {
  return CountingRefiner(system, std::move(start), limits).refine();
}

}  // namespace ccs::explorer
