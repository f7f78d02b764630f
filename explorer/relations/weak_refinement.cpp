// Kanellakis and Smolka's splitting, with weak predecessors found by searching backwards from the splitter.
// The silent closure is never stored, so memory stays linear.
#include "explorer/relations/weak_refinement.hpp"

#include <algorithm>

#include "explorer/lts/weak_moves.hpp"
#include "explorer/relations/refinable_partition.hpp"

namespace ccs::explorer {
namespace {

class WeakRefiner {
 public:
  WeakRefiner(const Lts& lts, const Limits& limits)
      : state_count_(lts.state_count()),
        partition_(state_count_),
        silent_into_(lts, Steps::silent),
        visible_into_(lts, Steps::visible),
        reached_(state_count_),
        pacer_(limits) {}

  Refinement refine() {
    for (enqueue(0); !pending_.empty() && partition_.count() < state_count_;) {
      const BlockId splitter = pending_.pop();
      if (is_pending_[splitter]) split_by(splitter);
    }
    return {partition_.result(), work_};
  }

 private:
  void split_by(BlockId splitter) {
    is_pending_[splitter] = false;
    reached_.clear();
    for (const StateId state : partition_.members(splitter)) reached_.insert(state);
    split_by_silent_predecessors();
    arrivals_.clear();
    for (const StateId state : reached_.members())
      arrivals_.insert(arrivals_.end(), visible_into_[state].begin(), visible_into_[state].end());
    work_ += arrivals_.size();
    std::sort(arrivals_.begin(), arrivals_.end());
    for (auto arrival = arrivals_.begin(); arrival != arrivals_.end();) {
      reached_.clear();
      for (const LabelId label = arrival->label; arrival != arrivals_.end() && arrival->label == label;
           ++arrival)
        reached_.insert(arrival->target);
      split_by_silent_predecessors();
    }
  }

  void split_by_silent_predecessors() {
    touched_.clear();
    reached_.saturate([&](StateId state) {
      if (partition_.can_mark(state) && partition_.mark(state))
        touched_.push_back(partition_.block_of(state));
      work_ += silent_into_[state].size();
      for (const StateId source : silent_into_[state]) reached_.insert(source);
    });
    pacer_.tick(reached_.members().size());
    for (const BlockId block : touched_) {
      const BlockId part = partition_.count();
      partition_.split(block);
      if (partition_.count() == part) continue;
      enqueue(block);
      enqueue(part);
    }
  }

  void enqueue(BlockId block) {
    is_pending_.resize(partition_.count());
    if (!is_pending_[block]) pending_.push(block, partition_.members(block).size());
    is_pending_[block] = true;
  }

  StateId state_count_;
  RefinablePartition partition_;
  Predecessors silent_into_;
  LabelledPredecessors visible_into_;
  StateSet reached_;
  Pacer pacer_;
  CheapestFirst pending_;
  std::vector<bool> is_pending_;
  std::vector<Transition> arrivals_;
  std::vector<BlockId> touched_;
  std::size_t work_ = 0;
};

}  // namespace

Refinement refine_weak(const Lts& lts, const Limits& limits) { return WeakRefiner(lts, limits).refine(); }

/// `s -a-> t` is spare if `s -tau-> u =a=> t`, or if `s -a-> u -tau-> v =tau=> t`.
Lts without_spare_transitions(const Lts& lts, const Limits& limits) {
  Moves moves(lts, Steps::visible, limits);
  Lts::Parts parts{lts.labels()};
  std::vector<StateId> starts;
  const auto add_silent_successors = [&](StateId state) {
    for (const Transition step : silent_successors(lts, state)) starts.push_back(step.target);
  };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    std::span<const Transition> rest = lts.successors(state);
    starts.clear();
    if (!rest.empty() && rest.back().label != tau) add_silent_successors(state);
    const std::vector<StateId> later = moves.closure(starts);
    while (!rest.empty()) {
      const std::span<const Transition> alike = successors_by(lts, state, rest.front().label);
      rest = rest.subspan(alike.size());
      starts.clear();
      if (alike[0].label != tau) starts = moves.after(later, alike[0].label);
      for (const Transition step : alike.first(alike.size() > 1 ? alike.size() : 0))
        add_silent_successors(step.target);
      const std::vector<StateId> made_up = moves.closure(starts);
      for (const Transition step : alike) {
        if (!std::binary_search(made_up.begin(), made_up.end(), step.target))
          parts.transitions.push_back(step);
      }
    }
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

}  // namespace ccs::explorer
