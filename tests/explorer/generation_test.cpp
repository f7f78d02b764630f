#include <fmt/format.h>

#include <boost/graph/graph_concepts.hpp>
#include <set>

#include "explorer/lts/graph.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/network/choice_of_engine.hpp"
#include "explorer/network/composition.hpp"
#include "explorer/network/packed_network.hpp"
#include "explorer/network/shape.hpp"
#include "explorer/search/search.hpp"
#include "explorer/spaces/engines.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using namespace explorer;

BOOST_CONCEPT_ASSERT((boost::VertexListGraphConcept<LtsGraph>));
BOOST_CONCEPT_ASSERT((boost::IncidenceGraphConcept<LtsGraph>));

Options small() { return {.limits = {.max_states = 600}, .threads = 1}; }

Lts by_mobile_engine(const Agent& agent, Keep keep) {
  const Options options = small();
  const auto system = make_mobile_system(std::make_shared<Code>(agent.tree()), {keep}, options);
  const auto search = make_parallel_search(*system, Edges::kept, options);
  search->advance(Limits::unlimited);
  return search->take_lts();
}

Lts explore_packed(const Network& network, const LabelTable& labels) {
  const PackedNetwork packed(network, false);
  PackedNetwork::Scratch scratch;
  SequenceSet<Word> states;
  states.insert(std::vector<Word>(packed.width()));
  std::vector<test::Edge> edges;
  for (StateId state = 0; state < states.size(); ++state) {
    Successors next;
    packed.expand(states[state], next, scratch);
    for (std::size_t index = 0; index < next.labels.size(); ++index) {
      edges.push_back(
          {state, labels.name(next.labels[index]), states.insert(next.target(index, packed.width())).id});
    }
  }
  return make_lts(states.size(), edges);
}

/// Counts the pairs that were complete, so that a test can tell that it has compared something.
void expect_related(const Lts& left, const Lts& right, Relation relation, const std::string& model,
                    unsigned& complete) {
  const Comparison comparison = equivalent(left, right, relation);
  EXPECT_EQ(comparison.verdict, left.is_complete() && right.is_complete() ? Verdict::yes : Verdict::unknown)
      << model << comparison.formula;
  complete += comparison.verdict == Verdict::yes ? 1 : 0;
}

TEST(Generation, BothEnginesFollowTheExpansionTheoremOnNetworks) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, Shape::network);
    ASSERT_TRUE(is_network(agent(model))) << model;
    const Lts expected = reference::transition_system(agent(model), 300);
    const Lts packed = lts_of(agent(model), {}, small());
    expect_related(packed, expected, Relation::strong, model, complete);
    expect_related(by_mobile_engine(agent(model), Keep::everything), expected, Relation::strong, model,
                   complete);
    if (!packed.is_complete()) continue;
    EXPECT_EQ(explore(agent(model), {}, small()).transitions, packed.transition_count()) << model;
  }
  EXPECT_GT(complete, seeds(450));
}

/// Small automata on three private ports. Few have loops or parallel moves, which can make two transitions
/// one.
std::string random_automata(Random& random) {
  std::string model;
  std::string whole = "0";
  for (std::size_t part = 0, parts = 2 + random.below(5); part < parts; ++part) {
    const std::size_t size = 2 + random.below(3);
    for (std::size_t state = 0; state < size; ++state) {
      model += fmt::format("C{}_{} = 0", part, state);
      for (std::size_t move = 0; move < 2 * size; ++move) {
        const std::size_t next = move % size;
        if (next == state || move >= size ? !random.one_in(12) : random.one_in(3)) continue;
        const std::array<std::string, 3> stems{"m", "'m", fmt::format("own{}_", part)};
        model += fmt::format(" + {}{}.C{}_{}", stems[random.below(3)], random.below(3), part, next);
      }
      model += ";";
    }
    whole += fmt::format(" | C{}_0", part);
  }
  return model + "Main = (" + whole + ") \\ {m0, m1, m2};";
}

