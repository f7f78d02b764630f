// `s -a-> t` is spare if `s -tau-> u =a=> t`, or if `s -a-> u -tau-> v =tau=> t`.
#include "explorer/relations/spare_transitions.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "explorer/lts/weak_reach.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

class SpareFinder {
 public:
  SpareFinder(const Lts& lts, const Predecessors& silent_into, const LabelledPredecessors& visible_into,
              std::vector<std::uint8_t>& is_spare)
      : lts_(lts),
        silent_into_(silent_into),
        visible_into_(visible_into),
        is_spare_(is_spare),
        silently_(lts.state_count(), silent_into),
        weakly_(lts.state_count(), silent_into),
        arrivals_(lts.labels().size()) {}

  /// Marks the spare transitions into these states. They are the first members of `silently_`.
  void mark_into(std::span<const StateId> targets) {
    targets_ = targets;
    silently_.clear();
    for (std::size_t goal = 0; goal < targets.size(); ++goal)
      silently_[targets[goal]].all = Goals::only(goal);
    silently_.close();
    mark_silent_steps();
    for (const LabelId label : arrivals_.collect(silently_, visible_into_)) {
      if (arrivals_[label].size() > 1 && arrivals_[label][0].member < targets.size())
        mark_visible_steps(label);
    }
  }

 private:
  void mark_silent_steps() {
    weakly_.clear();
    for (const Reach::Member& member : silently_.members()) {
      for (const StateId source : silent_into_[member.state]) weakly_[source].indirect |= member.indirect;
    }
    for (std::uint32_t goal = 0; goal < targets_.size(); ++goal) {
      for (const StateId source : silent_into_[targets_[goal]]) mark_if_spare(source, tau, goal);
    }
  }

  void mark_visible_steps(LabelId label) {
    weakly_.clear();
    for (const auto [source, member] : arrivals_[label]) {
      Reach::Member& start = weakly_[source];
      start.all |= silently_.members()[member].all;
      start.indirect |= silently_.members()[member].indirect;
    }
    weakly_.close();
    for (const auto [source, member] : arrivals_[label]) {
      if (member < targets_.size()) mark_if_spare(source, label, member);
    }
  }

  void mark_if_spare(StateId source, LabelId label, std::uint32_t goal) {
    if (!weakly_[source].indirect.has(goal)) return;
    const std::span<const Transition> row = lts_.successors(source);
    const Transition& step = *std::lower_bound(row.begin(), row.end(), Transition{label, targets_[goal]});
    is_spare_[&step - lts_.successors(0).data()] = 1;
  }

  const Lts& lts_;
  const Predecessors& silent_into_;
  const LabelledPredecessors& visible_into_;
  std::vector<std::uint8_t>& is_spare_;
  Reach silently_;
  Reach weakly_;
  Arrivals arrivals_;
  std::span<const StateId> targets_;
};

/// Another way to a state has to start with another transition.
std::vector<StateId> doubtful_targets(const Lts& lts) {
  std::vector<bool> is_doubtful(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    const std::span<const Transition> row = lts.successors(state);
    for (std::size_t index = 0; index < row.size(); ++index) {
      const LabelId label = row[index].label;
      if (label != tau && row[0].label == tau) is_doubtful[row[index].target] = true;
      if (index == 0 || row[index - 1].label != label) continue;
      is_doubtful[row[index - 1].target] = is_doubtful[row[index].target] = true;
    }
  }
  std::vector<StateId> targets;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (is_doubtful[state]) targets.push_back(state);
  }
  return targets;
}

}  // namespace

Lts without_spare_transitions(const Lts& lts, const Limits& limits) {
  constexpr std::size_t most_shares = 16;
  if (!has_silent_step(lts)) return lts;
  const Predecessors silent_into(lts, Steps::silent);
  const LabelledPredecessors visible_into(lts, Steps::visible);
  const std::vector<StateId> targets = doubtful_targets(lts);
  std::vector<std::uint8_t> is_spare(lts.transition_count());
  for_each_range(targets.size(), (targets.size() / most_shares / Goals::most + 1) * Goals::most,
                 [&](std::size_t begin, std::size_t end) {
                   SpareFinder finder(lts, silent_into, visible_into, is_spare);
                   for (; begin < end; begin += Goals::most) {
                     check(limits);
                     finder.mark_into(std::span(targets).subspan(begin, std::min(Goals::most, end - begin)));
                   }
                 });
  Lts::Parts parts{lts.labels()};
  auto spare = is_spare.begin();
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : lts.successors(state)) {
      if (*spare++ == 0) parts.transitions.push_back(step);
    }
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

}  // namespace ccs::explorer
