#include "explorer/lts/backlinks.hpp"

#include <numeric>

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

Backlinks::Backlinks(const Lts& lts) {
  constexpr std::size_t worth_sharing = 100'000;
  for_each_range(2, lts.transition_count() < worth_sharing ? 2 : 1, [&](std::size_t begin, std::size_t end) {
    if (begin == 0) silent = Predecessors(lts, Steps::silent);
    if (end == 2) visible = Predecessors(lts, Steps::visible);
  });
}

/// Kahn's method: a state is taken once all its silent successors have been.
std::optional<std::vector<std::uint32_t>> silent_heights(const Lts& lts, const Predecessors& silent_into) {
  // Until a state is taken, its entry counts the successors that it waits for.
  std::vector<std::uint32_t> heights(lts.state_count());
  std::vector<StateId> taken;
  taken.reserve(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : silent_successors(lts, state))
      heights[state] += step.target == state ? 0 : 1;
    if (heights[state] == 0) taken.push_back(state);
  }
  for (std::size_t done = 0, height = 1; done < taken.size(); ++height) {
    for (const std::size_t end = taken.size(); done < end; ++done) {
      silent_into.look_ahead(taken, done, heights);
      for (const StateId source : silent_into[taken[done]]) {
        if (source == taken[done] || --heights[source] > 0) continue;
        heights[source] = static_cast<std::uint32_t>(height);
        taken.push_back(source);
      }
    }
  }
  if (taken.size() < lts.state_count()) return std::nullopt;
  return heights;
}

}  // namespace ccs::explorer
