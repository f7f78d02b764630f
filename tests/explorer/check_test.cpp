#include "ccs/check.hpp"

#include <fmt/format.h>

#include "explorer/logic/guided_search.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/spaces/engines.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

Agent machine() { return agent("P = a.(tau.b.P + tau.c.0);"); }
Verdict holds(const std::string& formula) { return check_formula(machine(), formula).verdict; }

TEST(Check, AgreesWithFixedPointIteration) {
  unsigned satisfied = 0;
  for (unsigned seed = 0; seed < seeds(3000) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = random_lts(random, 5);
    const std::string formula = random_formula(random, 6);
    const bool expected = reference::satisfies(lts, formula);
    EXPECT_EQ(check_formula(lts, formula).verdict, expected ? Verdict::yes : Verdict::no)
        << formula << text_of(lts);
    satisfied += expected ? 1 : 0;
  }
  EXPECT_GT(satisfied, seeds(1000));
  EXPECT_LT(satisfied, seeds(2000));
}

TEST(Check, AGuidedSearchExploresAllThatTheFormulaNeeds) {
  unsigned tried = 0;
  for (unsigned seed = 0; seed < seeds(2000) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = random_lts(random, 12);
    const std::string text = random_formula(random, 3);
    const explorer::Formula formula = explorer::parse_formula(text);
    if (!formula.parts.equations.empty()) continue;
    const Options options;
    const auto system = explorer::make_system(lts, explorer::Keep::everything, options);
    const auto search = explorer::make_guided_search(*system, formula, options);
    search->advance(Limits::unlimited);
    EXPECT_EQ(evaluate(formula, search->take_lts(), {}).verdict,
              reference::satisfies(lts, text) ? Verdict::yes : Verdict::no)
        << text << text_of(lts);
    ++tried;
  }
  EXPECT_GT(tried, seeds(500));
}

TEST(Check, EquationsNestInTheOrderTheyAreWritten) {
  const Agent unfair = agent("U = a.U + b.U;");
  EXPECT_EQ(check_formula(unfair, "X max= Y; Y min= <b>X or <c>Y; X").verdict, Verdict::yes);
  EXPECT_EQ(check_formula(unfair, "Y min= <b>X or <c>Y; X max= Y; X").verdict, Verdict::no);
  EXPECT_EQ(holds("Live max= <->T and [-]Live; Dead min= not Live; Dead;"), Verdict::yes);
}

