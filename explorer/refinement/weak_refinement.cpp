// Kanellakis and Smolka's splitting, with weak predecessors found by searching backwards from many splitters
// at once. The silent closure is never stored, so memory stays linear.
//
// That alone is quadratic where most states reach most others. So once it has cost a few passes over the
// system, and each time that its cost has doubled, it tries short cuts: distances, fingerprints and searching
// forwards.
#include "explorer/refinement/weak_refinement.hpp"

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/lts/weak_moves.hpp"
#include "explorer/lts/weak_reach.hpp"
#include "explorer/refinement/refinable_partition.hpp"
#include "explorer/refinement/spare_transitions.hpp"
#include "explorer/refinement/weak_fingerprints.hpp"
#include "explorer/refinement/weak_splitters.hpp"

namespace ccs::explorer {
namespace {

class WeakRefiner {
 public:
  WeakRefiner(const Lts& lts, Partition start, const Limits& limits)
      : lts_(lts),
        state_count_(lts.state_count()),
        size_(lts.transition_count() + state_count_),
        partition_(std::move(start)),
        silent_into_(lts, Steps::silent),
        visible_into_(lts, Steps::visible),
        silently_(state_count_, silent_into_),
        weakly_(state_count_, silent_into_),
        arrivals_(lts.labels().size()),
        pacer_(limits) {}

  Refinement refine(std::size_t most_work) {
    std::size_t last_work = 0;
    for (BlockId block = 0; block < partition_.count(); ++block) enqueue(block);
    while (!pending_.empty() && !is_discrete() && work_ < most_work) {
      if (work_ > next_short_cuts_) {
        if (!fingerprints_) split_by_distance(deadlocks());
        split_by_fingerprints();
        drop_idle_splitters();
        next_short_cuts_ = 2 * work_;
        continue;
      }
      const std::size_t before = work_;
      choose_splitters(last_work);
      // Few splitters at a time are the sign of a long chain, which distances part all at once.
      if (silently_.members().size() < Goals::most && work_ > next_measure_)
        split_by_distance(chosen_states());
      split_by_splitters();
      last_work = work_ - before;
    }
    const bool is_finished = pending_.empty() || is_discrete();
    return {partition_.take_result(), work_, is_finished};
  }

 private:
  [[nodiscard]] bool is_discrete() const { return partition_.count() == state_count_; }

  /// Large splitters tell the most, but a chain would pay for its whole length at every step. So besides the
  /// cheapest, a search takes only as many states as are small beside what the last one cost.
  void choose_splitters(std::size_t last_work) {
    std::size_t allowance = last_work / 8 + Goals::most;
    silently_.clear();
    std::optional<BlockId> splitter = pending_.pop();
    for (std::size_t goal = 0; splitter;
         splitter = ++goal < Goals::most ? pending_.pop_within(allowance) : std::nullopt) {
      is_pending_[*splitter] = false;
      for (const StateId state : partition_.members(*splitter)) silently_[state].all = Goals::only(goal);
      allowance -= std::min(allowance, partition_.members(*splitter).size());
    }
  }

  void split_by_splitters() {
    split_by(silently_);
    for (const LabelId label : arrivals_.collect(silently_, visible_into_)) {
      if (is_discrete()) return;
      weakly_.clear();
      for (const auto [source, member] : arrivals_[label])
        weakly_[source].all |= silently_.members()[member].all;
      work_ += arrivals_[label].size();
      split_by(weakly_);
    }
  }

  [[nodiscard]] StateSet chosen_states() const {
    StateSet states(state_count_);
    for (const Reach::Member& member : silently_.members()) states.insert(member.state);
    return states;
  }

  [[nodiscard]] StateSet deadlocks() const {
    StateSet states(state_count_);
    for (StateId state = 0; state < state_count_; ++state) {
      if (is_deadlock(lts_, state)) states.insert(state);
    }
    return states;
  }

  /// By the fewest visible steps to some blocks, or to a deadlock, which weakly bisimilar states share.
  void split_by_distance(StateSet reached) {
    std::vector<std::uint32_t> distances(state_count_);
    for (std::size_t first = 0, distance = 0; first < reached.members().size(); ++distance) {
      for (std::size_t index = first; index < reached.members().size(); ++index) {
        for (const StateId source : silent_into_[reached.members()[index]]) reached.insert(source);
      }
      for (const std::size_t end = reached.members().size(); first < end; ++first) {
        const StateId state = reached.members()[first];
        distances[state] = static_cast<std::uint32_t>(distance);
        mark(state);
        for (const Transition step : visible_into_[state]) reached.insert(step.target);
      }
    }
    split_marked([&](StateId state) { return decltype(Goals::words){distances[state]}; });
    next_measure_ = 2 * (work_ += size_);
  }