TEST(Generation, CountingFindsEveryStateThoughItFollowsFewerTransitions) {
  unsigned lean = 0;
  for (unsigned seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_automata(random);
    const Exploration counted = explore(agent(model));
    const Exploration kept = explore(agent(model), {.keep_lts = true});
    EXPECT_EQ(std::tie(counted.states, counted.transitions, counted.deadlocks),
              std::tie(kept.states, kept.transitions, kept.deadlocks))
        << model;
    const auto repeats = [&](StateId state) {
      std::set<std::pair<LabelId, StateId>> distinct;
      for (const Transition step : kept.lts->successors(state)) distinct.emplace(step.label, step.target);
      return distinct.size() < kept.lts->successors(state).size();
    };
    for (StateId state = 0; state < kept.states; ++state) ASSERT_FALSE(repeats(state)) << model;
    const Options options;
    lean += make_system(agent(model), Keep::everything, options)->has_ranks() && kept.states > 20 ? 1 : 0;
  }
  EXPECT_GT(lean, seeds(100));
}

TEST(Generation, TheMobileEngineFollowsTheExpansionTheorem) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, Shape::mobile);
    expect_related(by_mobile_engine(agent(model), Keep::everything),
                   reference::transition_system(agent(model), 100), Relation::strong, model, complete);
  }
  EXPECT_GT(complete, seeds(200));
}

TEST(Generation, ReductionKeepsBranchingAndDivergence) {
  unsigned complete = 0;
  unsigned shrunk = 0;
  for (unsigned seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, seed % 2 == 0 ? Shape::network : Shape::mobile);
    const Lts full = lts_of(agent(model), {}, small());
    if (!full.is_complete()) continue;
    const Lts reduced = lts_of(agent(model), {.reduce = true}, small());
    expect_related(reduced, full, Relation::div_branching, model, complete);
    expect_related(by_mobile_engine(agent(model), Keep::div_branching), full, Relation::div_branching, model,
                   complete);
    expect_related(by_mobile_engine(agent(model), Keep::rooted_branching), full, Relation::congruence, model,
                   complete);
    shrunk += reduced.state_count() < full.state_count() ? 1 : 0;
  }
  EXPECT_GT(complete, seeds(900));
  EXPECT_GT(shrunk, seeds(40));
}

TEST(Generation, ComponentsWithoutABoundAreNumberedAsTheyAppear) {
  const Agent system = agent(
      "Count(n) = 'next(n).Count(n + 1); Gate = next(n).if n < 30 then 'out(n % 2).Gate else 'done.0;"
      "Main = (Count(0) | Gate | b.0) \\ {next};");
  EXPECT_EQ(equivalent(lts_of(system), reference::transition_system(system, 1000), Relation::strong).verdict,
            Verdict::yes);
  EXPECT_EQ(explore(system).states, 126U);
}

TEST(Generation, AnErrorCountsOnlyWhereItIsReached) {
  const std::string model = "Divide = in(x).'out(6 / x).Divide; Safe = 'in(2).0 + never.'in(0).0;";
  EXPECT_EQ(explore(agent(model, "(Divide | Safe) \\ {in, never}")).states, 3U);
  EXPECT_THAT(error_of([&] { explore(agent(model, "(Divide | Safe) \\ {in}")); }),
              HasSubstr("1:23: error: division by zero"));
}

TEST(Generation, OnlyAnOpenInputNeedsADomain) {
  const std::string model =
      "Echo = in(x).'out(x).Echo; Bit = in(x : bool).0; Small = in(x : 0..1).'out(x).0;";
  EXPECT_THAT(error_of([&] { explore(agent(model, "Echo")); }),
              HasSubstr("1:11: error: the environment can reach this input"));
  EXPECT_EQ(explore(agent(model, "Echo"), {}, {.ints = IntegerRange{-1, 2}}).states, 5U);
  EXPECT_THAT(lts_of(agent(model, "Bit")).labels(), ElementsAre("tau", "in(false)", "in(true)"));
  EXPECT_EQ(verdict(model, "(Small | 'in(7).0) \\ {in}", "tau.'out(7).0", Relation::strong), Verdict::yes);
}

