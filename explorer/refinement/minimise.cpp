#include "explorer/refinement/minimise.hpp"

#include <algorithm>
#include <cassert>

#include "explorer/lts/searches.hpp"
#include "explorer/refinement/counting_refinement.hpp"
#include "explorer/refinement/divergence.hpp"
#include "explorer/refinement/fingerprints.hpp"
#include "explorer/refinement/lone_steps.hpp"
#include "explorer/refinement/stability.hpp"
#include "explorer/refinement/weak_refinement.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

Quotient merged(const Lts& lts, Partition partition, InertSteps inert) {
  Lts smaller = quotient(lts, partition, inert);
  return {std::move(smaller), std::move(partition)};
}

Quotient followed_by(Quotient first, const Quotient& second) {
  first.partition.coarsen(second.partition);
  return {second.lts, std::move(first.partition)};
}

/// Signatures are the quicker way, unless states with many transitions are looked at again and again.
Partition refine_exactly(const Refinable& system, Partition start, const std::vector<bool>& is_unstable,
                         const Limits& limits) {
  const std::size_t most_work =
      budgets::signature_passes * (system.lts.transition_count() + system.lts.state_count());
  Refinement refined = refine_by_signatures(system, std::move(start), is_unstable, limits, most_work);
  if (!refined.is_finished) refined = refine_by_counting(system, std::move(refined.partition), limits);
  return std::move(refined.partition);
}

/// Fingerprints do most of the splitting, while that pays. The answer never rests on them: each block is then
/// shown to be stable, or else refined exactly.
Quotient refine(Refinable system, const Limits& limits) {
  const StateId state_count = system.lts.state_count();
  Partition partition = std::move(system.by_offers);
  std::vector<bool> is_unstable;
  for (unsigned round = 0; is_unstable.empty(); ++round) {
    const BlockId before = partition.count;
    if (before < state_count) partition = split_by_fingerprints(system, std::move(partition), round, limits);
    if (partition.count == state_count) return merged(system.lts, std::move(partition), system.inert);
    if (state_count - partition.count <= state_count / budgets::negligible_share) {
      is_unstable.assign(partition.count, true);
      break;
    }
    const Stability stability(system, partition);
    if (round < budgets::fingerprint_rounds &&
        partition.count > before + before / budgets::negligible_share && stability.is_far_off())
      continue;
    is_unstable = stability.unstable_blocks(limits);
    if (std::count(is_unstable.begin(), is_unstable.end(), true) == 0)
      return {stability.quotient(), std::move(partition)};
  }
  partition = refine_exactly(system, std::move(partition), is_unstable, limits);
  // No answer rests on a hash.
  assert(std::ranges::count(Stability(system, partition).unstable_blocks(limits), true) == 0);
  if (partition.count == state_count) return merged(system.lts, std::move(partition), system.inert);
  system.into = {};
  Lts smaller = stable_quotient(system, partition);
  return {std::move(smaller), std::move(partition)};
}

Quotient reduce(const Lts& lts, InertSteps inert, const Limits& limits) {
  if (std::optional<Quotient> shorter = inert == InertSteps::kept ? std::nullopt : without_lone_steps(lts)) {
    const Quotient refined = reduce(shorter->lts, inert, limits);
    return followed_by(std::move(*shorter), refined);
  }
  if (std::optional<Refinable> system = make_refinable(lts, inert)) return refine(std::move(*system), limits);
  Partition cycles = strong_components(lts, Steps::silent);
  cycles.normalise();
  Quotient contracted = merged(lts, std::move(cycles), InertSteps::kept);
  const Quotient refined = reduce(contracted.lts, inert, limits);
  return followed_by(std::move(contracted), refined);
}

}  // namespace

Quotient minimise(const Lts& lts, Relation relation, const Limits& limits) {
  assert(has_quotient(relation) && lts.is_complete());
  if (relation == Relation::strong || !has_silent_step(lts)) return reduce(lts, InertSteps::kept, limits);
  if (relation == Relation::div_branching) return reduce(lts, InertSteps::loops_kept, limits);
  if (relation == Relation::div_weak) {
    Quotient weak = minimise(with_divergence_marked(lts), Relation::weak, limits);
    return {with_marks_made_silent(weak.lts), std::move(weak.partition)};
  }
  Quotient branching = reduce(lts, InertSteps::dropped, limits);
  if (relation == Relation::branching || !has_silent_step(branching.lts)) return branching;
  const Quotient weak =
      merged(branching.lts, refine_weak(branching.lts, limits).partition, InertSteps::dropped);
  return followed_by(std::move(branching), weak);
}

}  // namespace ccs::explorer
