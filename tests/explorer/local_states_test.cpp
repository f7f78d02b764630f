// The engines that cache local states, against the expansion theorem and against the mobile engine.
#include <fmt/format.h>

#include <map>

#include "ccs/check.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/snapshot.hpp"
#include "explorer/network/choice_of_engine.hpp"
#include "explorer/network/shape.hpp"
#include "explorer/network/systems.hpp"
#include "explorer/search/search.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using namespace explorer;

enum class Engine { mobile, lone, narrow_vector, wide_vector, fixed_multiset, wired_multiset };

const Options& a_few_states() {
  static const Options options{.limits = {.max_states = 400}, .threads = 1};
  return options;
}

std::unique_ptr<System> system_of(Engine engine, const std::string& model, Keep keep) {
  const Options& options = a_few_states();
  const auto code = std::make_shared<const Code>(agent(model).tree());
  const Configuration start = start_of(*code, options.limits);
  if (engine == Engine::mobile) return make_mobile_system(code, {keep}, options);
  if (engine == Engine::lone) return std::make_unique<LoneSystem>(code, start, keep, options);
  if (engine < Engine::fixed_multiset) {
    return std::make_unique<NetworkSystem>(
        code, start, keep, options,
        engine == Engine::narrow_vector ? Fields::Size::narrow : Fields::Size::wide);
  }
  auto system = std::make_unique<MultisetSystem>(
      code, start, std::vector<bool>(start.channels.size(), engine == Engine::fixed_multiset), keep, options);
  system->is_ranked = keep == Keep::everything;
  return system;
}

/// Nothing if the engine is unsuited, or the system too large.
std::optional<Lts> built_by(Engine engine, const std::string& model, Keep keep) {
  try {
    const std::unique_ptr<System> system = system_of(engine, model, keep);
    const auto search = make_parallel_search(*system, Edges::kept, a_few_states());
    search->advance(Limits::unlimited);
    return search->summary().limit == Limit::none ? std::optional(search->take_lts()) : std::nullopt;
  } catch (const Unsuited&) {
    return std::nullopt;
  }
}

std::string model_for(unsigned seed, bool keeps_shape) {
  Random random(seed);
  const Shape shape = keeps_shape ? Shape::network : Shape::mobile;
  if (seed % 2 == 0) return random_workshop(random, keeps_shape);
  return seed % 3 == 0 ? random_data_model(random, shape) : random_model(random, shape);
}

