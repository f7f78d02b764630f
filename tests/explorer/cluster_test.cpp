// Searches and quotients on several ranks, against the naive twins and against one process.
#include <fmt/format.h>

#include "ccs/check.hpp"
#include "ccs/source/line_reader.hpp"
#include "explorer/jobs/exploring.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/spaces/engines.hpp"
#include "tests/explorer/thread_ranks.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "tests/support/random_timed_models.hpp"

namespace ccs::test {
namespace {

constexpr std::array<unsigned, 4> rank_counts{1, 2, 3, 5};
constexpr std::array<Relation, 3> split_relations{Relation::strong, Relation::div_branching,
                                                  Relation::branching};

std::string counts_in(const Exploration& found) {
  return fmt::format("{} {} {} {}", found.states, found.transitions, found.deadlocks, to_string(found.limit));
}

std::string aut_from(const Target& target, Request request, const Options& options) {
  request.keep_lts = true;
  std::ostringstream text;
  explorer::explore_for_aut(target, request, options).write_aut(text, "tau");
  return text.str();
}

Agent agent_of_any_kind(unsigned seed) {
  Random random(seed);
  const Shape shape = seed / 6 % 2 == 0 ? Shape::network : Shape::mobile;
  switch (seed % 6) {
    case 0: return agent(random_model(random, shape));
    case 1: return agent(random_data_model(random, shape));
    case 2: return Model::parse(random_timed_model(random)).with_time().agent();
    case 3: return Program::parse(random_program(random, Language::whole, 2)).translate().agent();
    default: return agent(random_workshop(random, seed % 12 == 4));
  }
}

Options finite_ones() { return {.limits = {.max_states = 1500}, .threads = 1}; }

bool is_worth_spreading(const Agent& model) {
  const Exploration found = explore(model, {}, finite_ones());
  return found.limit == Limit::none && found.states > 1;
}

Agent protocol_of_size(const std::string& name, int size) {
  return Model::load(fmt::format("{}/models/protocols/{}.ccs", CCS_SOURCE_DIR, name))
      .with_constants({{"N", std::to_string(size)}})
      .agent();
}

TEST(Ranks, FindTheCountsAndTheSystemOfOneProcessAndWriteTheSameBytes) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    const Agent model = agent_of_any_kind(seed);
    if (!is_worth_spreading(model)) continue;
    ++compared;
    const Request request{.reduce = seed % 5 == 0};
    std::set<std::string> files;
    for (const unsigned count : {1U, rank_counts[1 + seed / 12 % 3]}) {
      ThreadCluster ranks(count, {.states_alone = 0, .threads = count == 2 ? 2U : 1U});
      EXPECT_EQ(counts_in(explore(model, request, ranks.with())), counts_in(explore(model, request))) << seed;
      const Lts built = lts_of(model, request, ranks.with());
      EXPECT_EQ(equivalent(built, lts_of(model, request), Relation::strong).verdict, Verdict::yes) << seed;
      files.insert(aut_from(model, request, ranks.with()));
    }
    EXPECT_EQ(files.size(), 1) << seed;
  }
  EXPECT_GT(compared, seeds(50));
}

TEST(Ranks, TakeTheQuotientsThatTheDefinitionsGive) {
  for (unsigned seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = seed % 3 == 0 ? layered(random, 8) : random_lts(random, 14);
    ThreadCluster ranks(rank_counts[seed % 4]);
    for (const Relation relation : split_relations) {
      const Lts least = lts_of(lts, {.minimize = relation}, ranks.with());
      EXPECT_EQ(least.state_count(), reference::class_count(lts, relation))
          << text_of(lts) << to_string(relation);
      EXPECT_TRUE(reference::equivalent(least, lts, relation)) << text_of(lts) << to_string(relation);
      EXPECT_EQ(least.transition_count(), explore(lts, {.minimize = relation}).transitions) << text_of(lts);
    }
  }
}