TEST(Check, LabelsMayHoldValuesOrBeQuoted) {
  const Target odd = make_lts(3, {{0, "'out(1, [2])", 1}, {1, "say !\"hi\", <x>", 2}});
  EXPECT_EQ(check_formula(odd, R"(<'out(1,[2])><"say !\"hi\", <x>">tt)").verdict, Verdict::yes);
  const Comparison comparison = equivalent(odd, make_lts(2, {{0, "'out(1, [2])", 1}}), Relation::strong);
  EXPECT_EQ(comparison.formula, R"(<'out(1, [2])><"say !\"hi\", <x>">tt)");
  EXPECT_THAT(check_formula(odd, "[out]ff").unused_actions, ElementsAre("out"));
}

TEST(Check, BadFormulasAreRefusedWithTheirPlace) {
  for (const auto& [formula, message] : std::vector<std::pair<std::string, std::string>>{
           {"mu X. not X", "formula:1:11: error: `X` must stand under an even number of `not`"},
           {"X max= not Y; Y min= <a>X; X", "even number"},
           {"X max= mu Z. not X; X", "even number"},
           {"<a>Y", "`Y` is not defined"},
           {"<a tt", "expected `>`"},
           {"<>tt", "expected an action"},
           {"tt tt", "end of the formula"},
           {"<a>^99999999999 tt", "at most"},
           {repeated("(", 100'000), "levels deep"}}) {
    EXPECT_THAT(error_of([text = formula] { holds(text); }), HasSubstr(message)) << formula;
  }
  EXPECT_EQ(holds("nu X. not (mu Y. not X or <z>Y)"), Verdict::yes);
}

TEST(Check, ATraceShowsWhy) {
  EXPECT_EQ(check_deadlock_free(machine()).trace, (Texts{"a", "tau", "c"}));
  EXPECT_EQ(check_formula(machine(), "X max= <->tt and [-]X; X").trace, (Texts{"a", "tau", "c"}));
  EXPECT_EQ(check_formula(machine(), "nu X. [[c]]ff and [[-]]X").trace, (Texts{"a", "c"}));
  EXPECT_EQ(check_deadlock_free(agent("A = tau.tau.a.tau.0;")).trace, (Texts{"tau", "tau", "a", "tau"}));
  EXPECT_EQ(check_divergence_free(agent("A = a.b.0 + c.tau.B; B = tau.B;", "A")).trace, (Texts{"c", "tau"}));
  EXPECT_EQ(check_divergence_free(machine()).verdict, Verdict::yes);
}

TEST(Check, AnInfiniteSystemIsRefutedButNeverProved) {
  const std::string model =
      "Up(n) = up.Up(n + 1) + (if n == 5 then stop.0 else 0); Safe(n) = up.Safe(n + 1);";
  EXPECT_EQ(check_deadlock_free(agent(model, "Up(0)")).trace, (Texts{"up", "up", "up", "up", "up", "stop"}));
  const Options bounded{.limits = {.max_states = 5000}};
  EXPECT_EQ(check_deadlock_free(agent(model, "Safe(0)"), bounded).verdict, Verdict::unknown);
  EXPECT_EQ(check_formula(agent(model, "Safe(0)"), "nu X. <up>X", bounded).verdict, Verdict::unknown);
  EXPECT_EQ(check_formula(agent(model, "Safe(0)"), "mu X. <up>X", bounded).verdict, Verdict::unknown);
}

TEST(Check, ADeepFormulaCostsOnlyItsOwnRun) {
  const CheckResult result = check_formula(
      agent("Tree(n) = l.Tree(n + 1) + r.(Tree(n + 1) | x.0);", "Tree(0)"), "<l>^5000 <r><x>tt");
  EXPECT_EQ(result.verdict, Verdict::yes);
  EXPECT_LT(result.states, 11'000U);
}

TEST(Check, ALongCycleNearTheStartGivesAShorterTraceThanAShortOneFurtherOn) {
  const Agent spinner = agent("Om = tau.Om; C(n) = tau.C((n + 1) % 3000) + a.b.c.Om; Main = C(0);");
  EXPECT_EQ(check_divergence_free(spinner).trace, Texts{});
}

/// With `is_polite`, the last one takes its forks in the other order.
Agent philosophers(int count, bool is_polite) {
  Texts parts;
  Texts ports;
  for (int seat = 0; seat < count; ++seat) {
    const bool turns = is_polite && seat + 1 == count;
    parts.push_back(fmt::format("F(u{0}, d{0}) | P(u{1}, d{1}, u{2}, d{2}, eat{0})", seat, turns ? 0 : seat,
                                turns ? seat : (seat + 1) % count));
    ports.push_back(fmt::format("u{0}, d{0}", seat));
  }
  return agent(
      fmt::format("F(u, d) = u.d.F(u, d); P(u, d, v, e, eat) = 'u.'v.eat.'d.'e.P(u, d, v, e, eat); Main = "
                  "({}) \\ {{{}}};",
                  fmt::join(parts, " | "), fmt::join(ports, ", ")));
}

TEST(Check, ADeadlockIsDecidedWithoutBuildingTheNetwork) {
  const Options bounded{.limits = {30'000}};
  EXPECT_EQ(check_deadlock_free(philosophers(30, true), bounded).verdict, Verdict::yes);
  const CheckResult stuck = check_deadlock_free(philosophers(30, false), bounded);
  EXPECT_EQ(stuck.verdict, Verdict::no);
  EXPECT_TRUE(stuck.trace_skips_silent_steps);
  EXPECT_THAT(stuck.trace.value_or(Texts{}), IsEmpty());
  EXPECT_EQ(check_deadlock_free(philosophers(11, false)).trace, Texts(11, "tau"));
}

}  // namespace
}  // namespace ccs::test
