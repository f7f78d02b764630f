#include <map>

#include "ccs/walk.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

TEST(Expansion, InterleavesAndSynchronises) {
  EXPECT_EQ(agent("A = a.b.0 | 'a.0;").expand(), "a.(b.0 | 'a.0) + 'a.a.b.0 + tau.b.0");
}

TEST(Expansion, DerivesTheRegisterOfTheReport) {
  const Agent system = agent(
      "Loc = put(u).Reg(u); Reg(u) = put(w).Reg(w) + 'get(u).Reg(u); Expr = 'put(6).'put(5).get(w).'o(w).0;"
      "Main = (Expr | Loc) \\ {put, get};");
  EXPECT_EQ(system.expand(), "tau.('put(5).get(w).'o(w).0 | Reg(6)) \\ {put, get}");
  EXPECT_EQ(system.expand(9), "tau.tau.tau.'o(5).0");
}

TEST(Expansion, RelabellingIsNotSubstitution) {
  EXPECT_EQ(agent("A = (a.0 | 'b.0)[b/a];").expand(2), "b.'b.0 + 'b.b.0");
  EXPECT_EQ(agent("A = (a.0 | 'b.0){b/a};").expand(2), "b.'b.0 + 'b.b.0 + tau.0");
}

TEST(Expansion, AnInputStaysSymbolic) {
  EXPECT_EQ(agent("A = in(x : 0..1 + 1).'out(x).A;").expand(3), "in(x : 0..2).'out(x).A");
}

TEST(Expansion, SendingAPrivatePortWidensItsScope) {
  EXPECT_EQ(
      agent("A = (('link(k).k.0) \\ {k} | link(p).'p.0 | 'k.0) \\ {link};").expand(),
      "'k.(('link(k).k.0) \\ {k} | link(p).'p.0) \\ {link} + tau.((k.0){k'1/k} | 'k'1.0 | 'k.0) \\ {k'1}");
}

TEST(Expansion, ArithmeticRoundsDownAndIsChecked) {
  EXPECT_EQ(agent("A = 'a(-7 / 2, -7 % 2, 7 / -2, 7 % -2, -9223372036854775808 % -1, defined(1 / 0), why(1 + "
                  "true)).0;")
                .expand(),
            "'a(-4, 1, -4, -1, 0, false, \"wrong type: expected an integer\").0");
  for (const auto& [value, message] :
       std::vector<std::pair<std::string, std::string>>{{"1 / 0", "1:10: error: division by zero"},
                                                        {"9223372036854775807 + 1", "overflow"},
                                                        {"-9223372036854775808 / -1", "overflow"},
                                                        {"head([1]) and true", "expected a boolean"},
                                                        {"abort(\"mine\")", "error: mine"}}) {
    const Agent faulty = agent("A = 'a(" + value + ").0;");
    EXPECT_THAT(error_of([&] { return faulty.expand(); }), HasSubstr(message));
    EXPECT_THAT(error_of([&] { explore(faulty); }), HasSubstr(message));
  }
}

/// Each state this near the start, with its transitions. That part is finite even where the system is not.
Lts first_levels(const Agent& system, unsigned levels) {
  Chart chart(system, {.reduce = false});
  std::map<std::pair<unsigned, StateId>, StateId> numbers{{{0, 0}, 0}};
  std::vector<Edge> edges;
  for (const auto& [visit, number] : numbers) {
    if (visit.first == levels) break;
    for (const Chart::Move& move : chart.moves(visit.second)) {
      const auto target =
          numbers.try_emplace({visit.first + 1, move.target}, static_cast<StateId>(numbers.size()));
      edges.push_back({number, move.label, target.first->second});
    }
  }
  return make_lts(static_cast<StateId>(numbers.size()), edges);
}

TEST(Expansion, ReadsBackAsTheSameAgent) {
  unsigned finite = 0;
  for (unsigned seed = 0; seed < seeds(400); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, seed % 4 == 0 ? Shape::network : Shape::mobile);
    const std::string sum = agent(model).expand(1 + seed % 2);
    const bool is_small =
        explore(agent(model), {}, {.limits = {.max_states = 100}, .threads = 1}).limit == Limit::none;
    const Verdict same =
        is_small
            ? verdict(model, "Main", sum, Relation::strong, {.limits = {.max_states = 20'000}, .threads = 1})
            : equivalent(first_levels(agent(model), 3), first_levels(agent(model, sum), 3), Relation::strong)
                  .verdict;
    ASSERT_EQ(same, Verdict::yes) << model << sum;
    finite += is_small ? 1 : 0;
  }
  EXPECT_GT(finite, seeds(150));
}

}  // namespace
}  // namespace ccs::test
