#include "explorer/refinement/stability.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>

#include "ccs/support/budget.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t states_checked_at_once = 1U << 13U;
constexpr StateId look_ahead = 8;
constexpr std::size_t short_row = 24;

/// Calls `visit` with each entry of the state's signature. Returns whether it is a bottom state.
template <typename Visit>
bool read_signature(const Refinable& system, const Partition& partition, StateId state, Visit visit) {
  const Transition staying{tau, partition.block_of[state]};
  bool is_bottom = true;
  for (const Transition step : system.lts.successors(state)) {
    const Transition entry{step.label, partition.block_of[step.target]};
    if (entry != staying || system.observes(state, step)) {
      visit(entry);
    } else if (step.target != state) {
      is_bottom = false;
    }
  }
  return is_bottom;
}

/// A lowest state of a block has no silent step to another.
std::vector<StateId> bottom_states(const Refinable& system, const Partition& partition) {
  std::vector<StateId> chosen(partition.count, no_state);
  std::vector<std::uint32_t> lowest(partition.count, no_state);
  for (StateId state = 0; state < partition.block_of.size(); ++state) {
    const BlockId block = partition.block_of[state];
    const std::uint32_t height = system.is_strong() ? 0 : system.heights[state];
    if (height >= lowest[block]) continue;
    lowest[block] = height;
    chosen[block] = state;
  }
  return chosen;
}

}  // namespace

Lts stable_quotient(const Refinable& system, const Partition& partition) {
  const std::vector<StateId> bottoms = bottom_states(system, partition);
  Lts::Parts parts{system.lts.labels(), std::vector<std::uint32_t>(std::size_t{partition.count} + 1)};
  for_each_range(partition.count, states_checked_at_once, [&](std::size_t begin, std::size_t end) {
    for (std::size_t block = begin; block < end; ++block) {
      // The only silent step that a bottom state has within its block is a loop.
      const std::span<const Transition> row = system.lts.successors(bottoms[block]);
      const Transition loop{tau, bottoms[block]};
      const auto dropped = system.observes(loop.target, loop) ? 0 : std::count(row.begin(), row.end(), loop);
      parts.offsets[block + 1] = static_cast<std::uint32_t>(std::ssize(row) - dropped);
    }
  });
  std::partial_sum(parts.offsets.begin(), parts.offsets.end(), parts.offsets.begin());
  parts.transitions.resize(parts.offsets.back());
  for_each_range(partition.count, states_checked_at_once, [&](std::size_t begin, std::size_t end) {
    Transition* next = parts.transitions.data() + parts.offsets[begin];
    for (const StateId state : std::span(bottoms).first(end).subspan(begin))
      read_signature(system, partition, state, [&](Transition entry) { *next++ = entry; });
  });
  return Lts(std::move(parts));
}

Stability::Stability(const Refinable& system, const Partition& partition)
    : system_(system), partition_(partition), signatures_(stable_quotient(system, partition)) {}

bool Stability::is_far_off() const {
  constexpr std::size_t stride = 61;
  constexpr std::size_t few = 16;
  const std::vector<BlockId>& block_of = partition_.block_of;
  std::vector<bool> is_unstable(partition_.count);
  std::vector<Transition> row;
  for (std::size_t state = 0; state < block_of.size(); state += stride) {
    if (is_flaw(static_cast<StateId>(state), row)) is_unstable[block_of[state]] = true;
  }
  std::size_t count = 0;
  for (std::size_t state = 0; state < block_of.size(); state += stride)
    count += is_unstable[block_of[state]] ? 1 : 0;
  return count * stride * few > block_of.size();
}

std::vector<bool> Stability::unstable_blocks(const Limits& limits) const {
  std::vector<std::atomic<bool>> flawed(partition_.count);
  for_each_range(partition_.block_of.size(), states_checked_at_once, [&](std::size_t begin, std::size_t end) {
    check(limits);
    std::vector<Transition> row;
    for (auto state = static_cast<StateId>(begin); state < end; ++state) {
      if (state + look_ahead < end)
        prefetch(signatures_.successors(partition_.block_of[state + look_ahead]).data());
      if (is_flaw(state, row)) flawed[partition_.block_of[state]].store(true, std::memory_order_relaxed);
    }
  });
  return {flawed.begin(), flawed.end()};
}

bool Stability::is_flaw(StateId state, std::vector<Transition>& row) const {
  const std::span<const Transition> shared = signatures_.successors(partition_.block_of[state]);
  if (shared.size() <= short_row) {
    // Comparing with every entry has no branch to mispredict.
    std::uint32_t met = 0;
    bool does_more = false;
    const bool is_bottom = read_signature(system_, partition_, state, [&](Transition entry) {
      std::uint32_t matches = 0;
      for (const Transition other : shared)
        matches = 2 * matches +
                  (std::bit_cast<std::uint64_t>(other) == std::bit_cast<std::uint64_t>(entry) ? 1 : 0);
      met |= matches;
      does_more |= matches == 0;
    });
    return does_more || (is_bottom && met + 1 != 1U << shared.size());
  }
  row.resize(std::max(row.size(), system_.lts.successors(state).size()));
  Transition* end = row.data();
  const bool is_bottom =
      read_signature(system_, partition_, state, [&](Transition entry) { *end++ = entry; });
  const std::span<const Transition> own(row.data(), tidy_row({row.data(), end}));
  if (is_bottom) return !std::equal(own.begin(), own.end(), shared.begin(), shared.end());
  return !std::all_of(own.begin(), own.end(), [&](Transition entry) {
    return std::binary_search(shared.begin(), shared.end(), entry);
  });
}

}  // namespace ccs::explorer
