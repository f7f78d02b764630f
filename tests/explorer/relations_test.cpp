#include <fmt/format.h>

#include <map>

#include "ccs/check.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/refinement/minimise.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/witness/witness.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using explorer::all_relations;
using enum Relation;

Verdict as_verdict(bool holds) { return holds ? Verdict::yes : Verdict::no; }

std::pair<Lts, Lts> random_pair(unsigned seed) {
  Random random(seed);
  const Lts base = random_lts(random, 6);
  const Lts left = random.one_in(3) ? mutated(random, base) : base;
  return {left, mutated(random, base)};
}

void expect_separating(const Comparison& comparison, const Target& left, const Target& right) {
  ASSERT_NE(comparison.formula, "") << comparison.reason;
  EXPECT_NE(comparison.reason, "");
  EXPECT_EQ(check_formula(left, comparison.formula).verdict, Verdict::yes) << comparison.formula;
  EXPECT_EQ(check_formula(right, comparison.formula).verdict, Verdict::no) << comparison.formula;
}

class EachRelation : public ::testing::TestWithParam<Relation> {};

TEST_P(EachRelation, AgreesWithItsDefinitionAndExplainsEveryNo) {
  const Relation relation = GetParam();
  std::map<Verdict, unsigned> tally;
  for (unsigned seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    const auto [left, right] = random_pair(seed);
    SCOPED_TRACE(text_of(left) + text_of(right));
    const Comparison comparison = equivalent(left, right, relation);
    ASSERT_EQ(comparison.verdict, as_verdict(reference::equivalent(left, right, relation)));
    ++tally[comparison.verdict];
    if (comparison.verdict == Verdict::no) expect_separating(comparison, left, right);
    Random random(seed);
    EXPECT_EQ(equivalent(renumbered(random, right), left, relation).verdict, comparison.verdict);
    if (explorer::is_bisimilarity(relation)) continue;
    const Comparison refinement = refines(right, left, relation);
    ASSERT_EQ(refinement.verdict, as_verdict(reference::refines(right, left, relation)));
    if (refinement.verdict == Verdict::no) expect_separating(refinement, right, left);
    if (refinement.trace) {
      EXPECT_EQ(refinement.trace->size(), reference::shortest_violation(right, left, relation));
    }
  }
  EXPECT_GT(tally[Verdict::yes], seeds(60));
  EXPECT_GT(tally[Verdict::no], seeds(30));
}

TEST_P(EachRelation, APartOfTheSystemsNeverGivesAWrongVerdict) {
  unsigned refuted = 0;
  for (unsigned seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    const auto [left, right] = random_pair(seed);
    Lts::Parts parts{right.labels()};
    for (StateId state = 0; state + 1 < right.state_count(); ++state) {
      parts.transitions.insert(parts.transitions.end(), right.successors(state).begin(),
                               right.successors(state).end());
      parts.offsets.push_back(parts.transitions.size());
    }
    parts.unexplored = 1;
    const Comparison comparison = equivalent(left, Lts(parts), GetParam());
    ASSERT_NE(comparison.verdict, Verdict::yes);
    if (comparison.verdict == Verdict::unknown) continue;
    ++refuted;
    EXPECT_FALSE(reference::equivalent(left, right, GetParam())) << text_of(left) << text_of(right);
    expect_separating(comparison, left, right);
  }
  EXPECT_GT(refuted, seeds(5));
}

TEST_P(EachRelation, SurvivesNoReduceAndAnyThreadCount) {
  unsigned decided = 0;
  for (unsigned seed = 0; seed < seeds(100) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, seed % 2 == 0 ? Shape::network : Shape::mobile);
    const std::string other = random.pick(
        {"tau.Main", "Main + tau.Main", "Main[tau/c]", "Main \\ {b}", "Main + Main", "Main | tau.0"});
    if (explore(agent(model), {}, {.limits = {.max_states = 80}}).limit != Limit::none) continue;
    const Verdict plain = verdict(model, "Main", other, GetParam(), {.threads = 1, .reduce = false});
    const Comparison reduced =
        equivalent(agent(model), agent(model, other), GetParam(), {.threads = 1 + seed % 3});
    EXPECT_EQ(reduced.verdict, plain) << model << other;
    if (plain == Verdict::no) expect_separating(reduced, agent(model), agent(model, other));
    ++decided;
  }
  EXPECT_GT(decided, seeds(40));
}