/// Hubs that each lack one of very many steps, behind silent steps. Their bits are all set, so only the exact
/// pass can tell them apart.
Lts hubs_that_each_lack_a_step(Random& random, StateId hubs, StateId labels) {
  std::vector<Edge> edges;
  const StateId end = 2 * hubs + 1;
  for (StateId hub = 1; hub <= hubs; ++hub) {
    edges.push_back({0, "go", hub});
    edges.push_back({hub, "tau", hub + hubs});
    if (random.one_in(3)) edges.push_back({hub + hubs, "tau", hub});
    const StateId missing = labels - 1 - random.below(3) * 70;
    for (StateId label = 0; label < labels; ++label) {
      if (label != missing)
        edges.push_back({label % 9 == 0 ? hub : hub + hubs, fmt::format("a{}", label), end});
    }
  }
  return make_lts(end + 1, edges);
}

TEST(Ranks, TakeTheQuotientsOfOneProcessWhereHashesCannotTell) {
  for (unsigned seed = 0; seed < seeds(24) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = seed % 2 == 0 ? hubs_that_each_lack_a_step(random, 12, 700) : layered(random, 400);
    for (const Relation relation : split_relations) {
      ThreadCluster one(1);
      ThreadCluster ranks(rank_counts[1 + seed % 3]);
      const Exploration least = explore(lts, {.minimize = relation, .keep_lts = true}, ranks.with());
      EXPECT_EQ(counts_in(least), counts_in(explore(lts, {.minimize = relation})))
          << seed << to_string(relation);
      EXPECT_EQ(equivalent(least.lts.value(), lts, relation).verdict, Verdict::yes) << seed;
      EXPECT_EQ(text_of(least.lts.value()), text_of(lts_of(lts, {.minimize = relation}, one.with()))) << seed;
    }
  }
}

TEST(Ranks, MinimiseModelsAsOneProcessDoes) {
  for (unsigned seed = 0; seed < seeds(90) && !HasFailure(); ++seed) {
    const Agent model = agent_of_any_kind(seed);
    if (!is_worth_spreading(model)) continue;
    ThreadCluster ranks(rank_counts[seed / 6 % 4]);
    const Options options{.reduce = seed % 7 != 0, .untimed = seed % 12 == 2};
    for (const Relation relation : {Relation::strong, Relation::div_branching, Relation::branching,
                                    Relation::div_weak, Relation::weak}) {
      EXPECT_EQ(counts_in(explore(model, {.minimize = relation}, ranks.with(options))),
                counts_in(explore(model, {.minimize = relation}, options)))
          << seed << to_string(relation);
    }
  }
}

Agent agent_with_the_steps_of(const Lts& lts) {
  std::ostringstream text;
  write_model(lts, text);
  return agent(text.str());
}

TEST(Ranks, DecideEveryRelationAndFormulaByItsDefinition) {
  std::array<unsigned, 2> verdicts{};
  for (unsigned seed = 0; seed < seeds(36) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts left = random_lts(random, 6);
    const Lts right = mutated(random, left);
    const Target first = seed % 2 == 0 ? Target(left) : agent_with_the_steps_of(left);
    const Agent second = agent_with_the_steps_of(right);
    ThreadCluster ranks(rank_counts[seed % 3]);
    for (const Relation relation : explorer::all_relations) {
      const bool holds = reference::equivalent(left, right, relation);
      const Comparison found = equivalent(first, second, relation, ranks.with());
      EXPECT_EQ(found.verdict, holds ? Verdict::yes : Verdict::no)
          << text_of(left) << text_of(right) << to_string(relation);
      if (!holds) EXPECT_EQ(check_formula(left, found.formula).verdict, Verdict::yes) << found.formula;
      ++verdicts[holds ? 1 : 0];
    }
    const std::string formula = random_formula(random, 4);
    EXPECT_EQ(check_formula(first, formula, ranks.with()).verdict == Verdict::yes,
              reference::satisfies(left, formula))
        << text_of(left) << formula;
  }
  EXPECT_GT(std::ranges::min(verdicts), seeds(60));
}

/// Whether the trace can end in a state without transitions.
bool can_end_stuck(const Lts& lts, const Texts& trace) {
  std::string formula;
  for (const std::string& label : trace) formula += fmt::format("<{}>", label);
  return check_formula(lts, formula + "[-]ff").verdict == Verdict::yes;
}

