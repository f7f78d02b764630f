#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::test {
namespace {

void expect_rewrite(const std::string& rule, const std::string& before, const std::string& after,
                    std::size_t count) {
  const Program::Rewritten result = Program::parse(before).rewrite(rule);
  EXPECT_EQ(result.program.text(), after + "\n") << rule;
  EXPECT_EQ(result.rewrites, count) << rule << ": " << before;
}

TEST(Rewrites, EachRuleDoesWhatItSays) {
  expect_rewrite("split", "let x = 0 ? 1, s = x : s in x + first(s)",
                 "let s = (0 ? 1) : s in (0 ? 1) + first(s)", 1);
  expect_rewrite("fold", "f(x) = (x + 1) * (x + 1); (0 ? 1) + (0 ? 1)",
                 "f(x) = let v = x + 1 in v * v;\nlet v = 0 ? 1 in v + v", 2);
  expect_rewrite("inline", "d = λx. x + x; g(0) = 1; d(g(0)) + (λ_. 1)(2)",
                 "d = λx. x + x;\ng(0) = 1;\n(let x = g(0) in x + x) + 1", 2);
  expect_rewrite("dead-let", "let a = b, b = 1, c = d, d = c in a", "let a = b, b = 1 in a", 2);
  expect_rewrite("float", "g(k) = λx. x + k * 2; 0", "g(k) = let v = k * 2 in λx. x + v;\n0", 1);
  expect_rewrite("strict", "f(a, b, c) = a; λy. f(1, y, y + 1)",
                 "f(a, b, c) = a;\nλy. let x = y + 1 in seq(y, x, f(1, y, x))", 1);
  expect_rewrite("pull-tab", "f(a, b) = a; f(1, 2 ? 3)", "f(a, b) = a;\nf(1, 2) ? f(1, 3)", 1);
  expect_rewrite("remove-loops", "f(k) = let s = k : s in s; 0",
                 "f(k) = let s = s1(k) in s;\ns1(k) = k : s1(k);\n0", 1);
}

TEST(Rewrites, NothingIsCaptured) {
  expect_rewrite("split", "λy. let x = y + 1 in λy. x * y", "λy. λy1. (y + 1) * y1", 1);
  expect_rewrite("inline", "k = 1; f(x) = x + k; λk x. f(x)",
                 "k = 1;\nf(x) = x + k;\nλk1 x. let x1 = x in x1 + k", 1);
  expect_rewrite("fold", "(let x = 1 in x + 1, let x = 2 in x + 1)",
                 "(let x = 1 in x + 1, let x = 2 in x + 1)", 0);
  expect_rewrite("strict", "f(a) = a; λseq. f(seq)", "f(a) = a;\nλseq1. seq(seq1, f(seq1))", 1);
}

TEST(Rewrites, SoundRulesShowPcondNoNewSharing) {
  for (const std::string rule : {"inline", "dead-let"}) {
    for (const std::string arms :
         {"pcond(fail, x, id(x))", "pcond(fail, x, let d = 0 in x)", "pcond(fail, x, let a = x, d = 0 in a)",
          "pcond(fail, x, (λ_. x)(0))", "same(x, let a = x in a)", "same(x, x)"}) {
      const Program before =
          Program::parse("id(a) = a; same(a, b) = pcond(fail, a, b); let x = [1] in " + arms);
      EXPECT_EQ(before.rewrite(rule).program.run_machine({}).results, before.run_machine({}).results)
          << rule << ": " << arms;
    }
  }
}

TEST(Rewrites, AnExplosionIsRefused) {
  std::string doubling = "let x0 = 1";
  for (int index = 1; index < 40; ++index)
    doubling += ", x" + std::to_string(index) + " = x" + std::to_string(index - 1) + " + x" +
                std::to_string(index - 1);
  EXPECT_THAT(error_of([&] { return Program::parse(doubling + " in x39").rewrite("split"); }),
              HasSubstr("too large"));
}

/// Returns how many of the programs that the rule changed were proved to keep their meaning.
unsigned count_kept(std::string_view rule, Language language,
                    const std::function<bool(const Program&)>& qualifies) {
  unsigned kept = 0;
  for (unsigned seed = 0; seed < std::max(600U, seeds(600)) && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const Program before = Program::parse(random_program(random, language, 3));
    const Program after = before.rewrite(rule).program;
    if (after.text() == before.text() || !qualifies(before)) continue;
    const Verdict verdict = prover::compare_closed(translate::lowered(before), translate::lowered(after),
                                                   {Relation::weak}, {.limits = {500}, .threads = 1})
                                .comparison.verdict;
    EXPECT_NE(verdict, Verdict::no) << rule << '\n' << before.text() << after.text();
    kept += verdict == Verdict::yes ? 1 : 0;
  }
  return kept;
}

TEST(Rewrites, RulesListedAsAlwaysSoundAre) {
  unsigned rules = 0;
  for (const RuleInfo& rule : rewrite_rules()) {
    if (rule.sound_when != "always") continue;
    EXPECT_GT(count_kept(rule.name, Language::whole, [](const Program&) { return true; }), seeds(50))
        << rule.name;
    ++rules;
  }
  EXPECT_EQ(rules, 2U);
}

TEST(Rewrites, SharingDoesNotMatterWithoutChoicesAndReferences) {
  for (const char* const rule : {"split", "fold", "float", "remove-loops"}) {
    EXPECT_GT(
        count_kept(rule, Language::sequential,
                   [](const Program& program) { return is_deterministic(translate::lowered(program)); }),
        0U)
        << rule;
  }
}

}  // namespace
}  // namespace ccs::test
