#include "explorer/refinement/distances.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "ccs/support/budget.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

constexpr std::uint32_t unreached = no_state;
constexpr std::size_t states_at_once = 2048;

class BackwardSearch {
 public:
  BackwardSearch(const Refinable& system, Origins origins, const Limits& limits)
      : system_(system), origins_(origins), pacer_(limits), positions_(system.lts.state_count()) {}

  std::vector<Position> run(Partition partition) {
    constexpr int most_goals = 4;
    for (StateId state = 0; state < positions_.size(); ++state)
      positions_[state] = {partition.block_of[state], unreached};
    partition.block_of = std::vector<BlockId>();
    for (int goals = 0; goals < most_goals && reached_ < positions_.size(); ++goals) {
      const BlockId goal = next_goal(partition.count);
      for (StateId state = 0; state < positions_.size(); ++state) {
        if (positions_[state].block == goal) reach(state, level_, found_.beyond);
      }
      for (; !found_.beyond.empty(); ++level_) spread();
    }
    for (Position& position : positions_) position.level = std::min(position.level, level_);
    return std::move(positions_);
  }

 private:
  struct Found {
    std::vector<StateId> level;
    std::vector<StateId> beyond;
  };

  [[nodiscard]] BlockId next_goal(BlockId block_count) const {
    std::vector<std::uint32_t> sizes(block_count);
    for (StateId state = 0; state < positions_.size(); ++state) {
      if (positions_[state].level != unreached) continue;
      if (origins_.deadlocks_first && system_.lts.successors(state).empty()) return positions_[state].block;
      ++sizes[positions_[state].block];
    }
    BlockId goal = 0;
    const auto rank = [&](BlockId block) { return std::pair{sizes[block] - 1, (block + 1) * origins_.salt}; };
    for (BlockId block = 1; block < block_count; ++block) goal = rank(block) < rank(goal) ? block : goal;
    return goal;
  }

  void reach(StateId state, std::uint32_t level, std::vector<StateId>& queue) {
    const std::atomic_ref known(positions_[state].level);
    for (std::uint32_t old = known.load(std::memory_order_relaxed); old > level;) {
      if (known.compare_exchange_weak(old, level, std::memory_order_relaxed)) {
        queue.push_back(state);
        return;
      }
    }
  }

  void spread() {
    std::swap(found_.level, found_.beyond);
    // An inert step may have brought a state forward since it was queued.
    if (!system_.is_strong())
      std::erase_if(found_.level, [&](StateId state) { return positions_[state].level < level_; });
    while (!found_.level.empty()) {
      std::swap(wave_, found_.level);
      found_.level.clear();
      wave_.size() <= states_at_once ? step_back(wave_, found_) : step_back_in_parallel();
      reached_ += wave_.size();
      pacer_.tick(wave_.size());
    }
  }

  void step_back_in_parallel() {
    std::mutex mutex;
    for_each_range(wave_.size(), states_at_once, [&](std::size_t begin, std::size_t end) {
      Found own;
      step_back(std::span(wave_).first(end).subspan(begin), own);
      const std::scoped_lock lock(mutex);
      found_.level.insert(found_.level.end(), own.level.begin(), own.level.end());
      found_.beyond.insert(found_.beyond.end(), own.beyond.begin(), own.beyond.end());
    });
  }

  void step_back(std::span<const StateId> states, Found& found) {
    const bool is_branching = !system_.is_strong();
    for (std::size_t done = 0; done < states.size(); ++done) {
      system_.into.look_ahead(states, done, positions_);
      const BlockId own = positions_[states[done]].block;
      for (const Backlinks::Link link : system_.into[states[done]]) {
        const bool is_inert = is_branching & (link.is_visible == 0) & (positions_[link.source].block == own);
        reach(link.source, is_inert ? level_ : level_ + 1, is_inert ? found.level : found.beyond);
      }
    }
  }

  const Refinable& system_;
  Origins origins_;
  Pacer pacer_;
  std::vector<Position> positions_;
  std::uint32_t level_ = 0;
  std::vector<StateId> wave_;
  Found found_;
  std::size_t reached_ = 0;
};

}  // namespace

std::vector<Position> measure_distances(const Refinable& system, Partition partition, Origins origins,
                                        const Limits& limits) {
  return BackwardSearch(system, origins, limits).run(std::move(partition));
}

}  // namespace ccs::explorer
