// The expansion theorem and its interpreter are the oracle for the compiled code and the engines.
#include <fmt/format.h>

#include "ccs/explore.hpp"
#include "ccs/semantics/port_uses.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/search/search.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

Options few_states() { return {.limits = {.max_states = 400}, .threads = 1}; }

std::string data_model(unsigned seed) {
  Random random(seed);
  return random_data_model(random, seed % 2 == 0 ? Shape::network : Shape::mobile);
}

Lts mobile_lts(const Agent& system, explorer::Keep keep) {
  const Options options = few_states();
  const auto engine = make_mobile_system(std::make_shared<explorer::Code>(system.tree()), {keep}, options);
  const auto search = make_parallel_search(*engine, explorer::Edges::kept, options);
  search->advance(Limits::unlimited);
  return search->take_lts();
}

/// Whether they were complete, and so were compared in full.
bool agree(const Lts& left, const Lts& right, Relation relation, const std::string& model) {
  const Comparison comparison = equivalent(left, right, relation);
  EXPECT_EQ(comparison.verdict, left.is_complete() && right.is_complete() ? Verdict::yes : Verdict::unknown)
      << model << comparison.formula;
  return comparison.verdict == Verdict::yes;
}

TEST(Data, CompiledExpressionsHaveTheInterpretersValuesAndFaults) {
  unsigned defined = 0;
  for (unsigned seed = 0; seed < seeds(3000) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = fmt::format(
        "{0}P = a.c.0;\nShow(i) = 'v(why({1}), if defined({1}) then {1} else 0).0;\nMain = Show({2});",
        random_declarations, random_expression(random, 4), seed % 3);
    const Agent system = agent(model);
    const std::string label = lts_of(system, {}, few_states()).labels().back();
    EXPECT_EQ(label, reference::transition_system(system, 10).labels().back()) << model;
    const std::string printed = Model::parse(model).text();
    EXPECT_EQ(agent(printed).expand(), system.expand()) << model << printed;
    defined += label.starts_with("'v(\"\"") ? 1 : 0;
  }
  EXPECT_GT(defined, seeds(1500));
  EXPECT_LT(defined, seeds(2800));
}

TEST(Data, TheEnginesFollowTheExpansionTheorem) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    const std::string model = data_model(seed);
    const Agent system = agent(model);
    const Lts expected = reference::transition_system(system, 100);
    agree(lts_of(system, {}, few_states()), expected, Relation::strong, model);
    complete += agree(mobile_lts(system, explorer::Keep::everything), expected, Relation::strong, model) &&
                expected.state_count() > 3;
    const auto uses = semantics::find_port_uses(*system.tree());
    for (const Action& action : expected.actions())
      EXPECT_TRUE(!uses || semantics::may_show(*system.tree(), *uses, action)) << model << to_string(action);
  }
  EXPECT_GT(complete, seeds(120));
}

TEST(Data, ReductionKeepsBranchingAndDivergence) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    const std::string model = data_model(seed);
    const Lts full = lts_of(agent(model), {}, few_states());
    if (!full.is_complete()) continue;
    agree(lts_of(agent(model), {.reduce = true}, few_states()), full, Relation::div_branching, model);
    complete +=
        agree(mobile_lts(agent(model), explorer::Keep::div_branching), full, Relation::div_branching, model);
  }
  EXPECT_GT(complete, seeds(200));
}

TEST(Data, PrintedModelsAndExpansionsReadBack) {
  unsigned complete = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    const std::string model = data_model(seed);
    const std::string printed = Model::parse(model).text();
    EXPECT_EQ(Model::parse(printed).text(), printed) << model;
    const Lts full = lts_of(agent(model), {}, few_states());
    if (!full.is_complete()) continue;
    agree(lts_of(agent(printed), {}, few_states()), full, Relation::strong, model + printed);
    const std::string sum = agent(model).expand(1 + seed / 2 % 2);
    complete += agree(lts_of(agent(model, sum), {}, few_states()), full, Relation::strong, model + sum);
  }
  EXPECT_GT(complete, seeds(180));
}

TEST(Data, APortThatMayBeSentCannotBeRestrictedByOneIndex) {
  for (const std::string sender :
       {"'s(a[0]).0", "Send(a[0])", "let p = a[0] in 's([p]).0", "'s(port(0)).0"}) {
    const std::string model =
        "fun port(i) = a[i]; Send(p) = 's(p).0; Main = ((" + sender + ") \\ {a[0]} | s(x).x.0) \\ {s};";
    EXPECT_THAT(error_of([&] { agent(model); }), HasSubstr("restricts one index of `a`")) << sender;
  }
  EXPECT_EQ(
      explore(agent("A(p) = 'p(1).0; B(p) = p(x).'out(x).0; Main = (A(a[0]) | B(a[0])) \\ {a[0]};")).states,
      3U);
}

}  // namespace
}  // namespace ccs::test
