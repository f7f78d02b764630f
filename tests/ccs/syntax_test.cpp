#include <fmt/format.h>

#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

std::string printed(const std::string& model) { return Model::parse(model).text(); }
std::string refusal(const std::string& model, const std::string& expression = "") {
  return error_of([&] { agent(model, expression); });
}

TEST(Syntax, PrintsEachFormWithOnlyTheBracketsItNeeds) {
  for (const std::string line :
       {"A = a.0 | b.0 + c.0;", "A = a.(b.0 + c.0) | (d.0 | e.0);", "A = a.A \\ {a};",
        "A = (a.A)[b/a, tau/c] \\ {b}{c/b};",
        "A(n) = in(x : 0..n + 1, y : bool).'out(2 * (x - -1), -(x), not(y) or y).A(n);",
        "A(n) = if n > 0 then a.0 else if n is int then 0 else A(1);",
        "A(s) = if s is h : t then 'a([h, 1], h : t, (h, \"q\\\"\")).0 else 0;",
        "A(p) = if p is (x, y) then x else tau@\"why\".'a(A(1)).0;", "Spec-0' = a-b?.Spec-0';"}) {
    EXPECT_EQ(printed(line), line + "\n");
  }
}

TEST(Syntax, TakesCommentsSetsAndOptionalWords) {
  EXPECT_EQ(printed("* about A\nagent A = (a.NIL) \\ L \\ b; * aside\nset L = {a}"),
            "set L = {a};\n\n* about A\nA = (a.0) \\ L \\ {b};\n");
}

TEST(Syntax, StarMultipliesOnlyInsideValues) { EXPECT_EQ(agent("A = 'a(2 * 3).0 * 4").expand(), "'a(6).0"); }

TEST(Syntax, PrintedModelsReadBack) {
  for (unsigned seed = 0; seed < seeds(300); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, Shape::mobile);
    const std::string once = printed(model);
    ASSERT_EQ(printed(once), once) << model;
    const Options bounded{.limits = {.max_states = 50}, .threads = 1};
    ASSERT_NE(equivalent(agent(model), agent(once), Relation::strong, bounded).verdict, Verdict::no) << model;
  }
}

TEST(Syntax, AnErrorHasItsPlaceItsLineAndACaret) {
  EXPECT_EQ(refusal("A = a.A;\nB = a.(b.0 + ;"),
            "m.ccs:2:14: error: expected an agent expression, found `;`\n  B = a.(b.0 + ;\n               ^");
}

TEST(Syntax, ColumnsCountCharacters) { EXPECT_THAT(refusal("A = 'a(\"λλ\").B;"), StartsWith("m.ccs:1:14:")); }

TEST(Syntax, MistakesAreNamed) {
  for (const auto& [model, message] : std::vector<std::pair<std::string, std::string>>{
           {"Sender = a.Sendr;", "1:12: error: unknown agent `Sendr`; did you mean `Sender`?"},
           {"A = a.A(1);", "`A` takes 0 arguments, but is given 1"},
           {"A = 'a(y).0;", "1:8: error: `y` is neither a variable nor a port"},
           {"A = a.b;", "an action needs a continuation: `b.0`"},
           {"A = 0;\nA = 0;", "2:1: error: `A` is defined twice"},
           {"A = 0 \\ L;", "unknown set `L`"},
           {"A = 0[b/a, c/a];", "renamed twice"},
           {"A = 'tau.0;", "not a port"},
           {"A = a(x, x).0;", "bound twice"},
           {"A = 'a(9223372036854775808).0;", "does not fit"},
           {"A = 'a(\"x).0;", "no closing quote"},
           {"A(x) = if x is Leaf then 0;", "unknown constructor `Leaf`"},
           {"A = a.", "but the text ends"},
           {"A = 0; B = 0;", "The agents are A, B"},
           {"", "defines no agent"}}) {
    EXPECT_THAT(refusal(model), HasSubstr(message)) << model;
  }
}

TEST(Syntax, AnArgumentIsAPortIfItsParameterIsUsedAsOne) {
  EXPECT_EQ(agent("Say(p) = 'p.0; Via(q) = Say(q);", "Via(fresh)").expand(), "'fresh.0");
}

TEST(Syntax, UnguardedRecursionIsRefusedWhereItIsReachable) {
  const std::string model = "A = B + a.0;\nB = A | b.0;\nC = c.C;\nLoop(n) = if n > 0 then Loop(n) else 0;";
  EXPECT_THAT(refusal(model, "A"),
              HasSubstr("2:5: error: unguarded recursion: `A` calls itself, through `B`"));
  EXPECT_EQ(agent(model, "C").expand(), "c.C");
  EXPECT_THAT(error_of([&] { explore(agent(model, "Loop(1)")); }), HasSubstr("unguarded recursion"));
  EXPECT_THAT(error_of([&] { return agent(model, "Loop(1)").expand(); }), HasSubstr("unguarded recursion"));
}

TEST(Syntax, RecursionThroughATestMayBuildANetwork) {
  EXPECT_EQ(explore(agent("Row(n) = if n == 0 then 0 else (a.0 | Row(n - 1));", "Row(4)")).states, 16U);
}

TEST(Syntax, GeneratedModelsMayBeLong) {
  constexpr std::size_t length = 100'000;
  std::string definitions = "Main = A0;";
  for (std::size_t index = 0; index < length; ++index)
    definitions += fmt::format("A{} = a.A{};", index, (index + 1) % length);
  EXPECT_EQ(explore(agent(definitions)).states, length);
  const std::string prefixes = "A = " + repeated("a.", length) + "0;";
  EXPECT_EQ(explore(agent(printed(prefixes))).states, length + 1);
  EXPECT_EQ(explore(agent("A = " + repeated("a.0 + ", length) + "b.0;")).transitions, 2U);
}

TEST(Syntax, DeepNestingIsRefusedWithoutOverflowingTheStack) {
  for (const std::string& model :
       {"A = " + repeated("(", 100'000), "A = 'a(" + repeated("1 + ", 100'000) + "1).0;",
        "A = 0" + repeated("[b/a]", 100'000), "A = " + repeated("if true then ", 100'000),
        "A = 'a(" + repeated("-(", 100'000)}) {
    EXPECT_THAT(refusal(model), HasSubstr("levels deep"));
  }
  EXPECT_EQ(explore(agent(printed("A = " + repeated("a.(b.0 + ", 2400) + "0" + repeated(")", 2400)))).states,
            2402U);
}

}  // namespace
}  // namespace ccs::test
