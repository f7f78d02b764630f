#include "explorer/refinement/weak_splitters.hpp"

#include "explorer/lts/weak_reach.hpp"

namespace ccs::explorer {
namespace {

/// Searches the reversed system backwards. The states of a block are neighbouring goals.
class SplitterFinder {
 public:
  SplitterFinder(const Lts& reversed, const RefinablePartition& partition, Pacer& pacer)
      : partition_(partition),
        pacer_(pacer),
        silent_from_(reversed, Steps::silent),
        visible_from_(reversed, Steps::visible),
        silently_(reversed.state_count(), silent_from_),
        weakly_(reversed.state_count(), silent_from_),
        arrivals_(reversed.labels().size()),
        reached_by_(partition.count()),
        found_{std::vector<bool>(partition.count())} {}

  Splitters find() {
    std::vector<StateId> states;
    for (BlockId block = 0; block < partition_.count(); ++block) {
      const std::span<const StateId> members = partition_.members(block);
      if (members.size() > 1) states.insert(states.end(), members.begin(), members.end());
    }
    // Batches overlap, so that every state is compared with the next.
    for (std::size_t first = 0; first + 1 < states.size(); first += Goals::most - 1)
      compare_neighbours(std::span(states).subspan(first, std::min(Goals::most, states.size() - first)));
    return std::move(found_);
  }

 private:
  void compare_neighbours(std::span<const StateId> states) {
    like_next_ = {};
    silently_.clear();
    for (std::size_t goal = 0; goal < states.size(); ++goal) {
      silently_[states[goal]].all = Goals::only(goal);
      if (goal + 1 < states.size() &&
          partition_.block_of(states[goal]) == partition_.block_of(states[goal + 1]))
        like_next_ |= Goals::only(goal);
    }
    note_splitters(silently_);
    for (const LabelId label : arrivals_.collect(silently_, visible_from_)) {
      weakly_.clear();
      for (const auto [target, member] : arrivals_[label])
        weakly_[target].all |= silently_.members()[member].all;
      found_.work += arrivals_[label].size();
      note_splitters(weakly_);
    }
  }

  void note_splitters(Reach& reach) {
    const std::size_t work = reach.close();
    found_.work += work;
    pacer_.tick(work);
    for (const Reach::Member& member : reach.members())
      reached_by_[partition_.block_of(member.state)] |= member.all;
    for (const Reach::Member& member : reach.members()) {
      const BlockId block = partition_.block_of(member.state);
      if (parts_neighbours(std::exchange(reached_by_[block], {}))) found_.splits[block] = true;
    }
  }

  [[nodiscard]] bool parts_neighbours(const Goals& goals) const {
    std::uint64_t parted = 0;
    for (std::size_t word = 0; word < goals.words.size(); ++word) {
      const std::uint64_t carried = word + 1 < goals.words.size() ? goals.words[word + 1] << 63U : 0;
      parted |= (goals.words[word] ^ (goals.words[word] >> 1U | carried)) & like_next_.words[word];
    }
    return parted != 0;
  }

  const RefinablePartition& partition_;
  Pacer& pacer_;
  Predecessors silent_from_;
  LabelledPredecessors visible_from_;
  Reach silently_;
  Reach weakly_;
  Arrivals arrivals_;
  std::vector<Goals> reached_by_;  ///< for each block; empty between searches
  Goals like_next_;
  Splitters found_;
};

Lts reversed(const Lts& lts) {
  const LabelledPredecessors into(lts, Steps::all);
  Lts::Parts parts{lts.labels()};
  parts.transitions.reserve(lts.transition_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    parts.transitions.insert(parts.transitions.end(), into[state].begin(), into[state].end());
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

}  // namespace

Splitters find_splitters(const Lts& lts, const RefinablePartition& partition, Pacer& pacer) {
  return SplitterFinder(reversed(lts), partition, pacer).find();
}

}  // namespace ccs::explorer