  /// For as long as a round finds more blocks than a search from splitters could be expected to.
  void split_by_fingerprints() {
    if (!fingerprints_) fingerprints_.emplace(lts_);
    for (BlockId enough = 0; partition_.count() > enough && !is_discrete();) {
      enough = partition_.count() + std::min<BlockId>(partition_.count() / 8, Goals::most);
      const std::vector<std::uint64_t> hashes = fingerprints_->next(partition_);
      for (StateId state = 0; state < state_count_; ++state) mark(state);
      split_marked([&](StateId state) { return decltype(Goals::words){hashes[state]}; });
      work_ += size_;
      pacer_.tick(size_);
    }
  }

  void drop_idle_splitters() {
    std::size_t sharing = 0;
    for (StateId state = 0; state < state_count_; ++state) sharing += partition_.can_mark(state) ? 1 : 0;
    if (sharing == 0 ||
        4 * sharing > static_cast<std::size_t>(std::count(is_pending_.begin(), is_pending_.end(), true)))
      return;
    const Splitters found = find_splitters(lts_, partition_, pacer_);
    work_ += found.work + size_;
    pending_ = {};
    is_pending_.clear();
    for (BlockId block = 0; block < partition_.count(); ++block) {
      if (found.splits[block]) enqueue(block);
    }
  }

  void split_by(Reach& reach) {
    const std::size_t work = reach.close();
    work_ += work;
    pacer_.tick(work);
    for (const Reach::Member& member : reach.members()) mark(member.state);
    split_marked([&](StateId state) { return reach[state].all.words; });
  }

  void mark(StateId state) {
    if (partition_.can_mark(state) && partition_.mark(state)) touched_.push_back(partition_.block_of(state));
  }

  template <typename Trait>
  void split_marked(Trait trait) {
    for (const BlockId block : touched_) {
      states_.assign(partition_.marked(block).begin(), partition_.marked(block).end());
      distinct_.clear();
      classes_.clear();
      for (const StateId state : states_) classes_.push_back(distinct_.insert(trait(state)).id);
      const BlockId first_new = partition_.count();
      partition_.split(block, states_, classes_, distinct_.size());
      if (partition_.count() > first_new) enqueue(block);
      for (BlockId part = first_new; part < partition_.count(); ++part) enqueue(part);
    }
    touched_.clear();
  }

  void enqueue(BlockId block) {
    is_pending_.resize(partition_.count());
    if (!is_pending_[block]) pending_.push(block, partition_.members(block).size());
    is_pending_[block] = true;
  }

  const Lts& lts_;
  StateId state_count_;
  std::size_t size_;
  std::size_t next_measure_ = 8 * size_;
  std::size_t next_short_cuts_ = 2 * size_;
  std::optional<WeakFingerprints> fingerprints_;
  RefinablePartition partition_;
  Predecessors silent_into_;
  LabelledPredecessors visible_into_;
  Reach silently_;
  Reach weakly_;
  Arrivals arrivals_;
  Pacer pacer_;
  CheapestFirst pending_;
  std::vector<bool> is_pending_;
  std::vector<BlockId> touched_;
  std::vector<StateId> states_;
  std::vector<std::uint32_t> classes_;
  SequenceSet<std::uint64_t> distinct_{Goals::most / 64};
  std::size_t work_ = 0;
};

}  // namespace

/// Spare transitions change no weak move. Once the splitting has cost what finding them would, they are
/// dropped.
Refinement refine_weak(const Lts& lts, const Limits& limits) {
  const std::size_t cost_of_finding =
      4 * (lts.state_count() / Goals::most + 8) * (lts.transition_count() + lts.state_count());
  Refinement first =
      WeakRefiner(lts, {std::vector<BlockId>(lts.state_count()), 1}, limits).refine(cost_of_finding);
  if (first.is_finished) return first;
  Refinement second =
      WeakRefiner(without_spare_transitions(lts, limits).lts, std::move(first.partition), limits)
          .refine(Limits::unlimited);
  second.work += first.work;
  return second;
}

}  // namespace ccs::explorer
