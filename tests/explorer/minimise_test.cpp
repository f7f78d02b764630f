#include <fmt/format.h>

#include "explorer/lts/searches.hpp"
#include "explorer/relations/weak_refinement.hpp"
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
  const explorer::Refinement refinement =
      relation == strong ? explorer::refine_strong(lts, limits)
      : relation == weak
          ? explorer::refine_weak(lts, limits)
          : explorer::refine_branching(lts, strong_components(lts, explorer::Steps::silent).block_of,
                                       relation, limits);
  return refinement.work / (lts.transition_count() + lts.state_count());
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
