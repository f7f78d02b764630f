#include <fmt/format.h>

#include <boost/json.hpp>

#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::test {
namespace {

Comparison compare(const Program& program, const std::string& left, const std::string& right,
                   Relation relation = Relation::weak) {
  return prover::compare_closed(translate::lowered(program.with_main(left)),
                                translate::lowered(program.with_main(right)), {relation}, {.threads = 1})
      .comparison;
}

constexpr const char* hanging_pairs = R"(
  l = let c = 0 ? 1 in (if c == 0 then bottom else 1, c);
  r = let c = 0 ? 1 in (if c == 0 then bottom else 1, if c == 0 then 0 ? 1 else 1);
  law same : l ~ r;
  law streams(s : stream(0..0)) : seq(first(s), l) ~ seq(first(s), r);)";

TEST(Observers, EveryCommandLooksBackAtAPartThatMayBeUndefined) {
  const Sandbox sandbox;
  write("p.app", hanging_pairs);
  for (const std::string line :
       {"equiv p.app l r", "equiv p.app l r --spectrum", "equiv p.app l r --witness w.json",
        "equiv p.app l r -r failures-div", "refines p.app r l -r failures-div"}) {
    const Output output = ccs_command(line + " --json");
    ASSERT_EQ(output.status, 1) << line;
    write("formula.txt", std::string(boost::json::parse(output.out).at("formula").as_string()));
    const bool l_is_first = line.starts_with("equiv");
    EXPECT_EQ(ccs_command("check p.app:l @formula.txt").status, l_is_first ? 0 : 1) << line;
    EXPECT_EQ(ccs_command("check p.app:r @formula.txt").status, l_is_first ? 1 : 0) << line;
  }
  EXPECT_THAT(ccs_command("verify p.app").out, HasSubstr("0 proved, 2 refuted"));
  EXPECT_EQ(ccs_command("equiv p.app l r -r weak-trace").status, 0);
}

TEST(Observers, AnErrorInOnePartHidesNoneAfterIt) {
  const Program program = Program::parse(R"(
    always = (1 / 0, 1);
    either = let c = 0 ? 1 in (if c == 0 then 1 / 0 else fail, if c == 1 then 1 else fail);
    coin = pcond(5, 1, 1);)");
  EXPECT_EQ(compare(program, "always", "either", Relation::weak_trace).verdict, Verdict::no);
  EXPECT_EQ(compare(program, "always", "either", Relation::weak_sim).verdict, Verdict::no);
  EXPECT_EQ(compare(program, "let c = coin in (seq(c, fail), c)", "(seq(coin, fail), coin)").verdict,
            Verdict::no);
}

TEST(Observers, AStringPicksNoObserver) {
  const Sandbox sandbox;
  write("p.app", "\"'shows(\"");
  write("formula.txt", "<<'rho(\"'shows(\")>>tt");
  EXPECT_EQ(ccs_command("check p.app @formula.txt").status, 0);
}

TEST(Observers, AYesSaysWhenItCoversOnlySomeOrders) {
  const Program program = Program::parse("coin = 0 ? 1; coins = coin : coins; repeat(x) = x : repeat(x);");
  const auto covers = [&](const std::string& left, const std::string& right) {
    const ProgramComparison found = compare_programs(program.with_main(left), program.with_main(right));
    EXPECT_EQ(found.comparison.verdict, Verdict::yes) << left;
    return found.proviso ? to_string(*found.proviso) : "";
  };
  EXPECT_THAT(covers("coins", "coin : coins"), HasSubstr(" parts aside"));
  EXPECT_EQ(covers("(coin, coin)", "(1 ? 0, coin)"), "");
  EXPECT_EQ(covers("repeat(0 ? 1)", "let x = 0 ? 1 in x : repeat(x)"), "");
}