TEST(LocalStates, EachEngineFollowsTheExpansionTheoremAndEachReductionKeepsItsRelation) {
  unsigned compared = 0;
  unsigned shrunk = 0;
  for (unsigned seed = 0; seed < seeds(240) && !HasFailure(); ++seed) {
    const bool keeps_shape = seed % 4 < 2;
    const std::string model = model_for(seed, keeps_shape);
    const Lts expected = reference::transition_system(agent(model), 30);
    const std::optional<Lts> whole =
        expected.is_complete() ? expected : built_by(Engine::mobile, model, Keep::everything);
    for (const Engine engine :
         {Engine::narrow_vector, Engine::wide_vector, Engine::fixed_multiset, Engine::wired_multiset}) {
      if (!whole || (engine < Engine::fixed_multiset && !is_network(agent(model)))) continue;
      std::size_t before = 0;
      for (const auto& [keep, relation] : {std::pair{Keep::everything, Relation::strong},
                                           {Keep::rooted_branching, Relation::congruence},
                                           {Keep::div_branching, Relation::div_branching}}) {
        const std::optional<Lts> built = built_by(engine, model, keep);
        if (!built) continue;
        EXPECT_EQ(equivalent(*built, *whole, relation).verdict, Verdict::yes)
            << model << static_cast<int>(engine);
        ++compared;
        shrunk += built->state_count() < std::exchange(before, built->state_count()) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(compared, seeds(900));
  EXPECT_GT(shrunk, seeds(50));
}

/// Counts, for a lean search, the transitions that it follows.
class Followed final : public System {
 public:
  explicit Followed(System& system) : System(a_few_states()), system_(system) {}

  [[nodiscard]] std::size_t width() const override { return system_.width(); }
  [[nodiscard]] bool has_ranks() const override { return system_.has_ranks(); }
  std::unique_ptr<Stepper> stepper() override { return std::make_unique<Counter>(system_.stepper(), count); }
  std::unique_ptr<Teller> teller() override { return nullptr; }

  std::size_t count = 0;

 private:
  class Counter final : public Stepper {
   public:
    Counter(std::unique_ptr<Stepper> own, std::size_t& count) : own_(std::move(own)), count_(count) {}

    void start(Successors& out) override { own_->start(out); }
    void expand(State /*state*/, Successors& /*out*/) override { FAIL() << "the search is not lean"; }
    std::string describe(State state) override { return own_->describe(state); }
    std::size_t expand_lean(State state, Rank arrival, Successors& out) override {
      const std::size_t before = out.labels.size();
      const std::size_t all = own_->expand_lean(state, arrival, out);
      count_ += out.labels.size() - before;
      return all;
    }

   private:
    std::unique_ptr<Stepper> own_;
    std::size_t& count_;
  };

  System& system_;
};

TEST(LocalStates, ACountFindsWhatAFullSearchDoesThoughItFollowsFewerTransitions) {
  std::map<Engine, unsigned> leaner;
  for (unsigned seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    const std::string model = model_for(seed, seed % 4 < 2);
    for (const Engine engine : {Engine::wide_vector, Engine::fixed_multiset, Engine::wired_multiset}) {
      if (engine == Engine::wide_vector && !is_network(agent(model))) continue;
      const std::optional<Lts> whole = built_by(engine, model, Keep::everything);
      if (!whole) continue;
      const std::unique_ptr<System> system = system_of(engine, model, Keep::everything);
      Followed followed(*system);
      const auto search = make_parallel_search(followed, Edges::counted, a_few_states());
      try {
        search->advance(Limits::unlimited);
      } catch (const Unsuited&) {
        EXPECT_NE(engine, Engine::wide_vector) << model;
        continue;
      }
      EXPECT_EQ(search->summary().states, whole->state_count()) << model << static_cast<int>(engine);
      EXPECT_EQ(search->summary().transitions, whole->transition_count())
          << model << static_cast<int>(engine);
      leaner[engine] += followed.count < whole->transition_count() ? 1 : 0;
    }
  }
  for (const auto& [engine, count] : leaner) EXPECT_GT(count, seeds(30)) << static_cast<int>(engine);
}

/// One agent, with runs of silent steps, calls within its sums and a list.
std::string random_loner(Random& random) {
  const auto next = [&] {
    return random.pick(
        {"0", "P(xs, k)", "Q(xs, 1 - k)", "R(k, xs)", "P(take(2, k : xs), k)", "R(0, drop(1, xs))"});
  };
  const auto step = [&] {
    const std::string prefix =
        random.pick({"tau.", "tau.tau.", "a.", "'b(xs).", "c(k : 0..1).", "'b(k).tau."});
    return prefix + next();
  };
  std::string model;
  for (const char* const line :
       {"P(xs, k) = # + (if xs is x : ys then Q(ys, x) else #);", "Q(xs, k) = if k == 0 then (# + #) else #;",
        "R(k, xs) = case xs of { [] -> #; [x] -> Q(xs, x) + #; _ -> P(xs, k) };",
        "Main = S([], 0); S(xs, k) = #;"}) {
    for (const char letter : std::string_view(line)) model += letter == '#' ? step() : std::string(1, letter);
  }
  return model;
}

TEST(LocalStates, ALoneAgentFollowsTheExpansionTheoremAndEachReductionKeepsItsRelation) {
  unsigned shrunk = 0;
  for (unsigned seed = 0; seed < seeds(150) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_loner(random);
    const Lts expected = reference::transition_system(agent(model), 400);
    ASSERT_TRUE(expected.is_complete()) << model;
    const Lts whole = built_by(Engine::lone, model, Keep::everything).value();
    EXPECT_EQ(equivalent(whole, expected, Relation::strong).verdict, Verdict::yes) << model;
    EXPECT_EQ(whole.state_count(), built_by(Engine::wide_vector, model, Keep::everything)->state_count())
        << model;
    for (const auto& [keep, relation] : {std::pair{Keep::rooted_branching, Relation::congruence},
                                         {Keep::div_branching, Relation::div_branching}}) {
      const std::optional<Lts> built = built_by(Engine::lone, model, keep);
      if (!built) continue;
      EXPECT_EQ(equivalent(*built, expected, relation).verdict, Verdict::yes) << model;
      shrunk += built->state_count() < whole.state_count() ? 1 : 0;
    }
  }
  EXPECT_GT(shrunk, seeds(100));
}

/// A list is kept in pieces, which must not depend on which of its tails were met before.
TEST(LocalStates, AListIsOneValueHoweverItWasMade) {
  const std::string model =
      "fun from(n) = [k for k : n..50]; L(n, xs, p) = (if xs == from(n) then 'ok.L(n, xs, p) else 'p.0)"
      " + (if n > 0 then push.L(n - 1, n - 1 : xs, p)) + (if n < 50 then pop.L(n + 1, tail(xs), p))"
      " + jump.L((n + 17) % 51, from((n + 17) % 51), p);"
      "M(n, p) = N(n, [(k, p) for k : from(n)]); N(n, xs) = let (k, p) = head(xs) in"
      " (jump.M((k + 17) % 51, p) + (if n < 50 then pop.N(n + 1, tail(xs))));";
  for (const std::string system : {"L(20, from(20), wrong)", "(L(20, from(20), k) | k.'wrong.0) \\ {k}"}) {
    const Lts lts = lts_of(agent(model, system));
    EXPECT_EQ(lts.state_count(), 51U) << system;
    EXPECT_THAT(lts.labels(), testing::Not(testing::Contains("'wrong"))) << system;
  }
  EXPECT_EQ(explore(agent(model, "go.(M(20, k) \\ {k})")).states, 52U);
}

/// The mobile engine can break a tie in two ways, and then has two states for one.
std::size_t states_that_look_different(const std::string& model) {
  const auto code = std::make_shared<const Code>(agent(model).tree());
  const auto system = make_mobile_system(code, {}, a_few_states());
  const auto search = make_parallel_search(*system, Edges::counted, a_few_states());
  search->advance(Limits::unlimited);
  std::vector<State> different;
  for (StateId id = 0; id < search->summary().states; ++id) {
    if (std::ranges::none_of(different,
                             [&](State other) { return look_alike(*code, other, search->state(id)); }))
      different.push_back(search->state(id));
  }
  return different.size();
}

TEST(LocalStates, APlainCountIsTheMobileEnginesWhereTheShapeChanges) {
  unsigned compared = 0;
  unsigned needed_wires = 0;
  for (unsigned seed = 0; seed < seeds(1200) && !HasFailure(); ++seed) {
    const std::string model = model_for(seed, false);
    const std::optional<Lts> expected = built_by(Engine::mobile, model, Keep::everything);
    if (!expected || is_network(agent(model)) || model.find("/ {") != std::string::npos) continue;
    const Exploration found = explore(agent(model), {}, a_few_states());
    if (found.states == expected->state_count()) {
      EXPECT_EQ(found.transitions, expected->transition_count()) << model;
    } else {
      EXPECT_LT(found.states, expected->state_count()) << model;
      EXPECT_GE(found.states, states_that_look_different(model)) << model;
    }
    ++compared;
    const std::optional<Lts> fixed = built_by(Engine::fixed_multiset, model, Keep::everything);
    needed_wires += fixed && fixed->state_count() > found.states ? 1 : 0;
  }
  EXPECT_GT(compared, seeds(500));
  EXPECT_GT(needed_wires, seeds(20));
}

TEST(LocalStates, EveryDeadlockIsToldInTheModelsWords) {
  unsigned told = 0;
  Options options = a_few_states();
  options.explain = Explain::run_and_states;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    const std::string model = model_for(2 * seed, seed % 2 == 0);
    const CheckResult result = check_deadlock_free(agent(model), options);
    if (result.verdict != Verdict::no) continue;
    ASSERT_TRUE(result.run) << model;
    const Lts replayed = lts_of(agent(model), {}, a_few_states());
    told += replayed.is_complete() && !result.run->steps.empty() ? 1 : 0;
  }
  EXPECT_GT(told, seeds(30));
}

TEST(LocalStates, EveryQuestionButACountMergesPermutations) {
  const std::string model =
      "Voter = ask.(tau.'yes.Voter + tau.'no.Voter); Chair = 'ask.Chair + yes.'for.Chair + no.'against.Chair;"
      "Voters(n) = if n > 0 then (Voter | Voters(n - 1)); Meeting(n) = (Chair | Voters(n)) \\ {ask, yes, no};"
      "Pair = (a.'k.Left(k) | Right(k)) \\ {k}; Left(k) = a.'k.Left(k); Right(k) = k.b.Right(k);"
      "Pairs(n) = if n > 0 then (Pair | Pairs(n - 1));";
  EXPECT_EQ(explore(agent(model, "Meeting(5)")).states, 1024U + 2 * (1024 - 243));
  // Multisets of 30 from 4 phases. While the chair speaks, one voter has just voted, which leaves 29.
  const Agent meeting = agent(model, "Meeting(30)");
  EXPECT_EQ(equivalent(meeting, meeting, Relation::strong).states.first, 5456U + 2 * 4960);
  EXPECT_LE(check_deadlock_free(meeting).states, 5456U + 2 * 4960);
  EXPECT_EQ(check_formula(agent(model, "Pairs(12)"), "X max= <->tt and [-]X; X").verdict, Verdict::yes);
  EXPECT_LE(equivalent(agent(model, "Pairs(8)"), agent(model, "0 | Pairs(8)"), Relation::strong).states.first,
            1287U);
}

TEST(LocalStates, AnEngineThatIsUnsuitedHandsOver) {
  // More local states than narrow fields hold.
  EXPECT_EQ(explore(agent("Up(n) = if n < 70000 then 'a.Up(n + 1); Main = (Up(0) | Sink | b.0 | b.0 | b.0) "
                          "\\ {a, b}; Sink = a.Sink;",
                          "Main"))
                .states,
            70'001U);
  // More private ports than there are wires.
  EXPECT_EQ(explore(agent("Nest(n, k) = if n < 200 then a.(Nest(n + 1, j) | j.'k.0) \\ {j} else 'k.0;",
                          "Nest(0, done)"))
                .states,
            402U);
  // A long silent run.
  EXPECT_EQ(
      explore(agent("Wait(n) = if n < 100000 then tau.Wait(n + 1) else a.0;", "b.Wait(0)"), {.reduce = true})
          .states,
      3U);
}

TEST(LocalStates, APortThatAFunctionPassesCanDisturbAHandshake) {
  const std::string model =
      "fun same(p) = p; Give(p) = let q = same(p) in 'hand(q).'p.0; Hear(p) = p.first.0; Rival = "
      "hand(p).p.second.0;"
      "Count(n) = if n < 30000 then 'never.Count(n + 1) + up.Count(n + 1); Main = (Give(k) | Hear(k) | Rival "
      "| Count(0)) \\ {k, hand, never};";
  EXPECT_EQ(check_formula(agent(model), "<<second>>tt and <<first>>tt").verdict, Verdict::yes);
}

TEST(LocalStates, AnAgentDoesNotHearItself) {
  EXPECT_EQ(explore(agent("P = 'c(0).0 + c(x).'out(1 / x).0; Main = a.((P | b.0) \\ {c});")).states, 3U);
}

TEST(LocalStates, ValuesOfAnySizeAndDepthPassBetweenThreads) {
  const std::string model =
      "Build(n, xs) = if n == 0 then 'put(xs, 4611686018427387904, -1099511627776).0 else Build(n - 1, n : "
      "xs);"
      "Take = put(xs, big, low).(if xs is x : rest then 'out(x, big, low).0); Main = (Build(200000, []) | "
      "Take) \\ {put};";
  EXPECT_THAT(lts_of(agent(model)).labels(),
              ElementsAre("tau", "'out(1, 4611686018427387904, -1099511627776)"));
}

/// A thread that forgot its values for each of these states would read some 10^10 cells.
TEST(LocalStates, AValueMayGrowBeyondWhatAThreadUsuallyKeeps) {
  EXPECT_EQ(explore(agent("Grow(n, xs) = if n < 200000 then a.Grow(n + 1, n : xs);", "Grow(0, [])")).states,
            200'001U);
}

TEST(LocalStates, NumbersDoNotDependOnWhichThreadMetALocalStateFirst) {
  const std::string model =
      "Client(i) = 'ask(i).('request(i % 2, reply).reply(y).'answer(i, y).Client(i)) \\ {reply};"
      "Server = request(x, reply).(tau.'reply(x).0 | Server); Clients(n) = if n > 0 then (Client(n) | "
      "Clients(n - 1));"
      "Queue(n, xs) = (if n < 14 then in(x : 0..1).Queue(n + 1, x : xs)) + (if xs is x : ys then "
      "'pass(x).Queue(n - 1, ys));"
      "Drain = pass(x).'out(x).Drain;";
  for (const std::string system :
       {"(Server | Clients(6)) \\ {request}", "(Queue(0, []) | Drain) \\ {pass}", "Queue(0, [])"}) {
    const std::string once = text_of(lts_of(agent(model, system), {}, {.threads = 1}));
    EXPECT_TRUE(text_of(lts_of(agent(model, system), {}, {.threads = 2})) == once) << system;
  }
}

}  // namespace
}  // namespace ccs::test
