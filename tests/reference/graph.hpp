#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::test::reference {

using States = std::set<std::size_t>;

/// Systems side by side, as plain lists.
struct Graph {
  std::vector<std::vector<std::pair<std::string, std::size_t>>> steps;
  std::set<std::string> labels{"tau"};

  /// Returns the number of its initial state.
  std::size_t add(const Lts& lts) {
    const std::size_t first = steps.size();
    for (StateId state = 0; state < lts.state_count(); ++state) {
      steps.emplace_back();
      for (const Transition step : lts.successors(state))
        steps.back().emplace_back(*labels.insert(lts.labels()[step.label]).first, first + step.target);
    }
    return first;
  }

  [[nodiscard]] States after(const States& states, const std::string& label) const {
    States targets;
    for (const std::size_t state : states) {
      for (const auto& [own, target] : steps[state]) {
        if (own == label) targets.insert(target);
      }
    }
    return targets;
  }

  [[nodiscard]] States silently(States states) const {
    for (std::size_t before = 0; before != states.size();) {
      before = states.size();
      states.merge(after(states, "tau"));
    }
    return states;
  }

  [[nodiscard]] States weakly_after(const States& states, const std::string& label) const {
    return label == "tau" ? silently(states) : silently(after(silently(states), label));
  }

  /// Whether an endless run of silent steps from `state` can stay within `allowed`.
  [[nodiscard]] bool diverges_within(std::size_t state, const States& allowed) const {
    States current{state};
    for (std::size_t length = 0; length <= steps.size(); ++length) {
      current = after(current, "tau");
      std::erase_if(current, [&](std::size_t next) { return !allowed.contains(next); });
    }
    return !current.empty();
  }

  [[nodiscard]] States everything() const {
    States all;
    while (all.size() < steps.size()) all.insert(all.size());
    return all;
  }
};

template <typename Range, typename Test>
bool some(const Range& range, Test test) {
  return std::any_of(range.begin(), range.end(), test);
}

template <typename Range, typename Test>
bool every(const Range& range, Test test) {
  return std::all_of(range.begin(), range.end(), test);
}

}  // namespace ccs::test::reference
