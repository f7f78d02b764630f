#include "explorer/relations/minimise.hpp"

#include "explorer/lts/searches.hpp"
#include "explorer/relations/weak_refinement.hpp"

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

Quotient minimise_branching(const Lts& lts, Relation relation, const Limits& limits) {
  const InertSteps inert = relation == Relation::div_branching ? InertSteps::loops_kept : InertSteps::dropped;
  Partition cycles = strong_components(lts, Steps::silent);
  if (cycles.count == lts.state_count())
    return merged(lts, refine_branching(lts, cycles.block_of, relation, limits).partition, inert);

  const std::vector<BlockId> components = cycles.block_of;
  cycles.normalise();
  std::vector<std::uint32_t> rank(cycles.count);
  for (StateId state = 0; state < lts.state_count(); ++state)
    rank[cycles.block_of[state]] = components[state];
  Quotient contracted = merged(lts, std::move(cycles), InertSteps::kept);
  const Quotient refined =
      merged(contracted.lts, refine_branching(contracted.lts, rank, relation, limits).partition, inert);
  return followed_by(std::move(contracted), refined);
}

}  // namespace

Quotient minimise(const Lts& lts, Relation relation, const Limits& limits) {
  if (relation == Relation::strong || !has_silent_step(lts))
    return merged(lts, refine_strong(lts, limits).partition, InertSteps::kept);
  if (relation != Relation::weak) return minimise_branching(lts, relation, limits);
  Quotient branching = minimise_branching(lts, Relation::branching, limits);
  if (!has_silent_step(branching.lts)) return branching;
  const Quotient weak =
      merged(branching.lts, refine_weak(branching.lts, limits).partition, InertSteps::dropped);
  return followed_by(std::move(branching), weak);
}

Keep needed_for(Relation relation) {
  switch (relation) {
    case Relation::strong:
    case Relation::sim:
    case Relation::trace: return Keep::everything;
    case Relation::congruence: return Keep::rooted_branching;
    case Relation::div_branching:
    case Relation::failures:
    case Relation::failures_div: return Keep::div_branching;
    default: return Keep::branching;
  }
}

}  // namespace ccs::explorer
