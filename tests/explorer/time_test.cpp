#include <fmt/format.h>

#include <set>

#include "ccs/check.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random_timed_models.hpp"

namespace ccs::test {
namespace {

Agent timed(const std::string& model, const std::string& expression = "") {
  return Model::parse(model).with_time().agent(expression);
}

Options within_small_bounds() { return {.limits = {.max_states = 400}, .threads = 1}; }

TEST(Time, TheEngineFollowsTheExpansionTheoremWhetherOrNotItReduces) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_timed_model(random);
    const Lts built = lts_of(timed(model), {}, within_small_bounds());
    const Lts expected = reference::transition_system(timed(model), built.is_complete() ? 200 : 12);
    const Comparison same = equivalent(built, expected, Relation::strong);
    EXPECT_NE(same.verdict, Verdict::no) << model << same.formula;
    if (same.verdict != Verdict::yes) continue;
    ++complete;
    for (const Relation relation : {Relation::div_branching, Relation::congruence, Relation::branching})
      EXPECT_EQ(equivalent(timed(model), expected, relation).verdict, Verdict::yes)
          << model << to_string(relation);
  }
  EXPECT_GT(complete, seeds(330));
}

/// Every step with any time around it and, for the time itself, a step `idle` that may take none.
Lts saturated_with_time(const Lts& lts) {
  const std::vector<Edge> edges = edges_of(lts);
  const auto later = [&](StateId start) {
    std::set<StateId> states{start};
    for (StateId round = 0; round < lts.state_count(); ++round) {
      for (const Edge& edge : edges) {
        if (edge.label == "1" && states.contains(edge.source)) states.insert(edge.target);
      }
    }
    return states;
  };
  std::vector<Edge> all;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    const std::set<StateId> before = later(state);
    for (const StateId target : before) all.push_back({state, "idle", target});
    for (const Edge& edge : edges) {
      if (edge.label == "1" || !before.contains(edge.source)) continue;
      for (const StateId target : later(edge.target)) all.push_back({state, edge.label, target});
    }
  }
  return make_lts(lts.state_count(), all);
}

Lts with_label(const Lts& lts, const std::string& old, const std::string& label) {
  std::vector<Edge> edges = edges_of(lts);
  for (Edge& edge : edges) edge.label = edge.label == old ? label : edge.label;
  return make_lts(lts.state_count(), edges);
}

TEST(Time, UntimedRelationsFollowTheirDefinitionsAndTheirFormulasHoldOfTheTimedSystems) {
  const Options untimed{.untimed = true};
  unsigned related = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts first = random_lts(random, 5);
    const Lts left = with_label(first, "b", "1");
    const Lts right = with_label(mutated(random, first), "b", "1");
    const Spectrum table = spectrum(left, right, Relation::weak, untimed);
    for (const auto& [relation, in_table] : table.verdicts) {
      if (relation == Relation::ready_sim) continue;
      const bool counts_tau =
          relation == Relation::strong || relation == Relation::sim || relation == Relation::trace;
      const bool expected =
          counts_tau
              ? reference::equivalent(saturated_with_time(left), saturated_with_time(right), relation)
              : reference::equivalent(with_label(left, "1", "tau"), with_label(right, "1", "tau"), relation);
      const Comparison comparison = equivalent(left, right, relation, untimed);
      EXPECT_EQ(comparison.verdict, expected ? Verdict::yes : Verdict::no)
          << to_string(relation) << text_of(left) << text_of(right);
      EXPECT_EQ(in_table, comparison.verdict) << to_string(relation) << text_of(left) << text_of(right);
      related += expected ? 1 : 0;
      if (expected) continue;
      EXPECT_EQ(check_formula(left, comparison.formula).verdict, Verdict::yes) << comparison.formula;
      EXPECT_EQ(check_formula(right, comparison.formula).verdict, Verdict::no) << comparison.formula;
    }
    const Lts least = lts_of(left, {.minimize = Relation::strong}, untimed);
    EXPECT_EQ(equivalent(left, least, Relation::strong, untimed).verdict, Verdict::yes) << text_of(left);
  }
  EXPECT_GT(related, seeds(1000));
}

