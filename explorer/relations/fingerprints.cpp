#include "explorer/relations/fingerprints.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

constexpr std::uint32_t unreached = no_state;
constexpr std::size_t states_at_once = 4096;
constexpr std::size_t look_ahead = 8;

struct Position {
  BlockId block = 0;
  std::uint32_t level = 0;
  bool operator==(const Position&) const = default;
};

/// The least of a set under eight hash functions (Broder, "On the resemblance and containment of documents").
/// Unlike a sum it ignores repeats, so the sets below inert steps can be joined without being listed.
struct Sketch {
  std::array<std::int16_t, 8> least{0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF, 0x7FFF};

  void join(const Sketch& other) {
    for (std::size_t lane = 0; lane < least.size(); ++lane)
      least[lane] = std::min(least[lane], other.least[lane]);
  }

  /// An element that is no news takes part in only half the functions, so that many cannot drown out the
  /// news.
  void add(std::uint64_t element, bool is_news) {
    constexpr std::uint64_t absent = 0x7FFF7FFF7FFF7FFF;
    const std::uint64_t hash = mix(element);
    join(std::bit_cast<Sketch>(
        std::array{hash, is_news ? std::rotl(hash, 23) * 0x9E3779B97F4A7C15U : absent}));
  }
};

/// Sorts by a small number, and keeps the order of states that share it. Returns where each group ends.
template <typename Number>
std::vector<std::uint32_t> sort_by(std::vector<StateId>& states, Number number) {
  std::vector<std::uint32_t> ends;
  for (StateId state = 0; state < states.size(); ++state) {
    if (number(state) >= ends.size()) ends.resize(std::size_t{number(state)} + 1);
    ++ends[number(state)];
  }
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  std::vector<StateId> sorted(states.size());
  for (const StateId state : states) sorted[ends[number(state)]++] = state;
  states = std::move(sorted);
  return ends;
}

class Round {
 public:
  Round(const Refinable& system, unsigned number, const Limits& limits)
      : system_(system), salt_(mix(number + 1) | 1U), pacer_(limits), positions_(system.lts.state_count()) {}

  /// A step costs nothing if it is inert, so branching bisimilar states are at one distance too.
  void measure(Partition partition, bool deadlocks_first) {
    constexpr int most_goals = 4;
    for (StateId state = 0; state < positions_.size(); ++state)
      positions_[state] = {partition.block_of[state], unreached};
    partition.block_of = std::vector<BlockId>();
    std::uint32_t level = 0;
    for (int goals = 0; goals < most_goals && reached_ < positions_.size(); ++goals) {
      const BlockId goal = next_goal(partition.count, deadlocks_first);
      for (StateId state = 0; state < positions_.size(); ++state) {
        if (positions_[state].block == goal) reach(state, level, next_);
      }
      while (!next_.empty()) spread(level++);
    }
    for (Position& position : positions_) position.level = std::min(position.level, level);
  }

  Partition sweep() {
    std::vector<StateId> order(positions_.size());
    std::iota(order.begin(), order.end(), 0);
    if (!system_.is_strong()) sort_by(order, [&](StateId state) { return system_.heights[state]; });
    const std::vector<std::uint32_t> ends =
        sort_by(order, [&](StateId state) { return positions_[state].level; });
    sketches_.resize(system_.heights.size());
    std::uint32_t begin = 0;
    for (const std::uint32_t end : ends)
      split_level(std::span(order).first(end).subspan(std::exchange(begin, end)));
    for (StateId state = 0; state < order.size(); ++state) order[state] = positions_[state].block;
    Partition partition{std::move(order), count_};
    partition.normalise();
    return partition;
  }

 private:
  /// The deadlocks, which most paths may lead to, or else the block with the fewest states yet to be reached.
  [[nodiscard]] BlockId next_goal(BlockId block_count, bool deadlocks_first) const {
    std::vector<std::uint32_t> sizes(block_count);
    for (StateId state = 0; state < positions_.size(); ++state) {
      if (positions_[state].level != unreached) continue;
      if (deadlocks_first && system_.lts.successors(state).empty()) return positions_[state].block;
      ++sizes[positions_[state].block];
    }
    BlockId goal = 0;
    const auto rank = [&](BlockId block) { return std::pair{sizes[block] - 1, (block + 1) * salt_}; };
    for (BlockId block = 1; block < block_count; ++block) goal = rank(block) < rank(goal) ? block : goal;
    return goal;
  }

  void reach(StateId state, std::uint32_t level, std::vector<StateId>& queue) {
    if (positions_[state].level <= level) return;
    positions_[state].level = level;
    queue.push_back(state);
  }