TEST(Ranks, FindAShortestRunToADeadlockOrADivergenceAndTellIt) {
  unsigned stuck = 0;
  for (unsigned seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    const Agent model = agent_of_any_kind(seed);
    if (!is_worth_spreading(model)) continue;
    ThreadCluster one(1);
    ThreadCluster ranks(rank_counts[1 + seed / 6 % 3]);
    const Options options{.reduce = seed % 5 != 0, .explain = Explain::run, .untimed = seed % 12 == 2};
    for (const auto check : {check_deadlock_free, check_divergence_free}) {
      const CheckResult expected = check(model, options);
      const CheckResult found = check(model, ranks.with(options));
      ASSERT_EQ(found.verdict, expected.verdict) << seed;
      if (found.verdict != Verdict::no) continue;
      EXPECT_EQ(found.trace, check(model, one.with(options)).trace) << seed;
      if (check != check_deadlock_free || options.untimed) continue;
      ++stuck;
      EXPECT_EQ(found.trace.value().size(), expected.trace.value().size()) << seed;
      EXPECT_EQ(found.run.value().steps.size(), found.trace.value().size()) << seed;
      if (seed % 6 != 3) EXPECT_TRUE(can_end_stuck(lts_of(model), found.trace.value())) << seed;
    }
  }
  EXPECT_GT(stuck, seeds(20));
}

TEST(Ranks, ReportAModelThatGoesWrongAsOneProcessDoes) {
  const Agent model = agent("C(n) = up.C(n + 1) + (if n == 40 then tau.'out(1 / (n - 40)).0);\nMain = C(0);");
  ThreadCluster ranks(3);
  for (const Request& request : {Request{}, Request{.keep_lts = true}}) {
    const std::string report = error_of([&] { explore(model, request, ranks.with()); });
    EXPECT_THAT(report, HasSubstr("trace: "));
    EXPECT_EQ(report, error_of([&] { explore(model, request); }));
  }
  EXPECT_EQ(explore(agent("Main = a.b.0;"), {}, ranks.with()).states, 3);
}

TEST(Ranks, RefuteOnAPartOfAnEndlessSystem) {
  const std::string model =
      "A(n) = a.A(n + 1) + b.A(2 * n);\nB(n) = a.B(n + 1) + (if n != 9 then b.B(2 * n));";
  ThreadCluster ranks(3);
  EXPECT_EQ(verdict(model, "A(0)", "B(0)", Relation::weak, ranks.with()), Verdict::no);
  const CheckResult found =
      check_formula(agent(model, "B(0)"), "nu X. <b>tt and [-]X", ranks.with({.explain = Explain::run}));
  EXPECT_EQ(found.run.value().state, "B(9)");
  const Options bounded = ranks.with({.limits = {.max_states = 5000}});
  EXPECT_EQ(verdict(model, "A(0)", "A(1)", Relation::weak, bounded), Verdict::unknown);
  EXPECT_EQ(check_deadlock_free(agent(model, "A(0)"), bounded).limit, Limit::states);
  EXPECT_LE(explore(agent(model, "A(0)"), {}, bounded).states, 5000);
  EXPECT_FALSE(lts_of(agent(model, "A(0)"), {}, bounded).is_complete());
}