TEST(Generation, SystemsThatAreFiniteUpToStructureAreFinite) {
  const std::string model =
      "Grow = a.(Grow | 0); Flip = (a.Flip)[b/a, a/b]; Merge = (a.b.Merge)[c/a, c/b];"
      "Litter = ('a.0 | a.tick.Litter | never.0) \\ {a, never};"
      "Shed = ((a.0 + 'a.0) | tick.Shed) \\ {a}; Fresh = ((tick.'a.0 | a.Fresh)[b/c, b/d]) \\ {a, c};";
  for (const auto& [name, most] :
       {std::pair{"Grow", 1U}, {"Flip", 2U}, {"Merge", 3U}, {"Litter", 2U}, {"Shed", 1U}, {"Fresh", 4U}}) {
    const Exploration found = explore(agent(model, name), {}, small());
    EXPECT_EQ(found.limit, Limit::none) << name;
    EXPECT_LE(found.states, most) << name;
  }
}

TEST(Generation, PrivatePortsAreNumberedCanonically) {
  // Each pair is in one of three live phases or gone, and pairs are interchangeable: multisets of 5 from 4.
  const std::string model = "Pair = (a.'k.b.0 | k.0) \\ {k}; Main = go.(Pair | Pair | Pair | Pair | Pair);";
  EXPECT_EQ(explore(agent(model)).states, 1U + 56U);
}

TEST(Generation, APrivatePortThatIsSentOutBecomesPublic) {
  const Lts lts = lts_of(agent("A = ('out(k, j, k).k.'j.0) \\ {j, k};"));
  EXPECT_THAT(lts.labels(), ElementsAre("tau", "#1", "'#2", "'out(#1, #2, #1)"));
  EXPECT_EQ(lts.state_count(), 4U);
}

TEST(Generation, AVariableCanBeRestricted) {
  EXPECT_EQ(
      verdict("A = a.0 + b.0; Hide(p) = (A | 'p.0) \\ {p};", "Hide(a)", "b.0 + tau.0", Relation::strong),
      Verdict::yes);
}

TEST(Generation, ReductionNeitherStarvesNorPreempts) {
  const std::string model = "Spin = tau.Spin; Count(n) = tau.Count((n + 1) % 100000);";
  for (const std::string busy : {"Spin", "Count(0)"}) {
    EXPECT_EQ(verdict(model, "go.(" + busy + " | tau.tau.x.0)", "go.x.0", Relation::weak), Verdict::yes);
    EXPECT_EQ(verdict(model, "go.(" + busy + " | x.0)", "go.x.0", Relation::div_branching), Verdict::no);
  }
  EXPECT_EQ(verdict(model, "go.('m.0 | (m.x.0 + y.0)) \\ {m}", "go.(tau.x.0 + y.0)", Relation::branching),
            Verdict::yes);
  EXPECT_EQ(
      verdict(model, "go.('m.x.0 | 'm.y.0 | m.0) \\ {m}", "go.(tau.x.0 + tau.y.0)", Relation::branching),
      Verdict::yes);
}

TEST(Generation, AConfluentPortServesEveryoneInTurn) {
  const std::string model =
      "confluent {ask}; Server = ask.tau.tau.tau.Server; Pest = 'ask.Pest; Mixed = ('ask(1).0 | ask.0 | "
      "ask(x).'out(x).0) \\ {ask};"
      "Main = go.(Server | Pest | Pest | Pest | 'ask.'ask.x.0) \\ {ask};";
  EXPECT_EQ(verdict(model, "Main", "go.x.0", Relation::weak), Verdict::yes);
  EXPECT_EQ(verdict(model, "go.(Mixed | 0)", "go.'out(1).0", Relation::weak), Verdict::yes);
}

TEST(Generation, MinimisingPartsKeepsTheBehaviour) {
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, Shape::network);
    const Options options;
    LabelTable labels;
    const Code code(agent(model).tree());
    const Configuration start = start_of(code, options.limits);
    LocalSpace space(start, std::vector<bool>(start.channels.size(), true), LocalSpace::Detail::moves,
                     options, labels);
    Network network = close_network(space).value();
    const Relation relation = seed % 2 == 0 ? Relation::branching : Relation::div_branching;
    minimise_parts(network, relation, {}, [](std::size_t) { return false; });
    EXPECT_EQ(equivalent(explore_packed(network, labels), lts_of(agent(model)), relation).verdict,
              Verdict::yes)
        << model;
  }
}

