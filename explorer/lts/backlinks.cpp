#include "explorer/lts/backlinks.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "explorer/support/threads.hpp"

namespace ccs::explorer {

template <typename Entry>
ReverseIndex<Entry>::ReverseIndex(const Lts& lts, Steps steps)
    : offsets_(std::size_t{lts.state_count()} + 2) {
  const auto row = [&](StateId state) {
    if (steps == Steps::all) return lts.successors(state);
    const std::span<const Transition> silent = silent_successors(lts, state);
    return steps == Steps::silent ? silent : lts.successors(state).subspan(silent.size());
  };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : row(state)) ++offsets_[step.target + 2];
  }
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  entries_.resize(offsets_.back());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : row(state)) {
      if constexpr (std::is_same_v<Entry, StateId>) {
        entries_[offsets_[step.target + 1]++] = state;
      } else {
        entries_[offsets_[step.target + 1]++] = {step.label, state};
      }
    }
  }
}

template class ReverseIndex<StateId>;
template class ReverseIndex<Transition>;

/// Each thread reads all transitions and takes those into its share of the states, so none waits for another.
Backlinks::Backlinks(const Lts& lts) : offsets_(std::size_t{lts.state_count()} + 1) {
  constexpr StateId most_states = 0x7FFFFFFF;
  constexpr std::size_t worth_sharing = 100'000;
  constexpr std::size_t most_shares = 4;
  constexpr std::ptrdiff_t look = 24;
  const StateId state_count = lts.state_count();
  if (state_count > most_states) throw std::bad_alloc();
  const std::size_t shares =
      lts.transition_count() < worth_sharing ? 1 : std::min(thread_count(), most_shares);
  const Transition* const last = lts.successors(0).data() + lts.transition_count();
  const auto for_each_transition = [&](auto visit) {
    for_each_range(state_count, state_count / shares + 1, [&](std::size_t begin, std::size_t end) {
      for (StateId state = 0; state < state_count; ++state) {
        for (const Transition& step : lts.successors(state)) {
          if (step.target - begin < end - begin) visit(state, step);
        }
      }
    });
  };
  for_each_transition([&](StateId /*source*/, Transition step) { ++offsets_[step.target + 1]; });
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  // A row fills from both ends.
  std::vector<std::array<std::uint32_t, 2>> gaps(state_count);
  for (StateId state = 0; state < state_count; ++state)
    gaps[state] = {offsets_[state], offsets_[state + 1] - 1};
  links_.resize(lts.transition_count());
  for_each_transition([&](StateId source, const Transition& step) {
    if (last - &step > 2 * look) {
      prefetch(&offsets_[(&step)[2 * look].target]);
      prefetch(&gaps[(&step)[2 * look].target]);
      prefetch(links_.data() + offsets_[(&step)[look].target]);
    }
    const unsigned is_visible = step.label == tau ? 0 : 1;
    std::uint32_t& next = gaps[step.target][is_visible];
    links_[std::exchange(next, next + 1 - 2 * is_visible)] = {source & most_states, is_visible & 1U};
  });
}

}  // namespace ccs::explorer
