#include "explorer/refinement/lone_steps.hpp"

#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

/// The target of the state's lone step, or else the state itself.
StateId after_lone_step(const Lts& lts, StateId state) {
  const std::span<const Transition> row = lts.successors(state);
  return row.size() == 1 && row[0].label == tau ? row[0].target : state;
}

/// Where the lone steps from each state end. Those that go round end at one state of their cycle.
std::vector<StateId> ends_of_lone_steps(const Lts& lts) {
  constexpr StateId on_the_way = no_state - 1;
  std::vector<StateId> ends(lts.state_count(), no_state);
  std::vector<StateId> way;
  for (StateId first = lts.state_count(); first-- > 0;) {
    StateId state = first;
    for (; ends[state] == no_state; state = after_lone_step(lts, state)) {
      ends[state] = on_the_way;
      way.push_back(state);
    }
    const StateId end = ends[state] == on_the_way ? state : ends[state];
    for (const StateId passed : way) ends[passed] = end;
    way.clear();
  }
  return ends;
}

}  // namespace

std::optional<Quotient> without_lone_steps(const Lts& lts) {
  StateId lone = 0;
  for (StateId state = 0; state < lts.state_count(); ++state)
    lone += after_lone_step(lts, state) == state ? 0 : 1;
  if (lone <= lts.state_count() / budgets::states_per_lone_step) return std::nullopt;
  const std::vector<StateId> ends = ends_of_lone_steps(lts);
  Partition partition{ends, lts.state_count()};
  partition.normalise();
  Lts::Parts parts = lts.alphabet();
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (partition.block_of[state] != parts.offsets.size() - 1) continue;
    for (const Transition step : lts.successors(ends[state]))
      parts.transitions.push_back({step.label, partition.block_of[step.target]});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Quotient{Lts(std::move(parts)), std::move(partition)};
}

}  // namespace ccs::explorer