TEST(Time, AChoiceThatTimeLeadsBackIntoIsFinite) {
  for (const auto& [model, states] :
       std::vector<std::pair<std::string, std::size_t>>{{"P = 1.P + a.0;", 2},
                                                        {"P = 1.P + 2.P + 60.a.0;", 62},
                                                        {"P = 1.(P + P) + 50.a.0;", 52},
                                                        {"P = 1.P + (2.a.0 | 'a.b.0) \\ {a};", 5},
                                                        {"P = 3.P + 'a.0;", 4},
                                                        {"P = 100000.a.0 + b.0;", 100'002}}) {
    const Exploration found = explore(agent(model), {}, {.limits = {.max_states = 200'000}});
    EXPECT_EQ(found.limit, Limit::none) << model;
    EXPECT_EQ(found.states, states) << model;
  }
}

TEST(Time, AHiddenInputStopsItOnlyIfItAcceptsAValue) {
  for (const std::string input : {"a(x : 1..0)", "a(x : 0..1) when x > 5 "})
    EXPECT_EQ(check_formula(timed("Main = (" + input + ".0) / {a} + 1.b.0;"), "possibly <b>tt").verdict,
              Verdict::yes)
        << input;
  EXPECT_EQ(check_formula(timed("Main = (a(x : 0..1).0) / {a} + 1.b.0;"), "possibly <b>tt").verdict,
            Verdict::no);
}

TEST(Time, TheExpansionTheoremAgreesOnHiddenInputs) {
  for (const std::string input :
       {"a(x : 1..0)", "a(x : 0..1) when x > 5 ", "a(x : 0..1) when x > 0 ", "a when false "}) {
    const Agent model = timed("Main = (" + input + ".0) / {a} + 1.b.0;");
    EXPECT_EQ(equivalent(model, reference::transition_system(model, 20), Relation::strong).verdict,
              Verdict::yes)
        << input;
  }
  EXPECT_THAT(timed("Main = (a(x).0) / {a} + 1.b.0;").expand(), testing::Not(HasSubstr("b.0")));
}

TEST(Time, AConstantWithoutACapitalIsNoDelayAndEarnsAWarning) {
  EXPECT_THAT(Model::parse("const d = 2; Main = d.a.0;").warnings(),
              ElementsAre(HasSubstr("`d` is a port here")));
  EXPECT_THAT(Model::parse("const D = 2; Main = D.a.0;").warnings(), IsEmpty());
}

TEST(Time, ASilentStepBetweenDelaysIsNoDeadlock) {
  for (const std::string model :
       {"P = 1.tau.P; Main = a.P;", "P = 1.(tau.P + tau.Q); Q = 1.1.(tau.P + tau.Q); Main = a.P;"})
    EXPECT_EQ(check_deadlock_free(timed(model), {.untimed = true}).verdict, Verdict::yes) << model;
}

TEST(Time, WaitingForEverDivergesWhenTimeIsSilent) {
  EXPECT_EQ(check_divergence_free(timed("Main = 1.a.0;")).verdict, Verdict::yes);
  const CheckResult untimed = check_divergence_free(timed("Main = 1.a.0;"), {.untimed = true});
  EXPECT_EQ(untimed.verdict, Verdict::no);
  EXPECT_THAT(untimed.cycle, ElementsAre("1"));
}

TEST(Time, ASilentStepStopsIt) {
  const std::string model = "Spin = tau.Spin; Late = 1.a.0;";
  EXPECT_EQ(verdict(model, "tau.0 + Late", "tau.0", Relation::strong), Verdict::yes);
  EXPECT_EQ(verdict(model, "Spin | Late", "Spin", Relation::weak), Verdict::yes);
  EXPECT_EQ(verdict(model, "(b.0 | 'b.0 + Late) \\ {b}", "0", Relation::weak), Verdict::yes);
  EXPECT_EQ(verdict(model, "b.0 + Late", "0", Relation::weak, {.hidden = {"b"}}), Verdict::yes);
}

TEST(Time, AnAgentBesideATimedOneOfItsFileIsTimed) {
  EXPECT_EQ(verdict("A = a.0;", "1.0", "0", Relation::strong), Verdict::yes);
  EXPECT_EQ(equivalent(agent("A = 1.0;"), agent("B = 0;")).verdict, Verdict::no);
  EXPECT_EQ(equivalent(agent("A = 1.0;"), timed("B = 0;")).verdict, Verdict::yes);
}

TEST(Time, FormulasCountItOrSkipIt) {
  const Agent egg = agent("const T = 3; Egg = boil.T.tau.eat.0;");
  for (const auto& [formula, when_timed, when_skipped] : std::vector<std::tuple<std::string, bool, bool>>{
           {"<boil><T><tau>tt and [boil][0,2][tau]ff", true, false},
           {"<<boil.3.eat>>tt", true, true},
           {"<<boil.2.eat>>tt", false, true},
           {"<boil><<eat>>tt", false, true},
           {"<boil><tau><eat>tt", false, true},
           {"<boil><eat>tt", false, false},
           {"exists n : 0..5 . <boil><n><tau>tt", true, true},
           {"always <->tt", true, false}}) {
    EXPECT_EQ(check_formula(egg, formula).verdict == Verdict::yes, when_timed) << formula;
    EXPECT_EQ(check_formula(egg, formula, {.untimed = true}).verdict == Verdict::yes, when_skipped)
        << formula;
  }
  EXPECT_THAT(error_of([&] { check_formula(egg, "<3,2>tt"); }), HasSubstr("formula:1:2: error: this range"));
  EXPECT_THAT(error_of([&] { check_formula(egg, "<2,eat>tt"); }), HasSubstr("time stands alone"));
}

TEST(Time, ADeadlockIsAStateWhereOnlyTimeCanPass) {
  const Agent stops = agent("P = a.2.b.5.0;");
  const CheckResult literal = check_deadlock_free(stops);
  EXPECT_EQ(literal.verdict, Verdict::yes);
  EXPECT_THAT(literal.warnings, ElementsAre(HasSubstr("--untimed")));
  const CheckResult stuck = check_deadlock_free(stops, {.explain = Explain::run, .untimed = true});
  EXPECT_EQ(stuck.trace, (Texts{"a", "1", "1", "b"}));
  EXPECT_EQ(stuck.run.value().steps.size(), 4U);
  EXPECT_EQ(check_deadlock_free(agent("P = a.2.P;"), {.untimed = true}).verdict, Verdict::yes);
}

TEST(Time, AnExpansionShowsTheStepOfTime) {
  EXPECT_EQ(agent("P = 3.a.0 + b.0;").expand(), "b.0 + 1.(2.a.0 + b.0)");
  EXPECT_EQ(agent("P = 3.a.0 + tau.0;").expand(), "tau.0");
  EXPECT_EQ(timed("P = a.0;").expand(), "a.0");
}

TEST(Time, EveryRunCanBeTold) {
  for (unsigned seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_timed_model(random);
    Options options = within_small_bounds();
    options.explain = Explain::run_and_states;
    const CheckResult result =
        check_formula(timed(model), random.pick({"[-]^6 ff", "[[-tau]]^5 ff"}), options);
    if (result.verdict != Verdict::no) continue;
    ASSERT_TRUE(result.run) << model;
    EXPECT_GE(result.run.value().steps.size(), 5U) << model;
  }
}

}  // namespace
}  // namespace ccs::test