TEST_P(EachRelation, FindsADifferenceNearTheStartOfAnInfiniteSystem) {
  const std::string model =
      "Counter(n) = up.Counter(n + 1) + (if n > 0 then down.Counter(n - 1) else 0);"
      "Leaky(n) = up.Leaky(n + 1) + (if n > 0 and n != 3 then down.Leaky(n - 1) else 0);";
  const Comparison comparison = equivalent(agent(model, "Counter(0)"), agent(model, "Leaky(0)"), GetParam());
  EXPECT_EQ(comparison.verdict, Verdict::no);
  expect_separating(comparison, agent(model, "Counter(0)"), agent(model, "Leaky(0)"));
}

INSTANTIATE_TEST_SUITE_P(Relations, EachRelation, ::testing::ValuesIn(all_relations));

TEST(Relations, FinerImpliesCoarserAndTheSpectrumAgrees) {
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    const auto [left, right] = random_pair(seed);
    std::map<Relation, bool> holds;
    for (const Relation relation : all_relations)
      holds[relation] = reference::equivalent(left, right, relation);
    for (const auto& [relation, found] :
         spectrum(left, right, all_relations[seed % all_relations.size()]).verdicts) {
      EXPECT_EQ(found, as_verdict(holds[relation])) << to_string(relation) << text_of(left) << text_of(right);
      for (const Relation coarser : all_relations)
        EXPECT_TRUE(!explorer::implies(relation, coarser) || !holds[relation] || holds[coarser]);
    }
  }
}

TEST(Relations, TheWorkbenchsOwnPreordersAgreeWithTheirDefinitions) {
  using enum explorer::WorkbenchOrder;
  for (const explorer::WorkbenchOrder order : {strong_prebisimulation, contraction}) {
    unsigned strictly_below = 0;
    for (unsigned seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
      const auto [left, right] = random_pair(seed);
      SCOPED_TRACE(text_of(left) + text_of(right));
      const Comparison comparison = explorer::is_below(left, right, order, "b", {});
      ASSERT_EQ(comparison.verdict, as_verdict(reference::is_below(left, right, order, "b")));
      if (comparison.verdict == Verdict::no) expect_separating(comparison, left, right);
      if (comparison.verdict == Verdict::yes && !reference::is_below(right, left, order, "b"))
        ++strictly_below;
    }
    EXPECT_GT(strictly_below, seeds(10));
  }
}

TEST(Relations, TheDivergenceSensitiveWeakQuotientIsLeastAndItsWitnessIsChecked) {
  unsigned rejected = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    const auto [left, right] = random_pair(seed);
    SCOPED_TRACE(text_of(left) + text_of(right));
    const Lts least = lts_of(left, {.minimize = div_weak});
    EXPECT_EQ(least.state_count(), reference::class_count(left, div_weak));
    EXPECT_TRUE(reference::equivalent(least, left, div_weak));
    const explorer::Pair both = explorer::side_by_side(left, right);
    for (const Relation classes : {div_weak, weak}) {
      const explorer::Witness witness = explorer::make_witness(
          div_weak, left, right, explorer::minimise(both.lts, classes, {}).partition.block_of);
      const bool is_accepted = explorer::find_flaw(witness, {}).empty();
      const bool holds = reference::equivalent(left, right, div_weak);
      EXPECT_TRUE(classes == div_weak ? is_accepted == holds : !is_accepted || holds);
      if (!holds && reference::equivalent(left, right, weak)) ++rejected;
    }
  }
  EXPECT_GT(rejected, seeds(10));
}

TEST(Relations, TheSummarySpeaksOfRefusalWhereNothingIsStuck) {
  EXPECT_THAT(spectrum(agent("A = a.(b.A + c.A);"), agent("A = a.b.A + a.c.A;")).summary,
              HasSubstr("one can refuse an action"));
}

TEST(Relations, FormulasHaveTheLeastDepth) {
  for (unsigned seed = 0; seed < seeds(600) && !HasFailure(); ++seed) {
    const auto [left, right] = random_pair(seed);
    for (const Relation relation : {strong, weak, sim, weak_sim}) {
      const Comparison comparison = equivalent(left, right, relation);
      if (comparison.verdict == Verdict::yes || comparison.formula.find('=') != std::string::npos) continue;
      const explorer::Formula formula = explorer::parse_formula(comparison.formula);
      EXPECT_EQ(formula.parts[formula.root].depth, reference::rounds_to_separate(left, right, relation))
          << comparison.formula << text_of(left) << text_of(right);
    }
  }
}