  void spread(std::uint32_t level) {
    std::swap(current_, next_);
    next_.clear();
    // An inert step may have brought a state forward since it was queued.
    if (!system_.is_strong())
      std::erase_if(current_, [&](StateId state) { return positions_[state].level < level; });
    for (std::size_t done = 0; done < current_.size(); ++done) {
      system_.into.silent.look_ahead(current_, done, positions_);
      system_.into.visible.look_ahead(current_, done, positions_);
      const StateId state = current_[done];
      for (const StateId source : system_.into.silent[state]) {
        const bool is_inert = !system_.is_strong() && positions_[source].block == positions_[state].block;
        reach(source, is_inert ? level : level + 1, is_inert ? current_ : next_);
      }
      for (const StateId source : system_.into.visible[state]) reach(source, level + 1, next_);
    }
    reached_ += current_.size();
    pacer_.tick(current_.size());
  }

  void split_level(std::span<const StateId> states) {
    pacer_.tick(states.size());
    if (states.size() == 1) positions_[states[0]].block = count_++;
    if (states.size() <= 1) return;
    hashes_.resize(system_.is_strong() ? states.size() : 0);
    // States of one height need nothing of each other.
    for (std::size_t first = 0, last = 0; first < states.size(); first = last) {
      last = first + 1;
      while (last < states.size() &&
             (system_.is_strong() || system_.heights[states[last]] == system_.heights[states[first]]))
        ++last;
      for_each_range(last - first, states_at_once, [&](std::size_t begin, std::size_t end) {
        for (std::size_t index = first + begin; index < first + end; ++index) {
          fetch_ahead(states, index);
          const Sketch sketch = signature_of(states[index]);
          system_.is_strong() ? void(hashes_[index] = hash_of(states[index], sketch))
                              : void(sketches_[states[index]] = sketch);
        }
      });
    }
    distinct_.clear();
    for (std::size_t index = 0; index < states.size(); ++index) {
      const StateId state = states[index];
      const std::uint64_t hash = system_.is_strong() ? hashes_[index] : hash_of(state, sketches_[state]);
      positions_[state].block = count_ + distinct_.insert({&hash, 1}).id;
    }
    count_ += distinct_.size();
  }

  void fetch_ahead(std::span<const StateId> states, std::size_t index) const {
    if (index + 2 * look_ahead >= states.size()) return;
    prefetch(system_.lts.successors(states[index + 2 * look_ahead]).data());
    prefetch(&positions_[states[index + 2 * look_ahead]]);
    if (!sketches_.empty()) prefetch(&sketches_[states[index + look_ahead]]);
    for (const Transition step : system_.lts.successors(states[index + look_ahead])) {
      prefetch(&positions_[step.target]);
      if (!sketches_.empty()) prefetch(&sketches_[step.label == tau ? step.target : 0]);
    }
  }

  [[nodiscard]] std::uint64_t hash_of(StateId state, const Sketch& signature) const {
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(signature.least);
    return mix(mix(positions_[state].block + 1, halves[0]), halves[1]);
  }

  [[nodiscard]] Sketch signature_of(StateId state) const {
    const Position own = positions_[state];
    Sketch sketch;
    for (const Transition step : system_.lts.successors(state)) {
      const Position target = positions_[step.target];
      if (step.label != tau || target != own || system_.observes(state, step)) {
        sketch.add(std::bit_cast<std::uint64_t>(target) + (step.label + 1) * salt_,
                   target.level < own.level || own.level == 0);
      } else if (step.target != state) {
        sketch.join(sketches_[step.target]);
      }
    }
    return sketch;
  }

  const Refinable& system_;
  std::uint64_t salt_;
  Pacer pacer_;
  std::vector<Position> positions_;  ///< a block's number is a new one once its level is split
  std::vector<StateId> current_;
  std::vector<StateId> next_;
  std::size_t reached_ = 0;
  std::vector<Sketch> sketches_;       ///< by state, for branching bisimilarity
  std::vector<std::uint64_t> hashes_;  ///< within the level, for strong bisimilarity
  SequenceSet<std::uint64_t> distinct_{1};
  BlockId count_ = 0;
};

}  // namespace

Partition first_fingerprints(const Refinable& system, const Limits& limits) {
  return Round(system, 0, limits).sweep();
}

Partition next_fingerprints(const Refinable& system, Partition partition, unsigned round,
                            const Limits& limits) {
  Round next(system, round + 1, limits);
  next.measure(std::move(partition), round % 2 == 0);
  return next.sweep();
}

}  // namespace ccs::explorer
