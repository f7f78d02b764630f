// Strong and branching bisimilarity by signatures (Blom and Orzan, "Distributed branching bisimulation
// reduction of state spaces").
//
// A state's signature is the set of its labels paired with the blocks they lead to. Only states with a step
// into a new block are looked at again; those differ from the rest of their block for that very reason.
//
// For branching bisimilarity the signatures are inductive, after Martens and Laveaux: a state does not
// inherit the signatures below its inert steps. It joins the class of an inert successor that can do all it
// can, and otherwise names those classes in a signature of its own. So no signature outgrows its state's
// transitions.
#include "explorer/refinement/signature_refinement.hpp"

#include <algorithm>
#include <optional>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/refinement/refinable_partition.hpp"

namespace ccs::explorer {
namespace {

using Entry = std::uint64_t;

constexpr Entry entry(LabelId label, std::uint32_t block) { return Entry{label} << 32U | block; }

/// Inert steps sort last, and among them the one into the youngest class.
constexpr LabelId inert = no_state;
constexpr Entry divergence = entry(inert - 1, 0);
constexpr Entry inert_to_unmarked = entry(inert - 1, 1);

class SignatureRefiner {
 public:
  SignatureRefiner(const Refinable& system, Partition start, const Limits& limits)
      : lts_(system.lts),
        into_(system.into),
        heights_(system.heights),
        is_strong_(system.inert == InertSteps::kept),
        observes_loops_(system.inert == InertSteps::loops_kept),
        partition_(std::move(start)),
        pacer_(limits),
        class_of_(heights_.size()) {
    costs_.reserve(std::min<std::size_t>(lts_.state_count(), std::size_t{2} * partition_.count()));
    costs_.resize(partition_.count());
  }

  Refinement refine(const std::vector<bool>& is_unstable, std::size_t most_work) {
    for (StateId state = 0; state < lts_.state_count(); ++state) {
      if (is_unstable[partition_.block_of(state)]) touch(state);
    }
    while (!pending_.empty() && work_ < most_work) {
      const BlockId block = pending_.pop();
      if (!is_strong_) touch_inert_predecessors(block);
      if (pending_.has_cheaper(costs_[block].transitions)) {
        pending_.push(block, costs_[block].transitions);
      } else {
        split(block);
      }
    }
    return {partition_.take_result(), work_, pending_.empty()};
  }

 private:
  struct Cost {
    std::uint32_t transitions = 0;  ///< of the marked states
    std::uint32_t closed = 0;       ///< marked states whose inert predecessors are marked too
  };

  void touch(StateId state) {
    if (!partition_.can_mark(state)) return;
    const BlockId block = partition_.block_of(state);
    costs_[block].transitions += static_cast<std::uint32_t>(lts_.successors(state).size());
    if (partition_.mark(state)) pending_.push(block, costs_[block].transitions);
  }

  void touch_inert_predecessors(BlockId block) {
    for (std::uint32_t& done = costs_[block].closed; done < partition_.marked(block).size(); ++done) {
      const std::span<const Backlinks::Link> links = into_.silent(partition_.marked(block)[done]);
      work_ += links.size();
      for (const Backlinks::Link link : links) {
        if (partition_.block_of(link.source) == block) touch(link.source);
      }
    }
  }

  void split(BlockId block) {
    states_.assign(partition_.marked(block).begin(), partition_.marked(block).end());
    if (!is_strong_) {
      std::sort(states_.begin(), states_.end(),
                [&](StateId left, StateId right) { return heights_[left] < heights_[right]; });
    }
    signatures_.clear();
    classes_.clear();
    for (const StateId state : states_)
      classes_.push_back(is_strong_ ? strong_class(state) : branching_class(state, block));
    const BlockId first_new = partition_.count();
    partition_.split(block, states_, classes_, signatures_.size());
    costs_[block] = {};
    costs_.resize(partition_.count());
    // Marking reorders a block's members, so they are copied first.
    states_.clear();
    for (BlockId part = first_new; part < partition_.count(); ++part) {
      states_.insert(states_.end(), partition_.members(part).begin(), partition_.members(part).end());
    }
    for (const StateId moved : states_) touch_around(moved, block);
  }

  std::uint32_t strong_class(StateId state) {
    signature_.clear();
    for (const Transition step : steps_of(state))
      signature_.push_back(entry(step.label, partition_.block_of(step.target)));
    sort_unique(signature_);
    return signatures_.insert(signature_).id;
  }

  std::uint32_t branching_class(StateId state, BlockId block) {
    signature_.clear();
    for (const Transition step : steps_of(state)) {
      const BlockId target = partition_.block_of(step.target);
      if (step.label != tau || target != block) {
        signature_.push_back(entry(step.label, target));
      } else if (step.target != state) {
        signature_.push_back(partition_.can_mark(step.target) ? inert_to_unmarked
                                                              : entry(inert, class_of_[step.target]));
      } else if (observes_loops_) {
        signature_.push_back(divergence);
      }
    }
    sort_unique(signature_);
    if (!signature_.empty() && signature_.back() >= entry(inert, 0)) {
      const auto youngest = static_cast<std::uint32_t>(signature_.back());
      const std::span<const Entry> below = signatures_[youngest];
      const auto is_below = [&](Entry own) { return std::binary_search(below.begin(), below.end(), own); };
      if (std::all_of(signature_.begin(), signature_.end() - 1, is_below)) return class_of_[state] = youngest;
    }
    return class_of_[state] = signatures_.insert(signature_).id;
  }

  /// Marks the states whose signatures changed when `moved` left block `old`.
  void touch_around(StateId moved, BlockId old) {
    work_ += into_[moved].size();
    for (const Backlinks::Link link : into_[moved]) {
      if (is_strong_ || link.is_visible != 0 ||
          partition_.block_of(link.source) != partition_.block_of(moved))
        touch(link.source);
    }
    if (is_strong_) return;
    for (const Transition step : silent_successors(lts_, moved)) {
      if (partition_.block_of(step.target) == old) touch(moved);
    }
  }

  std::span<const Transition> steps_of(StateId state) {
    const std::span<const Transition> steps = lts_.successors(state);
    work_ += steps.size();
    pacer_.tick(steps.size() + 1);
    return steps;
  }

  const Lts& lts_;
  const Backlinks& into_;
  const std::vector<std::uint32_t>& heights_;
  bool is_strong_;
  bool observes_loops_;
  RefinablePartition partition_;
  Pacer pacer_;
  CheapestFirst pending_;
  std::vector<Cost> costs_;
  std::vector<StateId> states_;
  std::vector<std::uint32_t> classes_;
  std::vector<std::uint32_t> class_of_;
  std::vector<Entry> signature_;
  SequenceSet<Entry> signatures_;
  std::size_t work_ = 0;
};

}  // namespace

Refinement refine_by_signatures(const Refinable& system, Partition start,
                                const std::vector<bool>& is_unstable, const Limits& limits,
                                std::size_t most_work) {
  return SignatureRefiner(system, std::move(start), limits).refine(is_unstable, most_work);
}

}  // namespace ccs::explorer