TEST(Relations, ADeepFormulaIsWrittenAsAPowerOrWithNamedParts) {
  const std::string model =
      "Count(n) = if n < 20000 then up.Count(n + 1) else 0; Forever = up.Forever; Tick(n) = if n < 900 then "
      "a.b.Tick(n + 1) else 0; Tock = a.b.Tock;"
      "Comb(n, end) = if n == 0 then (if end then b.0 else 0) else (a.Comb(n - 1, end) + a.c.0 + a.Bare(n - "
      "1) + d.0);"
      "Bare(n) = if n == 0 then (b.0 + c.0) else (a.Comb(n - 1, true) + a.c.0 + a.Bare(n - 1));";
  EXPECT_EQ(equivalent(agent(model, "Forever"), agent(model, "Count(0)")).formula, "<<up>>^20001 tt");
  EXPECT_EQ(equivalent(agent(model, "Tock"), agent(model, "Tick(0)"), strong).formula, "{<a><b>}^900 <a>tt");
  const Comparison nested =
      equivalent(agent(model, "Comb(3000, true)"), agent(model, "Comb(3000, false)"), strong);
  EXPECT_THAT(nested.formula, StartsWith("P1 min= "));
  expect_separating(nested, agent(model, "Comb(3000, true)"), agent(model, "Comb(3000, false)"));
}

TEST(Relations, ReasonsArePlainSentences) {
  const auto reason = [](const std::string& left, const std::string& right, Relation relation) {
    const std::string model = "Spin = tau.Spin;";
    return equivalent(agent(model, left), agent(model, right), relation).reason;
  };
  EXPECT_EQ(reason("'rho(0).0", "'rho(0).0 + 'rho(1).0", weak),
            "the right side can answer 1; the left cannot");
  EXPECT_EQ(reason("a.(b.0 + c.0)", "a.b.0 + a.c.0", sim),
            "the left side can do a and reach a state where it can do c and can do b; the right cannot");
  EXPECT_EQ(reason("a.0 + tau.0", "a.0", weak),
            "the left side can silently reach a state where it cannot do a; the right cannot");
  EXPECT_EQ(reason("a.a.(b.0 + tau.0)", "a.a.b.0", failures),
            "the left side can do a twice and then come to rest refusing b; the right cannot");
  EXPECT_EQ(
      reason("a.0", "a.Spin", div_branching),
      "the left side can do a and reach a state where it cannot run silently for ever; the right cannot");
}

TEST(Relations, ReadinessAndDivergenceHaveReasonsOfTheirOwn) {
  const auto term = [](const std::string& text) { return agent("Spin = tau.Spin;", text); };
  EXPECT_EQ(refines(term("a.b.0"), term("a.(b.0 + c.0)"), ready_sim).formula, "<a>[c]ff");
  EXPECT_EQ(equivalent(term("a.Spin"), term("a.0"), div_weak).reason,
            "the left side can do a and reach a state where it can run silently for ever; the right cannot");
  EXPECT_EQ(refines(term("a.b.0"), term("a.Spin"), div_pre).verdict, Verdict::yes);
  EXPECT_EQ(refines(term("Spin"), term("0"), div_pre).reason,
            "the implementation can run silently for ever; the specification cannot");
}

TEST(Relations, ABehaviourInALabelProvesNothingAcrossTwoModels) {
  const std::string sender = "Main = 'send(Job).0; Job = ";
  EXPECT_EQ(equivalent(agent(sender + "a.0;"), agent(sender + "b.0;")).verdict, Verdict::unknown);
  EXPECT_EQ(equivalent(agent(sender + "a.0;"), agent(sender + "a.0;")).verdict, Verdict::yes);
}

TEST(Relations, ABisimilarityIsNoPreorder) {
  EXPECT_THAT(error_of([] { refines(agent("A = 0;"), agent("A = 0;"), weak); }), HasSubstr("no preorder"));
  EXPECT_THAT(error_of([] { parse_relation("failurs"); }), HasSubstr("did you mean `failures`?"));
  EXPECT_EQ(parse_relation("must"), failures_div);
}

}  // namespace
}  // namespace ccs::test