/// The definition: no context that takes the value apart tells the two sides apart.
TEST(Observers, WhatIsEquivalentStaysSoInEveryContext) {
  const Texts contexts{"(c, b, a)", "(b, c, a)", "if c == 1 then a else 2", "if b == 1 then amb(a, c) else 2",
                       "seq(c, (a, b))"};
  unsigned confirmed = 0;
  unsigned refuted_out_of_order = 0;
  for (unsigned seed = 0; seed < seeds(120) && !HasFailure(); ++seed) {
    Random random(seed);
    const auto part = [&] {
      return random.pick({"1", "x", "y", "seq(x, 1)", "seq(y, 1)", "if x == 0 then fail else 1",
                          "if x == 0 then y else 1", "seq(x, fail)", "1 / x", "fail"});
    };
    Texts parts{part(), part(), random.pick({"1", "x", "fail"})};
    const auto value = [&] {
      return fmt::format("let x = 0 ? 1, y = 0 ? 1 in ({})", fmt::join(parts, ", "));
    };
    const std::string left = value();
    parts[1 + random.below(2)] = part();
    const Program program = Program::parse(fmt::format("l = {}; r = {};", left, value()));
    const auto in_order = [&](const std::string& context, Relation relation) {
      const auto side = [&](const char* name) {
        return program.with_main(fmt::format("case {} of {{ (a, b, c) -> {} }}", name, context))
            .translate()
            .agent();
      };
      return equivalent(side("l"), side("r"), relation, {.threads = 1}).verdict;
    };
    const Relation relation = seed % 2 == 0 ? Relation::weak : Relation::failures;
    if (compare(program, "l", "r", relation).verdict != Verdict::yes) {
      refuted_out_of_order += in_order("(a, b, c)", relation) == Verdict::yes ? 1 : 0;
      continue;
    }
    ++confirmed;
    for (const std::string& context : contexts)
      EXPECT_EQ(in_order(context, relation), Verdict::yes) << program.text() << context;
  }
  EXPECT_GT(confirmed, seeds(10));
  EXPECT_GT(refuted_out_of_order, 0U);
}

TEST(Observers, HiddenPortsRuleOutTheObserversThatFollowOnePath) {
  const Sandbox sandbox;
  write("p.app", "t(n, z) = if n == 0 then z else let x = t(n - 1, z) in (x, x); law it : 1 ~ 2; 1");
  EXPECT_EQ(ccs_command("equiv p.app 't(9, 1)' 't(9, bottom)' --hide rho").status, 1);
  EXPECT_EQ(ccs_command("verify p.app --hide rho").status, 2);
  EXPECT_EQ(ccs_command("run p.app --hide rho").status, 2);
}

TEST(Observers, ConstructorsKeepTheirNamesWhateverTheTranslationCallsItsOwn) {
  for (const std::string name : {"Run", "Main", "Done", "CELL", "Left", "Function"}) {
    const Program program = Program::parse(fmt::format(
        "data T = {0} | {0}_2 | Right(a, b); (gamb({0}, fail), gamb(fail, {0}_2), Right(1, 2))", name));
    EXPECT_EQ(prover::run_translation(program.translate(), {}).results, program.run_machine().results)
        << name;
    EXPECT_EQ(compare(program, name, name + "_2").verdict, Verdict::no) << name;
    EXPECT_EQ(compare(program, name, fmt::format("seq(gamb(1, fail), {})", name)).verdict, Verdict::yes)
        << name;
  }
}

TEST(Observers, OnlyABehaviourInALabelCastsDoubtOnAYes) {
  EXPECT_EQ(compare(Program::parse(R"(a = "job Done now";)"), "a", "seq(1, a)").verdict, Verdict::yes);
  const Agent data = agent("data Say; Main = 'out(Say).0;");
  const Agent behaviour = agent("Say = a.0; Main = 'out(Say).0;");
  EXPECT_EQ(equivalent(data, behaviour).verdict, Verdict::unknown);
  EXPECT_EQ(equivalent(behaviour, data).verdict, Verdict::unknown);
}

TEST(Observers, ADifferenceIsFoundBesideARunThatNeverEnds) {
  const Comparison comparison = compare(Program::parse("loop(n) = loop(n + 1);"), "1 ? loop(0)", "2");
  EXPECT_EQ(comparison.formula, "<<'rho(1)>>tt");
  EXPECT_EQ(verdict("T(n) = tau.T(n + 1);", "c.0 | (tau.T(0) | tau.0) \\ {x}", "0", Relation::weak),
            Verdict::no);
}

}  // namespace
}  // namespace ccs::test