TEST(Ranks, KeepValuesThatShareTheirPartsSmall) {
  const Agent model = agent(
      "data Tree = Leaf | Fork(left, right);\nT(n, t) = if n < 200 then grow.T(n + 1, Fork(t, t)) else "
      "back.T(100, t);\nMain = T(0, Leaf) | big.'seen(0 - 4611686018427387905).0;");
  ThreadCluster ranks(2);
  const Options bounded{.limits = {.max_states = 900}};
  EXPECT_EQ(explore(model, {}, ranks.with(bounded)).limit, Limit::states);
  EXPECT_LT(ranks.largest_delivery, 20'000);
}

TEST(Ranks, GoOnAcrossTheDroppingOfTheirCachesInBoundedSteps) {
  const Agent model = protocol_of_size("hanoi", 10);
  ThreadCluster ranks(2);
  EXPECT_EQ(counts_in(explore(model, {.minimize = Relation::strong}, ranks.with())),
            counts_in(explore(model, {.minimize = Relation::strong})));
  EXPECT_LT(ranks.largest_delivery, std::size_t{2} << 20U);
}

TEST(Ranks, BoundTheirStepsWhereStatesSuddenlyHaveManyTransitions) {
  const Agent model = agent(
      "Main = a(x : 1..150).b(y : 1..100).tau.(sum z : 1..100 . 'c(z).Done(x + y + z));\nDone(n) = if n == 0 "
      "then d.Done(n);");
  ThreadCluster ranks(3);
  EXPECT_EQ(counts_in(explore(model, {.keep_lts = true}, ranks.with())), counts_in(explore(model)));
  EXPECT_LT(ranks.largest_delivery, std::size_t{2} << 20U);
}

TEST(Ranks, NoticeWhenFixedPortsWouldCountAStateTwice) {
  const Agent model =
      agent("Hold(p) = c.('p.0 | p.Hold(p));\nMain = (a.Hold(u) + b.d.Hold(v) + 'u.0) \\ {u, v};");
  ASSERT_EQ(explore(model).states, 4);
  ThreadCluster ranks(3);
  EXPECT_EQ(counts_in(explore(model, {}, ranks.with())), counts_in(explore(model)));
}

TEST(Ranks, AllStopWhenOneIsInterrupted) {
  const Agent endless = agent("A(n) = a.A(n + 1) + b.A(n + 1000);\nMain = A(0);");
  for (const unsigned rank : {1U, 2U}) {
    ThreadCluster ranks(3);
    const Options options{
        .on_progress = [&](std::size_t states) { states > 500 ? ranks.interrupt(rank) : void(); }};
    EXPECT_EQ(check_deadlock_free(endless, ranks.with(options)).limit, Limit::interrupt);
  }
}

TEST(Ranks, RefineAChainInStepsThatDoNotGrowWithIt) {
  std::vector<Edge> edges;
  for (StateId state = 0; state < 3000; ++state)
    edges.push_back({state, state % 2 == 0 ? "a" : "tau", state + 1});
  for (const Relation relation : split_relations) {
    ThreadCluster ranks(2);
    EXPECT_EQ(explore(make_lts(3001, edges), {.minimize = relation}, ranks.with()).states,
              relation == Relation::strong ? 3001 : 1501);
    // Looking at every state in every round would send a thousand times as much.
    EXPECT_LT(ranks.cluster().use()[0].bytes_sent,
              ranks.steps * sizeof(explorer::Ranks::Header) + 3000 * 200);
  }
}

class Checkpoints : public testing::Test {
 protected:
  /// The notes that were made.
  template <typename Work>
  Texts with_folder(unsigned count, Work work, double interval = 600) {
    Texts notes;
    ThreadCluster ranks(count);
    ranks.cluster().checkpoints = std::make_unique<explorer::CheckpointFolder>(
        "saved", "targets", std::chrono::duration<double>(interval));
    ranks.cluster().checkpoints->on_note = [&](const std::string& note) { notes.push_back(note); };
    work(ranks);
    return notes;
  }

  static std::filesystem::path only_file() { return *std::filesystem::directory_iterator("saved"); }

  Sandbox sandbox;
};

TEST_F(Checkpoints, ResumeOnAnyNumberOfRanksToTheSameBytes) {
  unsigned resumed = 0;
  for (unsigned seed = 0; seed < seeds(60) && !HasFailure(); ++seed) {
    const Agent model = agent_of_any_kind(seed);
    if (!is_worth_spreading(model)) continue;
    std::filesystem::remove_all("saved");
    const Exploration whole = explore(model);
    with_folder(rank_counts[seed % 3], [&](ThreadCluster& ranks) {
      for (const bool keeps : {false, true})
        explore(model, {.keep_lts = keeps}, ranks.with({.limits = {.max_states = whole.states / 2}}));
    });
    ThreadCluster one(1);
    resumed += with_folder(rank_counts[(seed + 1) % 3], [&](ThreadCluster& ranks) {
                 EXPECT_EQ(counts_in(explore(model, {}, ranks.with())), counts_in(whole)) << seed;
                 EXPECT_EQ(aut_from(model, {}, ranks.with()), aut_from(model, {}, one.with())) << seed;
               }).size();
  }
  EXPECT_GT(resumed, seeds(40));
}

/// Two long buffers, which are worth composing only for a large search, behind a lock that no random run
/// opens.
constexpr std::string_view locked_buffers =
    "Lock(i) = if i == 30 then 'go.'run.0 else (a.Lock(i + 1) + b.Lock(0) + c.Lock(0));\n"
    "Half(n, i, o) = (if n < 60 then i.Half(n + 1, i, o)) + (if n > 0 then 'o.Half(n - 1, i, o));\n"
    "Main = (Lock(0) | go.Half(0, put, m) | Half(0, m, get) | run.Half(0, push, k) | Half(0, k, pop)) \\ "
    "{go, run, m, k};";

TEST_F(Checkpoints, AreReadInTheLayoutThatWroteThemWhateverTheLimits) {
  const Agent model = agent(std::string(locked_buffers));
  with_folder(1, [&](ThreadCluster& ranks) {
    explore(model, {.reduce = true}, ranks.with({.limits = {.max_states = 5000}}));
  });
  const Texts notes = with_folder(2, [&](ThreadCluster& ranks) {
    EXPECT_EQ(counts_in(explore(model, {.reduce = true}, ranks.with())),
              counts_in(explore(model, {.reduce = true})));
  });
  EXPECT_THAT(notes, ElementsAre(HasSubstr("resuming")));
}

TEST(Layouts, TellApartSystemsThatNoShortRunDoes) {
  const auto layout_under = [](const Options& options) {
    return explorer::make_system(agent(std::string(locked_buffers)), explorer::Keep::div_branching, options)
        ->layout();
  };
  EXPECT_EQ(layout_under({.threads = 1}), layout_under({.threads = 2}));
  EXPECT_NE(layout_under({}), layout_under({.limits = {.max_states = 5000}}));
}

TEST_F(Checkpoints, KeepWhatATraceNeeds) {
  const Agent model = agent("C(n) = if n < 30 then (up.C(n + 1) + jump.C(n + 7));\nMain = C(0) | a.b.0;");
  with_folder(2, [&](ThreadCluster& ranks) {
    EXPECT_EQ(check_deadlock_free(model, ranks.with({.limits = {.max_states = 30}, .reduce = false})).verdict,
              Verdict::unknown);
  });
  const Texts notes = with_folder(3, [&](ThreadCluster& ranks) {
    EXPECT_EQ(check_deadlock_free(model, ranks.with({.reduce = false})).trace.value().size(), 7);
  });
  EXPECT_THAT(notes, ElementsAre(HasSubstr("resuming")));
}

TEST_F(Checkpoints, AreRefusedWhereverTheyAreDamaged) {
  const Agent model = protocol_of_size("server", 2);
  with_folder(1,
              [&](ThreadCluster& ranks) { explore(model, {}, ranks.with({.limits = {.max_states = 30}})); });
  const std::string sound = read_file(only_file());
  Random random(1);
  for (unsigned trial = 0; trial < 12; ++trial) {
    std::string damaged = sound;
    const std::size_t place = trial < 3 ? 12 * trial : random.below(sound.size());
    trial == 11      ? void(damaged += 'x')
    : trial % 3 == 2 ? damaged.resize(place)
                     : void(damaged[place] ^= 0x10);
    write(only_file(), damaged);
    EXPECT_THAT(
        error_of([&] { with_folder(2, [&](ThreadCluster& ranks) { explore(model, {}, ranks.with()); }); }),
        HasSubstr("damaged"))
        << place;
    EXPECT_EQ(std::filesystem::file_size(only_file()), damaged.size());
  }
  write(only_file(), "ccs checkpoint 2\n");
  EXPECT_THAT(error_of([&] { with_folder(1, [](ThreadCluster&) {}); }), HasSubstr("version 2"));
}

}  // namespace
}  // namespace ccs::test
