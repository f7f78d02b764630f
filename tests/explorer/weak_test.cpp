#include <map>
#include <set>

#include "explorer/refinement/minimise.hpp"
#include "explorer/refinement/spare_transitions.hpp"
#include "explorer/refinement/weak_fingerprints.hpp"
#include "explorer/refinement/weak_refinement.hpp"
#include "explorer/refinement/weak_splitters.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using explorer::BlockId;
using explorer::Partition;

/// Every weak transition as a transition, so that weak bisimilarity is strong bisimilarity.
std::set<std::tuple<StateId, std::string, StateId>> saturated(const Lts& lts) {
  std::set<std::tuple<StateId, std::string, StateId>> found;
  for (StateId start = 0; start < lts.state_count(); ++start) {
    for (std::vector<std::pair<std::string, StateId>> pending{{"tau", start}}; !pending.empty();) {
      const auto [seen, state] = pending.back();
      pending.pop_back();
      if (!found.emplace(start, seen, state).second) continue;
      for (const Transition step : lts.successors(state)) {
        if (step.label == tau || seen == "tau")
          pending.emplace_back(step.label == tau ? seen : lts.labels()[step.label], step.target);
      }
    }
  }
  return found;
}

Partition weak_classes(const Lts& lts) {
  std::vector<Edge> edges;
  for (const auto& [source, label, target] : saturated(lts)) edges.push_back({source, label, target});
  return explorer::minimise(make_lts(lts.state_count(), edges), Relation::strong, {}).partition;
}

/// Short cuts keep weak bisimilarity and break branching bisimilarity.
Lts with_short_cuts(Random& random, const Lts& lts) {
  std::vector<Edge> edges = edges_of(lts);
  for (const auto& [source, label, target] : saturated(lts)) {
    if (source != target && random.below(200) == 0) edges.push_back({source, label, target});
  }
  return make_lts(lts.state_count(), edges);
}

TEST(WeakRefinement, AgreesWithSaturation) {
  for (unsigned seed = 0; seed < seeds(40) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = with_short_cuts(random, layered(random, seed % 20 == 0 ? 300 : 40));
    const explorer::Quotient quotient = explorer::minimise(lts, Relation::weak, {});
    EXPECT_EQ(quotient.partition.block_of, weak_classes(lts).block_of) << seed;
    const Lts least = explorer::without_spare_transitions(quotient.lts, {}).lts;
    const auto moves = saturated(least);
    EXPECT_TRUE(moves == saturated(quotient.lts)) << seed;
    std::vector<Edge> edges = edges_of(least);
    edges.erase(edges.begin() + random.below(static_cast<unsigned>(edges.size())));
    EXPECT_FALSE(moves == saturated(make_lts(least.state_count(), edges))) << seed;
  }
}

TEST(WeakRefinement, FingerprintsPartMostClassesAndSplitNone) {
  for (unsigned seed = 0; seed < seeds(30) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = with_short_cuts(random, layered(random, 40));
    const Partition classes = weak_classes(lts);
    explorer::WeakFingerprints fingerprints(lts);
    Partition partition{std::vector<BlockId>(lts.state_count()), 1};
    for (int round = 0; round < 30; ++round) {
      const std::vector<std::uint64_t> hashes = fingerprints.next(explorer::RefinablePartition(partition));
      std::map<std::pair<BlockId, std::uint64_t>, BlockId> blocks;
      for (StateId state = 0; state < lts.state_count(); ++state) {
        BlockId& block = partition.block_of[state];
        block = blocks.try_emplace({block, hashes[state]}, blocks.size()).first->second;
      }
      partition.count = static_cast<BlockId>(blocks.size());
    }
    std::set<std::pair<BlockId, BlockId>> meetings;
    for (StateId state = 0; state < lts.state_count(); ++state)
      meetings.emplace(classes.block_of[state], partition.block_of[state]);
    EXPECT_EQ(meetings.size(), classes.count) << seed;
    EXPECT_GT(partition.count, classes.count / 2) << seed;
  }
}

TEST(WeakRefinement, SearchingForwardsFindsExactlyTheSplitters) {
  const Limits limits;
  for (unsigned seed = 0; seed < seeds(40) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = layered(random, seed % 10 == 0 ? 200 : 20);
    // Twins share a block, but for one state that has gone astray.
    Partition partition{{}, lts.state_count() / 2};
    for (StateId state = 0; state < lts.state_count(); ++state) partition.block_of.push_back(state / 2);
    if (seed % 4 != 3) partition.block_of[random.below(lts.state_count())] = random.below(partition.count);
    std::map<std::tuple<BlockId, std::string, BlockId>, std::set<StateId>> able;
    for (const auto& [source, label, target] : saturated(lts))
      able[{partition.block_of[source], label, partition.block_of[target]}].insert(source);
    const explorer::RefinablePartition blocks(partition);
    std::vector<bool> expected(partition.count);
    for (const auto& [move, states] : able) {
      if (states.size() < blocks.members(std::get<0>(move)).size()) expected[std::get<2>(move)] = true;
    }
    Pacer pacer(limits);
    EXPECT_EQ(explorer::find_splitters(lts, blocks, pacer).splits, expected) << seed;
  }
}

/// Each state of a silent chain steps into another chain, so the weak moves are quadratic in number.
std::vector<Edge> stairs(StateId length) {
  std::vector<Edge> edges;
  for (StateId state = 0; state < length; ++state) {
    if (state + 1 < length) edges.push_back({state, "tau", state + 1});
    edges.insert(edges.end(),
                 {{state, "b", length + state * 7919 % length}, {length + state, "a", length + state + 1}});
  }
  return edges;
}

TEST(WeakRefinement, ASilentChainIsNotSearchedForEachStateOfAnother) {
  constexpr StateId length = 80'000;
  std::vector<Edge> edges = stairs(length);
  const Lts lts = make_lts(2 * length + 1, edges);
  const std::size_t size = lts.state_count() + lts.transition_count();
  EXPECT_LT(explorer::refine_weak(lts, {}).work, 40 * size);

  // With two states that stay together, not every block may be tried as a splitter.
  edges.insert(edges.end(), {{2 * length + 1, "c", 0}, {2 * length + 2, "c", 0}, {2 * length + 2, "c", 1}});
  const explorer::Refinement refined = explorer::refine_weak(make_lts(2 * length + 3, edges), {});
  EXPECT_EQ(refined.partition.count, 2 * length + 2);
  EXPECT_LT(refined.work, 40 * size);
}

TEST(WeakRefinement, SpareTransitionsAreNotLookedForAboveTheirSources) {
  constexpr StateId length = 80'000;
  std::vector<Edge> edges = stairs(length);
  edges.push_back({0, "tau", 2});
  const Lts lts = make_lts(2 * length + 1, edges);
  const explorer::Thinned thinned = explorer::without_spare_transitions(lts, {});
  EXPECT_EQ(thinned.lts.transition_count(), lts.transition_count() - 1);
  EXPECT_LT(thinned.work, 5 * lts.transition_count());
}

}  // namespace
}  // namespace ccs::test