TEST(Generation, WhatNeedNotBeBuiltIsNot) {
  const Options bounded{.limits = {.max_states = 20'000}, .hidden = {"b"}};
  const Model scheduler = Model::load(CCS_SOURCE_DIR "/models/scheduler.ccs");
  EXPECT_EQ(
      equivalent(scheduler.agent("Scheduler(100)"), scheduler.agent("Turns(0, 100)"), Relation::weak, bounded)
          .verdict,
      Verdict::yes);
  const Model table = Model::load(CCS_SOURCE_DIR "/models/philosophers.ccs");
  const Lts small_table = lts_of(table.agent("Table(5)"), {.minimize = Relation::weak}, {.reduce = false});
  const Lts large_table = lts_of(table.agent("Table(100)"), {.minimize = Relation::weak}, bounded);
  EXPECT_EQ(equivalent(large_table, small_table).verdict, Verdict::yes);
}

TEST(Generation, NothingDependsOnTheNumberOfThreads) {
  const std::string cell =
      "Cell = get(x : 0..2).'put(x).Cell; Row(n) = if n == 0 then Cell else (Cell[m/put] | Row(n - "
      "1)[m/get]) \\ {m};";
  for (const std::string system : {"Row(6)", "go.Row(5)"}) {
    const std::string once = text_of(lts_of(agent(cell, system), {}, {.threads = 1}));
    for (const unsigned threads : {2, 5})
      EXPECT_TRUE(text_of(lts_of(agent(cell, system), {}, {.threads = threads})) == once) << system;
  }
}

TEST(Generation, EachLimitEndsInUnknownWithWhatWasFound) {
  const Agent bag = agent("Bag = up.(Bag | down.0);");
  const Exploration found = explore(bag, {.keep_lts = true}, {.limits = {.max_states = 100}});
  EXPECT_EQ(found.limit, Limit::states);
  EXPECT_EQ(found.states, 100U);
  EXPECT_EQ(found.deadlocks, 0U);
  const std::atomic<bool> interrupt{true};
  for (const auto& [limits, limit] : {std::pair{Limits{.max_states = 100}, Limit::states},
                                      {Limits{.max_memory = 1}, Limit::memory},
                                      {Limits{.deadline = std::chrono::steady_clock::now()}, Limit::time},
                                      {Limits{.interrupt = &interrupt}, Limit::interrupt}}) {
    const Comparison comparison = equivalent(bag, bag, Relation::weak, {limits});
    EXPECT_EQ(comparison.verdict, Verdict::unknown);
    EXPECT_EQ(comparison.limit, limit);
  }
}

TEST(Generation, ASystemThatJustFitsIsComplete) {
  EXPECT_EQ(explore(agent("A = a.0 | b.0 | c.0;"), {}, {.limits = {.max_states = 8}}).limit, Limit::none);
  EXPECT_EQ(explore(agent("A = a.0 | b.0 | c.0;"), {}, {.limits = {.max_states = 7}}).limit, Limit::states);
}

TEST(Generation, EndlessConfluentWorkCountsTowardsTheLimitOnStates) {
  EXPECT_EQ(
      explore(agent("Up(n) = tau.Up(n + 1);", "Up(0)"), {.reduce = true}, {.limits = {.max_states = 50}})
          .limit,
      Limit::states);
}

TEST(Generation, TheLimitOnStatesStopsGrowingValuesAndStatesWithManyLongRuns) {
  for (const char* const text :
       {"A = Big(1); Big(l) = tau.Big((l, l));", "A = Up(0); Up(n) = tau.(Up(n + 1) | 'a(n).0);"})
    EXPECT_EQ(explore(agent(text, "A"), {.reduce = true}, {.limits = {.max_states = 200}}).limit,
              Limit::states)
        << text;
}

}  // namespace
}  // namespace ccs::test
