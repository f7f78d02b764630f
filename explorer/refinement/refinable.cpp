#include "explorer/refinement/refinable.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <stdexcept>

namespace ccs::explorer {
namespace {

/// A bit for each label, which labels share if there are many.
std::uint32_t own_offers(const Refinable& system, StateId state) {
  std::uint32_t offers = 0;
  for (const Transition step : system.lts.successors(state)) {
    if (step.label != tau || system.observes(state, step)) offers |= 1U << step.label % 32;
  }
  return offers;
}

/// Finds the heights, and passes offers up silent steps, by Kahn's method: a state is taken once all its
/// silent successors have been. Returns false if a cycle leaves some untaken.
bool climb(Refinable& system, std::vector<std::uint32_t>& offers) {
  struct Climber {
    std::uint32_t awaited = 0;
    std::uint32_t offers = 0;
  };
  const StateId state_count = system.lts.state_count();
  std::vector<Climber> climbers(state_count);
  std::vector<StateId> taken;
  taken.reserve(state_count);
  for (StateId state = 0; state < state_count; ++state) {
    climbers[state].offers = own_offers(system, state);
    for (const Transition step : silent_successors(system.lts, state))
      climbers[state].awaited += step.target == state ? 0 : 1;
    if (climbers[state].awaited == 0) taken.push_back(state);
  }
  // A state that is taken awaits nothing, so that field keeps its height.
  for (std::size_t done = 0, height = 1; done < taken.size(); ++height) {
    for (const std::size_t end = taken.size(); done < end; ++done) {
      system.into.look_ahead(taken, done, climbers);
      const StateId state = taken[done];
      for (const Backlinks::Link link : system.into[state]) {
        if (link.is_visible != 0) break;
        const StateId source = link.source;
        climbers[source].offers |= climbers[state].offers;
        if (source == state || --climbers[source].awaited > 0) continue;
        climbers[source].awaited = static_cast<std::uint32_t>(height);
        taken.push_back(source);
      }
    }
  }
  if (taken.size() < state_count) return false;
  system.heights = std::move(taken);
  offers.resize(state_count);
  for (StateId state = 0; state < state_count; ++state) {
    system.heights[state] = climbers[state].awaited;
    offers[state] = climbers[state].offers;
  }
  return true;
}

Partition partition_by(std::vector<std::uint32_t> offers) {
  boost::unordered_flat_map<std::uint32_t, BlockId> blocks;
  for (std::uint32_t& entry : offers)
    entry = blocks.try_emplace(entry, static_cast<BlockId>(blocks.size())).first->second;
  return {std::move(offers), static_cast<BlockId>(blocks.size())};
}

}  // namespace

std::optional<Refinable> make_refinable(const Lts& lts, InertSteps inert) {
  Refinable system{lts, inert, Backlinks(lts)};
  std::vector<std::uint32_t> offers;
  if (system.is_strong()) {
    offers.resize(lts.state_count());
    for (StateId state = 0; state < lts.state_count(); ++state) offers[state] = own_offers(system, state);
  } else if (!climb(system, offers)) {
    return std::nullopt;
  }
  system.by_offers = partition_by(std::move(offers));
  return system;
}

std::vector<std::uint32_t> silent_heights(const Lts& lts) {
  std::optional<Refinable> system = make_refinable(lts, InertSteps::dropped);
  if (!system) throw std::logic_error("a quotient has a silent cycle");
  return std::move(system->heights);
}

}  // namespace ccs::explorer
