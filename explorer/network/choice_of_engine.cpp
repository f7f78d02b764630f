#include "explorer/network/choice_of_engine.hpp"

#include "explorer/mobile/mobile_system.hpp"
#include "explorer/network/shape.hpp"
#include "explorer/network/symmetry.hpp"
#include "explorer/network/systems.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

/// A translated program declares the ports of its long silent runs, and has remarks for its traces.
bool is_program(const Code& code) {
  return !code.tree->confluent_ports.empty() ||
         std::ranges::any_of(code.nodes, [](const Node& node) { return node.remark != none; });
}

/// The mobile engine forgets a relabelling once it no longer matters, and so may count fewer states.
/// Hiding is one too, but too common to be left to that engine.
bool counts_by_relabellings(const Configuration& start) {
  return start.scopes.size() > 1 && std::ranges::any_of(start.code().nodes, [&](const Node& node) {
           return node.kind == Node::Kind::relabel && !start.code().origin(node).hides;
         });
}

/// Merging equal components and minimising parts do not go together, and either may be the one that works.
std::unique_ptr<System> make_symmetric_network(const std::shared_ptr<const Code>& code,
                                               const Configuration& start, const Symmetry& symmetry,
                                               Keep keep, const Options& options) {
  auto merged = std::make_unique<MultisetSystem>(code, start, symmetry.is_singular, keep, options);
  if (keep < Keep::div_branching) return merged;
  std::vector<AgentId> agents;
  start.list_agents(agents);
  merged->most_states = budgets::merged_states_before_parts(agents.size());
  merged->replacement = [code, start, symmetry, keep, &options]() -> std::unique_ptr<System> {
    auto parts = std::make_unique<NetworkSystem>(code, start, keep, options);
    if (parts->shrinks_to(budgets::states_after_minimising_parts)) return parts;
    return std::make_unique<MultisetSystem>(code, start, symmetry.is_singular, keep, options);
  };
  return merged;
}

/// Tries a census of each number of rounds, and then fixes nothing.
std::unique_ptr<MultisetSystem> make_counted_multiset(const std::shared_ptr<const Code>& code,
                                                      const Configuration& start,
                                                      const std::vector<bool>& is_singular,
                                                      std::span<const unsigned> rounds,
                                                      const Options& options) {
  const auto singular_count = static_cast<std::size_t>(std::ranges::count(is_singular, true));
  if (rounds.empty() || is_singular.size() > Channels::most_fixed ||
      singular_count < (rounds[0] == 1 ? 1 : budgets::channels_worth_a_long_census))
    return std::make_unique<MultisetSystem>(code, start, std::vector<bool>(is_singular.size()),
                                            Keep::everything, options);
  auto system =
      std::make_unique<MultisetSystem>(code, start, is_singular, Keep::everything, options, rounds[0]);
  system->replacement = [=, &options] {
    return make_counted_multiset(code, start, is_singular, rounds.subspan(1), options);
  };
  return system;
}

/// Null if only the mobile engine will do.
std::unique_ptr<System> make_local_system(const std::shared_ptr<const Code>& code, Keep keep,
                                          Permutations permutations, const Options& options) {
  const Configuration start = start_of(*code, options.limits);
  const bool merges = permutations == Permutations::merged;
  if (!code->tree->timed && has_fixed_shape(start)) {
    std::vector<AgentId> agents;
    start.list_agents(agents);
    if (agents.size() == 1) return std::make_unique<LoneSystem>(code, start, keep, options);
    const Symmetry symmetry = merges ? find_symmetry(start) : Symmetry();
    if (symmetry.has_permutations) return make_symmetric_network(code, start, symmetry, keep, options);
    return std::make_unique<NetworkSystem>(code, start, keep, options);
  }
  if (is_program(*code) || (!merges && counts_by_relabellings(start))) return nullptr;
  const std::vector<bool> is_singular = find_symmetry(start).is_singular;
  if (merges) return std::make_unique<MultisetSystem>(code, start, is_singular, keep, options);
  const auto make_counted = [=, &options] {
    return make_counted_multiset(code, start, is_singular, budgets::census_rounds, options);
  };
  std::unique_ptr<MultisetSystem> counted = make_counted();
  counted->is_ranked = !code->tree->timed;
  if (counted->is_ranked) counted->replacement = make_counted;
  return counted;
}

}  // namespace

bool is_network(const Agent& agent) {
  const Code code(agent.tree());
  return !code.tree->timed && has_fixed_shape(start_of(code, no_limits));
}

bool is_closed_network(const Agent& agent, const Options& options) {
  const Code code(agent.tree());
  const Configuration start = start_of(code, options.limits);
  if (code.tree->timed || !has_fixed_shape(start)) return false;
  LabelTable labels;
  LocalSpace space(start, std::vector<bool>(start.channels.size(), true), LocalSpace::Detail::moves, options,
                   labels);
  return close_network(space).has_value();
}

std::unique_ptr<System> make_model_system(const std::shared_ptr<const Code>& code, Keep keep,
                                          Permutations permutations, const Options& options) {
  std::unique_ptr<System> system;
  try {
    system = make_local_system(code, keep, permutations, options);
  } catch (const Unsuited&) {
    system.reset();
  }
  return system ? std::move(system) : make_mobile_system(code, {keep}, options);
}

}  // namespace ccs::explorer
