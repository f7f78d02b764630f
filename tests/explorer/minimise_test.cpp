#include <fmt/format.h>

#include "explorer/refinement/counting_refinement.hpp"
#include "explorer/refinement/fingerprints.hpp"
#include "explorer/refinement/minimise.hpp"
#include "explorer/refinement/weak_refinement.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using enum Relation;

TEST(Minimise, QuotientsAreEquivalentAndHaveOneStateAClass) {
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = mutated(random, mutated(random, random_lts(random, 9)));
    for (const Relation relation : {strong, div_branching, branching, weak}) {
      const Lts quotient = lts_of(lts, {.minimize = relation});
      EXPECT_EQ(quotient.state_count(), reference::class_count(lts, relation))
          << to_string(relation) << text_of(lts);
      EXPECT_TRUE(reference::equivalent(lts, quotient, relation)) << to_string(relation) << text_of(lts);
    }
  }
}

TEST(Minimise, NoTransitionOfAQuotientIsSpare) {
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = mutated(random, random_lts(random, 7));
    for (const Relation relation : {strong, div_branching, branching, weak}) {
      const Lts quotient = lts_of(lts, {.minimize = relation});
      for (std::size_t dropped = 0; dropped < quotient.transition_count(); ++dropped) {
        std::vector<Edge> edges = edges_of(quotient);
        edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(dropped));
        EXPECT_FALSE(reference::equivalent(quotient, make_lts(quotient.state_count(), edges), relation))
            << to_string(relation) << text_of(quotient);
      }
    }
  }
}

TEST(Minimise, FingerprintsAndTheExactRefinementAgreeOnLargerSystems) {
  using explorer::InertSteps;
  const Limits limits;
  for (unsigned seed = 0; seed < seeds(30) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = layered(random, seed % 10 == 0 ? 12'000 : 300);
    for (const auto& [relation, inert] :
         {std::pair{strong, InertSteps::kept}, {branching, InertSteps::dropped}}) {
      const auto system = explorer::make_refinable(lts, inert);
      const explorer::Partition exact =
          refine_by_signatures(system.value(), {std::vector<explorer::BlockId>(lts.state_count()), 1}, {true},
                               limits)
              .partition;
      EXPECT_EQ(explorer::minimise(lts, relation, limits).partition.block_of, exact.block_of) << seed;
      EXPECT_LE(exact.count, lts.state_count() / 2);
    }
  }
}

TEST(Minimise, CountingAgreesWithTheDefinitionAndWithSignatures) {
  using explorer::InertSteps;
  const Limits limits;
  for (unsigned seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    Random random(seed);
    const bool is_small = seed % 10 != 0;
    const Lts lts = is_small ? mutated(random, mutated(random, random_lts(random, 9))) : layered(random, 150);
    const explorer::Partition whole{std::vector<explorer::BlockId>(lts.state_count()), 1};
    for (const auto& [relation, inert] : {std::pair{strong, InertSteps::kept},
                                          {branching, InertSteps::dropped},
                                          {div_branching, InertSteps::loops_kept}}) {
      const auto system = explorer::make_refinable(lts, inert);
      if (!system) continue;
      const explorer::Partition counted = refine_by_counting(*system, whole, limits).partition;
      EXPECT_EQ(counted.block_of, refine_by_signatures(*system, whole, {true}, limits).partition.block_of)
          << seed;
      if (is_small) EXPECT_EQ(counted.count, reference::class_count(lts, relation)) << text_of(lts);
    }
  }
}

TEST(Minimise, OneRoundOfFingerprintsCarriesNewsAlongAWholeQueue) {
  const Lts queue = lts_of(
      agent("C(i, o) = i(x : 0..1).'o(x).C(i, o);"
            "Main = (C(in, a) | C(a, b) | C(b, c) | C(c, d) | C(d, e) | C(e, out)) \\ {a, b, c, d, e};"));
  const Limits limits;
  const auto system = explorer::make_refinable(queue, explorer::InertSteps::dropped);
  EXPECT_EQ(split_by_fingerprints(system.value(), system.value().by_offers, 0, limits).count, 127U);
}

constexpr StateId length = 20'000;

/// Refinement peels one state off it at a time.
std::vector<Edge> ladder() {
  std::vector<Edge> edges;
  for (StateId state = 0; state + 1 < length; ++state) edges.push_back({state, "a", state + 1});
  return edges;
}

/// The work, as a multiple of the system's size. A lost complexity bound would make it thousands.
std::size_t relative_work(const Lts& lts, Relation relation) {
  const Limits limits;
  const auto system = explorer::make_refinable(
      lts, relation == strong ? explorer::InertSteps::kept : explorer::InertSteps::dropped);
  const explorer::Refinement refinement =
      relation == weak
          ? explorer::refine_weak(lts, limits)
          : refine_by_signatures(system.value(), {std::vector<explorer::BlockId>(lts.state_count()), 1},
                                 {true}, limits);
  return refinement.work / (lts.transition_count() + lts.state_count());
}

TEST(Minimise, CountingTakesLinearWorkOnADenseGraphAndOnALadder) {
  constexpr StateId size = 300;
  std::vector<Edge> dense;
  for (StateId state = 0; state + 1 < size; ++state) {
    dense.push_back({state, "tau", state + 1});
    for (StateId later = state + 1; later < size; ++later) dense.push_back({state, "a", later});
  }
  const Limits limits;
  for (const Lts& lts : {make_lts(size, dense), make_lts(length, ladder())}) {
    for (const auto inert : {explorer::InertSteps::kept, explorer::InertSteps::dropped}) {
      const auto system = explorer::make_refinable(lts, inert);
      const explorer::Refinement refined =
          refine_by_counting(system.value(), {std::vector<explorer::BlockId>(lts.state_count()), 1}, limits);
      EXPECT_EQ(refined.partition.count, lts.state_count());
      EXPECT_LT(refined.work, 20 * (lts.transition_count() + lts.state_count()));
    }
  }
}

TEST(Minimise, ALadderTakesLinearWork) {
  for (const Relation relation : {strong, branching, weak})
    EXPECT_LT(relative_work(make_lts(length, ladder()), relation), 10U) << to_string(relation);
}

TEST(Minimise, HubsIntoAChainAreNotRescannedAtEveryStep) {
  std::vector<Edge> edges = ladder();
  for (StateId state = 0; state < length; ++state)
    edges.insert(edges.end(), {{length, "b", state}, {length + 1, "b", state}});
  for (const Relation relation : {strong, branching, weak})
    EXPECT_LT(relative_work(make_lts(length + 2, edges), relation), 40U) << to_string(relation);
}

TEST(Minimise, ALongInertChainIsNotRescannedAtEveryStep) {
  std::vector<Edge> edges = ladder();
  for (StateId state = 0; state < length; ++state)
    edges.insert(edges.end(), {{length + state, "tau", length + state + 1}, {2 * length, "b", state}});
  EXPECT_LT(relative_work(make_lts(2 * length + 1, edges), branching), 40U);
}

}  // namespace
}  // namespace ccs::test
