#include "explorer/refinement/fingerprints.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/refinement/distances.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t states_hashed_at_once = 4096;
constexpr std::size_t prefetch_distance = 8;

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

class Sweep {
 public:
  Sweep(const Refinable& system, std::vector<Position> positions, std::uint64_t salt, const Limits& limits)
      : system_(system), salt_(salt), pacer_(limits), positions_(std::move(positions)) {}

  Partition run() {
    const std::vector<std::uint32_t> ends = sort_by_level();
    for (const std::uint32_t end : ends) {
      level_ = std::span(order_).first(end).subspan(begin_);
      split_level();
      begin_ = end;
    }
    for (StateId state = 0; state < order_.size(); ++state) order_[state] = positions_[state].block;
    Partition partition{std::move(order_), count_};
    partition.normalise();
    return partition;
  }

 private:
  /// Returns where each level ends in `order_`. From here on a level goes by where it begins.
  std::vector<std::uint32_t> sort_by_level() {
    std::vector<std::uint32_t> begins;
    for (const Position position : positions_) {
      if (position.level >= begins.size()) begins.resize(std::size_t{position.level} + 1);
      ++begins[position.level];
    }
    if (!begins.empty()) sketches_.reserve(*std::max_element(begins.begin(), begins.end()));
    std::exclusive_scan(begins.begin(), begins.end(), begins.begin(), 0U);
    std::vector<std::uint32_t> ends = begins;
    order_.resize(positions_.size());
    for (StateId state = 0; state < order_.size(); ++state) {
      std::uint32_t& level = positions_[state].level;
      order_[ends[level]++] = state;
      level = begins[level];
    }
    return ends;
  }

  /// Leaves in `groups_` where each height ends. States of one height need nothing of each other.
  void sort_by_height() {
    groups_.assign(1, static_cast<std::uint32_t>(level_.size()));
    if (system_.is_strong()) return;
    const auto height = [&](StateId state) { return system_.heights[state]; };
    std::uint32_t lowest = no_state;
    std::uint32_t highest = 0;
    for (const StateId state : level_) {
      lowest = std::min(lowest, height(state));
      highest = std::max(highest, height(state));
    }
    groups_.clear();
    if (highest - lowest > level_.size()) {
      std::sort(level_.begin(), level_.end(),
                [&](StateId left, StateId right) { return height(left) < height(right); });
      for (std::uint32_t end = 1; end <= level_.size(); ++end) {
        if (end == level_.size() || height(level_[end]) != height(level_[end - 1])) groups_.push_back(end);
      }
      return;
    }
    groups_.resize(highest - lowest + 1);
    for (const StateId state : level_) ++groups_[height(state) - lowest];
    std::exclusive_scan(groups_.begin(), groups_.end(), groups_.begin(), 0U);
    // The sketches are idle, and memory is at its peak.
    for (const StateId state : level_)
      std::memcpy(sketches_[groups_[height(state) - lowest]++].least.data(), &state, sizeof(state));
    for (std::size_t index = 0; index < level_.size(); ++index)
      std::memcpy(&level_[index], sketches_[index].least.data(), sizeof(StateId));
  }

  void split_level() {
    pacer_.tick(level_.size());
    if (level_.size() == 1) positions_[level_[0]].block = count_++;
    if (level_.size() <= 1) return;
    sketches_.resize(std::max(sketches_.size(), level_.size()));
    sort_by_height();
    std::uint32_t first = 0;
    for (const std::uint32_t last : groups_) {
      if (last > first) sketch_group(std::exchange(first, last), last);
    }
    distinct_.clear();
    for (std::size_t index = 0; index < level_.size(); ++index) {
      if (index + 2 * prefetch_distance < level_.size())
        prefetch(&positions_[level_[index + 2 * prefetch_distance]]);
      Position& position = positions_[level_[index]];
      const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(sketches_[index].least);
      const std::uint64_t hash = mix(mix(position.block + 1, halves[0]), halves[1]);
      position = {count_ + distinct_.insert({&hash, 1}).id, begin_};
    }
    count_ += distinct_.size();
  }

  void sketch_group(std::uint32_t first, std::uint32_t last) {
    // Only this level has sketches, so its states say where theirs are.
    if (!system_.is_strong()) {
      for (std::uint32_t index = first; index < last; ++index)
        positions_[level_[index]].level = begin_ + index;
    }
    for_each_range(last - first, states_hashed_at_once, [&](std::size_t begin, std::size_t end) {
      for (std::size_t index = first + begin; index < first + end; ++index) {
        fetch_ahead(index);
        sketches_[index] = signature_of(level_[index]);
      }
    });
  }

  void fetch_ahead(std::size_t index) const {
    if (index + 2 * prefetch_distance >= level_.size()) return;
    prefetch(system_.lts.successors(level_[index + 2 * prefetch_distance]).data());
    prefetch(&positions_[level_[index + prefetch_distance]]);
    for (const Transition step : system_.lts.successors(level_[index + prefetch_distance]))
      prefetch(&positions_[step.target]);
  }

  [[nodiscard]] Sketch signature_of(StateId state) const {
    const BlockId own = positions_[state].block;
    Sketch sketch;
    for (const Transition step : system_.lts.successors(state)) {
      Position target = positions_[step.target];
      const std::uint32_t index = target.level - begin_;
      const bool is_level = index < level_.size();
      if (step.label != tau || !is_level || target.block != own || system_.observes(state, step)) {
        if (is_level) target.level = begin_;
        sketch.add(std::bit_cast<std::uint64_t>(target) + (step.label + 1) * salt_,
                   target.level < begin_ || begin_ == 0);
      } else if (step.target != state) {
        sketch.join(sketches_[index]);
      }
    }
    return sketch;
  }

  const Refinable& system_;
  std::uint64_t salt_;
  Pacer pacer_;
  std::vector<Position> positions_;  ///< a block's number is a new one once its level is split
  std::vector<StateId> order_;
  std::span<StateId> level_;  ///< the part of `order_` that is being split
  std::uint32_t begin_ = 0;   ///< of `level_`
  std::vector<std::uint32_t> groups_;
  std::vector<Sketch> sketches_;  ///< of `level_`
  SequenceSet<std::uint64_t> distinct_{1};
  BlockId count_ = 0;
};

}  // namespace

Partition split_by_fingerprints(const Refinable& system, Partition partition, unsigned round,
                                const Limits& limits) {
  const std::uint64_t salt = mix(round + 2) | 1U;
  return Sweep(system, measure_distances(system, std::move(partition), {salt, round % 2 == 0}, limits), salt,
               limits)
      .run();
}

}  // namespace ccs::explorer
