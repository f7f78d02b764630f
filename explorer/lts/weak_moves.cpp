#include "explorer/lts/weak_moves.hpp"

#include <algorithm>

namespace ccs::explorer {

std::vector<StateId> Moves::closure(std::span<const StateId> states) {
  reached_.clear();
  for (const StateId state : states) reached_.insert(state);
  return close();
}

std::vector<StateId> Moves::after(std::span<const StateId> closed, LabelId label) {
  if (weak_ && label == tau) return {closed.begin(), closed.end()};
  reached_.clear();
  work_ += closed.size();
  for (const StateId state : closed) {
    for (const Transition step : successors_by(lts_, state, label)) reached_.insert(step.target);
  }
  return close();
}

std::vector<Transition> Moves::from(StateId state) {
  if (!weak_) return {lts_.successors(state).begin(), lts_.successors(state).end()};
  std::vector<Transition> moves;
  std::vector<Transition> visible;
  for (const StateId before : closure({&state, 1})) {
    moves.push_back({tau, before});
    const std::span<const Transition> row =
        lts_.successors(before).subspan(silent_successors(lts_, before).size());
    visible.insert(visible.end(), row.begin(), row.end());
  }
  std::sort(visible.begin(), visible.end());
  for (auto step = visible.begin(); step != visible.end();) {
    const LabelId label = step->label;
    reached_.clear();
    for (; step != visible.end() && step->label == label; ++step) reached_.insert(step->target);
    for (const StateId target : close()) moves.push_back({label, target});
  }
  return moves;
}

std::vector<StateId> Moves::close() {
  if (weak_) {
    reached_.saturate([&](StateId state) {
      for (const Transition step : silent_successors(lts_, state)) reached_.insert(step.target);
    });
  }
  std::vector<StateId> states = reached_.members();
  std::sort(states.begin(), states.end());
  work_ += states.size() + 1;
  pacer_.tick(states.size() + 1);
  return states;
}

}  // namespace ccs::explorer
