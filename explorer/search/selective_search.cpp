#include "explorer/search/selective_search.hpp"

#include <algorithm>

namespace ccs::explorer {

SelectiveSearch::SelectiveSearch(System& system, const Options& options)
    : system_(system),
      options_(options),
      stepper_(system.stepper()),
      states_(system.width()),
      successors_{.limits = &options.limits} {}

void SelectiveSearch::advance(std::size_t until) {
  if (is_over()) return;
  limit_ = within_limits([&] {
    if (states_.size() == 0) {
      stepper_->start(successors_);
      intern(successors_.target(0, system_.width()));
      begin();
    }
    for (Pacer pacer(options_.limits); !is_done() && effort() < until; pacer.tick(16)) {
      if (effort() > options_.limits.max_states) throw LimitReached{Limit::states};
      take_step();
    }
  });
}

Exploration SelectiveSearch::summary() const {
  return {std::max<StateId>(states_.size(), 1), edges_.transitions.size(), 0, limit_};
}

/// The expanded states come first, in the order of their rows.
Lts SelectiveSearch::copy_lts() {
  order_ = expanded_;
  std::vector<StateId> numbers = row_of_;
  for (StateId found = 0; found < numbers.size(); ++found) {
    if (numbers[found] != unexpanded) continue;
    numbers[found] = static_cast<StateId>(order_.size());
    order_.push_back(found);
  }
  Lts::Parts parts = system_.labels().alphabet();
  parts.offsets = edges_.offsets;
  parts.transitions = edges_.transitions;
  parts.transitions.resize(parts.offsets.back());
  parts.unexplored = static_cast<StateId>(std::max<std::size_t>(order_.size(), 1) - expanded_.size());
  for (Transition& step : parts.transitions) step.target = numbers[step.target];
  return Lts(std::move(parts));
}

std::span<const Transition> SelectiveSearch::row(StateId state) {
  if (row_of_[state] == unexpanded) {
    last_source_ = state;
    successors_.clear();
    stepper_->expand(states_[state], successors_);
    if (expanded_.size() % 64 == 0) check(options_.limits);
    skipped_steps_ += successors_.skipped_steps;
    for (std::size_t index = 0; index < successors_.labels.size(); ++index) {
      edges_.transitions.push_back(
          {successors_.labels[index], intern(successors_.target(index, system_.width()))});
    }
    edges_.offsets.push_back(static_cast<std::uint32_t>(edges_.transitions.size()));
    row_of_[state] = static_cast<StateId>(expanded_.size());
    expanded_.push_back(state);
  }
  return {edges_.transitions.data() + edges_.offsets[row_of_[state]],
          edges_.transitions.data() + edges_.offsets[row_of_[state] + 1]};
}

StateId SelectiveSearch::intern(State state) {
  const StateId id = states_.insert(state).id;
  row_of_.resize(states_.size(), unexpanded);
  return id;
}

}  // namespace ccs::explorer
