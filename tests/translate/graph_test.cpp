#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"
#include "translate/graph/search.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::test {
namespace {

namespace graph = translate::graph;

graph::Findings run(const std::string& text, std::size_t max_states = 100'000,
                    const graph::Watch& watch = {}) {
  const Program program = Program::parse(text, "p.app");
  return graph::find_outcomes(program, {max_states}, watch);
}

std::size_t all_steps(const graph::StepCounts& steps) {
  return steps.rewrites + steps.pull_tabs + steps.selections + steps.forks;
}

TEST(GraphEngine, AChoiceMovesUpOneLevelAtATime) {
  Texts shown;
  const graph::Findings findings = run(
      "((0 ? 1) + 2) * 3", 100, {{}, 100, [&](const graph::ShownStep& step) { shown.push_back(step.text); }});
  EXPECT_THAT(findings.outcomes.results, ElementsAre("6", "9"));
  ASSERT_EQ(shown.size(), 1 + all_steps(findings.steps));
  EXPECT_THAT(Texts(shown.begin(), shown.begin() + 3),
              ElementsAre("0. start: ((0 ?a 1) + 2) * 3", "1. pull-tab: ((0 +{a1} 2) ?a (1 +{a2} 2)) * 3",
                          "2. pull-tab: ((0 +{a1} 2) *{a1} 3) ?a ((1 +{a2} 2) *{a2} 3)"));
  EXPECT_EQ(findings.steps.pull_tabs, 2U);
  EXPECT_EQ(findings.steps.forks, 1U);
}

TEST(GraphEngine, OneChoiceUsedManyTimesCostsLinearWork) {
  for (const std::string definition :
       {"f(n, x) = if n == 0 then 0 else x + f(n - 1, x);",
        "f(n, x) = if n == 0 then 0 else f(n - 1, x) + x;",
        "f(n, x) = go(n, x, 0); go(n, x, a) = if n == 0 then a else go(n - 1, x, a + x);",
        "f(n, x) = foldr(λa b. a + b, 0, take(n, map(λv. v * 1, s))) where s = x : s;"}) {
    const graph::Findings small = run(definition + "f(1000, 0 ? 1)");
    const graph::Findings large = run(definition + "f(16000, 0 ? 1)");
    EXPECT_THAT(large.outcomes.results, ElementsAre("0", "16000"));
    EXPECT_EQ(large.steps.forks, 1U);
    EXPECT_LE(all_steps(large.steps), 16 * all_steps(small.steps)) << definition;
    // A state is 1,024 steps or moves down the graph.
    EXPECT_LE(large.outcomes.states, 20 * small.outcomes.states) << definition;
  }
}

TEST(GraphEngine, AlternativesShareTheirCommonWork) {
  const std::string slow = "slow(n) = if n == 0 then 0 else slow(n - 1);";
  const graph::Findings many = run(slow + "(1 ? 2 ? 3 ? 4 ? 5 ? 6 ? 7 ? 8) + slow(50000)");
  EXPECT_EQ(many.outcomes.results.size(), 8U);
  EXPECT_LT(many.steps.rewrites, run(slow + "slow(50000)").steps.rewrites + 100);
}

/// The left alternative evaluates `n` under its decision. The right one comes later, and pulls that choice
/// over it.
TEST(GraphEngine, ANodeHasOneValueInEachAlternative) {
  EXPECT_THAT(run("slow(n) = if n == 0 then 0 else slow(n - 1);"
                  "let c = 0 ? 1, n = seq(c, 10 ? 20), p = n + 0 in seq(c, n, slow(20000), p - n) ? "
                  "seq(slow(5000), p, 0)")
                  .outcomes.results,
              ElementsAre("0"));
}

TEST(GraphEngine, NoEndlessAlternativeHidesAResult) {
  const std::string endless =
      "up(n) = if n < 0 then 0 else up(n + 1); deep(n) = 1 + deep(n + 1); wide(n) = wide(2 * n) ? wide(2 * n "
      "+ 1);"
      "slow(n) = if n == 0 then 7 else slow(n - 1); late(n) = if n == 0 then 7 else fail ? late(n - 1);";
  for (const char* const main : {"up(0) ? slow(50000)", "deep(0) ? slow(50000)", "wide(1) ? slow(10000)",
                                 "up(0) ? late(200)", "amb(up(0), amb(deep(0), slow(10000)))"}) {
    const Outcomes outcomes = run(endless + main, main[0] == 'w' ? 60'000 : 5000).outcomes;
    EXPECT_THAT(outcomes.results, ElementsAre("7")) << main;
    EXPECT_EQ(outcomes.limit, Limit::states) << main;
    EXPECT_FALSE(outcomes.total) << main;
  }
}

TEST(GraphEngine, GambRunsInSequence) {
  const std::string definitions =
      "loop = loop; f(n) = n == 1; second(v) = loop : v : nil; invert(h : t) = not(h) : t;";
  for (const auto& [main, result] : std::vector<std::pair<std::string, std::string>>{
           {"gamb(true, false)", "Left(true)"},
           {"gamb(loop, false)", "Right(false)"},
           {"gamb(not(first([true])), true)", "Left(false)"},
           {"gamb(f(1), not(first(nh([true]))))", "Right(true)"},
           {"gamb(f(1), first(invert([true])))", "Right(false)"},
           {"gamb(a, b) where a : b : _ = second(true)", "Right(true)"},
           {"gamb(not(x), x) where x = f(1)", "Left(false)"},
           {"gamb(x == true, x) where x = f(1)", "Right(true)"},
           {"gamb(a, not(b)) where a : b : _ = second(true) ? [false, loop]", "Left(false) Right(false)"},
           {"seq(x, gamb(not(x), f(1))) where x = true ? false", "Left(false) Left(true)"}}) {
    const Outcomes outcomes = run(definitions + main).outcomes;
    EXPECT_EQ(fmt::format("{}", fmt::join(outcomes.results, " ")), result) << main;
    EXPECT_TRUE(outcomes.total) << main;
    EXPECT_THAT(prover::run_translation(Program::parse(definitions + main).translate(), {}).results,
                ::testing::IsSupersetOf(outcomes.results))
        << main;
  }
}

TEST(GraphEngine, GambNeedsASharedRedex) {
  for (const std::string main :
       {"gamb(f(1), f(2))", "gamb(bottom, f(1))", "gamb(x == 1, x == 2) where x = 0 + 1",
        "gamb(true ? false, true ? false)"}) {
    const Outcomes outcomes = run("f(n) = n == 1;\n" + main).outcomes;
    EXPECT_THAT(outcomes.results, IsEmpty()) << main;
    EXPECT_THAT(outcomes.errors,
                ElementsAre(RunError{"p.app:2:1", "the arguments of `gamb` share no redex"}));
  }
  EXPECT_TRUE(run("loop = loop; gamb(first(s), first(rest(s))) where s = loop").outcomes.may_diverge);
  EXPECT_TRUE(run("gamb(a, b) where { s = nh(s); a : b : _ = s }").outcomes.may_fail);
}

TEST(GraphEngine, TheCommandShowsAndCountsSteps) {
  const Sandbox sandbox;
  write("p.app", "(\"<b>\\\"&\" ? \"\\\\N\") == \"x\"");
  EXPECT_THAT(ccs_command("run p.app --engine graph --json").out,
              HasSubstr(R"("steps":{"rewrites":2,"pull_tabs":1,"selections":2,"forks":1})"));
  EXPECT_THAT(ccs_command("run p.app --engine graph --steps 1 --json").out, HasSubstr(R"("1. pull-tab: )"));
  EXPECT_EQ(ccs_command("run p.app --engine graph --steps 1 -o step.svg").status, 0);
  EXPECT_THAT(read_file("step-0.svg"), HasSubstr("&lt;b&gt;"));
  EXPECT_THAT(read_file("step-1.svg"), HasSubstr("=={a2}"));
  EXPECT_FALSE(std::filesystem::exists("step-2.svg"));
  EXPECT_THAT(ccs_command("run p.app --steps 1").err, HasSubstr("--engine graph"));
  EXPECT_EQ(ccs_command("run p.app --engine graph --steps 1 -o step.png").status, 2);
}

}  // namespace
}  // namespace ccs::test
