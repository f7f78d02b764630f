#include "explorer/refinement/weak_fingerprints.hpp"

#include <algorithm>
#include <numeric>

#include "ccs/support/sequence_set.hpp"
#include "explorer/refinement/refinable.hpp"

namespace ccs::explorer {
namespace {

/// Most orders are random. Along a silent chain those change seldom, since each state adds little to what the
/// next can do. So the first few go by height: of a block's lowest state, and of the states that step into
/// it.
enum : std::uint8_t { by_lowest_member, by_lowest_source, by_highest_source, first_random };

}  // namespace

WeakFingerprints::WeakFingerprints(const Lts& lts)
    : lts_(lts), heights_(silent_heights(lts)), lowest_first_(lts.state_count()) {
  std::iota(lowest_first_.begin(), lowest_first_.end(), 0);
  std::stable_sort(lowest_first_.begin(), lowest_first_.end(),
                   [&](StateId left, StateId right) { return heights_[left] < heights_[right]; });
  bits_below_height_ = static_cast<unsigned>(std::countl_zero(heights_[lowest_first_.back()] | 1U)) - 1;
}

WeakFingerprints::Places WeakFingerprints::random_places(std::uint64_t seed) const {
  Places places;
  for (std::size_t order = 0; order < places.size(); ++order)
    places[order] = static_cast<std::uint32_t>(mix(mix(round_, seed), order) >> 33U);
  for (std::size_t order = 0; order < first_random; ++order) places[order] &= (1U << bits_below_height_) - 1;
  return places;
}

std::vector<WeakFingerprints::Places> WeakFingerprints::place_blocks(
    const RefinablePartition& partition) const {
  std::vector<Places> blocks(partition.count());
  // The lowest state writes last.
  for (auto state = lowest_first_.rbegin(); state != lowest_first_.rend(); ++state) {
    const std::uint32_t height = heights_[*state] << bits_below_height_;
    blocks[partition.block_of(*state)][by_lowest_member] = height;
    for (const Transition step : lts_.successors(*state)) {
      if (step.label == tau) continue;
      Places& target = blocks[partition.block_of(step.target)];
      target[by_lowest_source] = height;
      target[by_highest_source] = std::max(target[by_highest_source], height);
    }
  }
  for (BlockId block = 0; block < blocks.size(); ++block) {
    const Places random = random_places(block);
    for (std::size_t order = 0; order < random.size(); ++order) blocks[block][order] |= random[order];
  }
  return blocks;
}

std::vector<std::uint64_t> WeakFingerprints::next(const RefinablePartition& partition) {
  ++round_;
  const auto raise = [](Places& greatest, const Places& others, const Places& shift) {
    for (std::size_t order = 0; order < greatest.size(); ++order)
      greatest[order] = std::max(greatest[order], others[order] + shift[order]);
  };
  std::vector<Places> silently(lts_.state_count());
  {
    const std::vector<Places> blocks = place_blocks(partition);
    for (const StateId state : lowest_first_) {
      Places greatest = blocks[partition.block_of(state)];
      for (const Transition step : silent_successors(lts_, state)) raise(greatest, silently[step.target], {});
      silently[state] = greatest;
    }
  }
  // A label only shifts the places, so the greatest block after it is still the greatest.
  std::vector<Places> shifts(lts_.labels().size());
  for (LabelId label = 1; label < shifts.size(); ++label)
    shifts[label] = random_places(~std::uint64_t{label});
  std::vector<Places> visibly(lts_.state_count());
  std::vector<std::uint64_t> hashes(lts_.state_count());
  for (const StateId state : lowest_first_) {
    Places greatest{};
    for (const Transition step : lts_.successors(state))
      raise(greatest, (step.label == tau ? visibly : silently)[step.target], shifts[step.label]);
    visibly[state] = greatest;
    hashes[state] = mix(hash_of<std::uint32_t>(silently[state]), hash_of<std::uint32_t>(greatest));
  }
  return hashes;
}

}  // namespace ccs::explorer
