// `s -a-> t` is spare if `s -tau-> u =a=> t`, or if `s -a-> u -tau-> v =tau=> t`.
//
// The other way is looked for backwards from `t`, which can cost a search of the whole system. Heights keep
// it short: each silent step goes down, and each label climbs only so far.
#include "explorer/refinement/spare_transitions.hpp"

#include <algorithm>
#include <atomic>

#include "ccs/support/budget.hpp"
#include "explorer/lts/weak_reach.hpp"
#include "explorer/refinement/refinable.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

class Terrain {
 public:
  explicit Terrain(const Lts& lts)
      : heights_(silent_heights(lts)), climbs_(lts.labels().size(), -std::int64_t{no_state}) {
    for (StateId state = 0; state < lts.state_count(); ++state) {
      for (const Transition step : lts.successors(state))
        climbs_[step.label] =
            std::max(climbs_[step.label], std::int64_t{heights_[step.target]} - heights_[state]);
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& heights() const { return heights_; }

  /// No state is higher that `source` reaches with this label and any silent steps.
  [[nodiscard]] std::uint32_t ceiling(StateId source, LabelId label) const {
    return static_cast<std::uint32_t>(std::min<std::int64_t>(heights_[source] + climbs_[label], no_state));
  }

  /// Another way has a silent step more, and so ends below the ceiling.
  [[nodiscard]] bool has_room_for_detour(StateId source, Transition step) const {
    return heights_[step.target] < ceiling(source, step.label);
  }

 private:
  std::vector<std::uint32_t> heights_;
  std::vector<std::int64_t> climbs_;  ///< the most that a transition with each label gains
};

class SpareFinder {
 public:
  SpareFinder(const Lts& lts, const Terrain& terrain, const Predecessors& silent_into,
              const LabelledPredecessors& visible_into, std::vector<std::uint8_t>& is_spare)
      : lts_(lts),
        terrain_(terrain),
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
    std::uint32_t ceiling = 0;
    for (std::size_t goal = 0; goal < targets.size(); ++goal) {
      silently_[targets[goal]].all = Goals::only(goal);
      for (const StateId source : silent_into_[targets[goal]])
        ceiling = std::max(ceiling, terrain_.ceiling(source, tau));
      for (const Transition step : visible_into_[targets[goal]])
        ceiling = std::max(ceiling, terrain_.ceiling(step.target, step.label));
    }
    work_ += silently_.close(terrain_.heights(), ceiling);
    mark_silent_steps();
    for (const LabelId label : arrivals_.collect(silently_, visible_into_)) {
      if (arrivals_[label].size() > 1 && arrivals_[label][0].member < targets.size())
        mark_visible_steps(label);
    }
  }

  [[nodiscard]] std::size_t work() const { return work_; }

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
    std::uint32_t ceiling = 0;
    for (const auto [source, member] : arrivals_[label]) {
      if (member < targets_.size()) ceiling = std::max(ceiling, terrain_.heights()[source]);
      Reach::Member& start = weakly_[source];
      start.all |= silently_.members()[member].all;
      start.indirect |= silently_.members()[member].indirect;
    }
    work_ += weakly_.close(terrain_.heights(), ceiling);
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
  const Terrain& terrain_;
  const Predecessors& silent_into_;
  const LabelledPredecessors& visible_into_;
  std::vector<std::uint8_t>& is_spare_;
  Reach silently_;
  Reach weakly_;
  Arrivals arrivals_;
  std::span<const StateId> targets_;
  std::size_t work_ = 0;
};

/// Another way to a state has to start with another transition.
/// They come by the heights of their sources, since targets that are searched from together go as high as
/// any.
std::vector<StateId> doubtful_targets(const Lts& lts, const Terrain& terrain) {
  std::vector<std::uint32_t> above_sources(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    const std::span<const Transition> row = lts.successors(state);
    for (std::size_t index = 0; index < row.size(); ++index) {
      const LabelId label = row[index].label;
      const bool has_rival = (index > 0 && (row[0].label == tau || row[index - 1].label == label)) ||
                             (index + 1 < row.size() && row[index + 1].label == label);
      if (!has_rival || !terrain.has_room_for_detour(state, row[index])) continue;
      std::uint32_t& above = above_sources[row[index].target];
      above = std::max(above, terrain.heights()[state] + 1);
    }
  }
  std::vector<StateId> targets;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (above_sources[state] > 0) targets.push_back(state);
  }
  std::stable_sort(targets.begin(), targets.end(),
                   [&](StateId left, StateId right) { return above_sources[left] < above_sources[right]; });
  return targets;
}

}  // namespace

Thinned without_spare_transitions(const Lts& lts, const Limits& limits) {
  constexpr std::size_t most_shares = 16;
  if (!has_silent_step(lts)) return {lts};
  const Terrain terrain(lts);
  const std::vector<StateId> targets = doubtful_targets(lts, terrain);
  if (targets.empty()) return {lts};
  const Predecessors silent_into(lts, Steps::silent);
  const LabelledPredecessors visible_into(lts, Steps::visible);
  std::atomic<std::size_t> work = 0;
  std::vector<std::uint8_t> is_spare(lts.transition_count());
  for_each_range(targets.size(), (targets.size() / most_shares / Goals::most + 1) * Goals::most,
                 [&](std::size_t begin, std::size_t end) {
                   SpareFinder finder(lts, terrain, silent_into, visible_into, is_spare);
                   for (; begin < end; begin += Goals::most) {
                     check(limits);
                     finder.mark_into(std::span(targets).subspan(begin, std::min(Goals::most, end - begin)));
                   }
                   work += finder.work();
                 });
  Lts::Parts parts{lts.labels()};
  auto spare = is_spare.begin();
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : lts.successors(state)) {
      if (*spare++ == 0) parts.transitions.push_back(step);
    }
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return {Lts(std::move(parts)), work};
}

}  // namespace ccs::explorer
