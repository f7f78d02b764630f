// The modelling language, by example. tests/explorer/data_test.cpp compares the engines on random models.
#include <fmt/format.h>

#include "ccs/explore.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

/// What the engine sends, which must also be what the expansion theorem does.
std::string value_of(const std::string& expression, const std::string& declarations = "") {
  const Agent sender = agent(declarations + "\nMain = 'v(" + expression + ").0;");
  const std::string label = lts_of(sender).labels().back();
  EXPECT_EQ(sender.expand(), label + ".0");
  return label.substr(3, label.size() - 4);
}

void expect_same(const std::string& model, const Pairs& pairs) {
  for (const auto& [left, right] : pairs) {
    EXPECT_EQ(verdict(model, left, right, Relation::strong), Verdict::yes) << left;
    const std::string named = model + "Left = " + left;
    EXPECT_EQ(verdict(named, agent(named, "Left").expand(), right, Relation::strong), Verdict::yes) << left;
  }
}

std::string failure_of(const std::string& model) {
  return error_of([&] { explore(agent(model)); });
}

TEST(Modelling, PrintsEachFormAsItIsRead) {
  for (const std::string text :
       {"data T = A | B(x : bool, y : (0..1, T), z);\nconst N = 2 * 3;\ntype Id = 0..N - 1;",
        "fun f([], _) = 0;\nfun f(x : xs, (1, \"s\")) when x > 0 = let (a, b) = (x, 1) in a + b;",
        "A = sum i : 0..1, (j, _) : (bool, [1]) when i > 0 . par k : {1, 2} . 'a[i, j][k](i).0 + b.0;",
        "A(s) = a(x : s, [y, _], (h : t), true) when x in 0..y . let z = (x in s) in A(s[0 := z] ++ s);",
        "A(s) = case s of { [] -> a.0 + b.0; x : _ when x > 0 -> 0; _ -> A(s[1]) };",
        "A = (a.0) / {a, c[0]}[c[1]/a] \\ {c[2]};",
        "A = 'a([x for x : 0..1 when (forall y : bool . y) or true], 1 + (if true then 1 else 2)).0;"}) {
    EXPECT_EQ(Model::parse(text).text(), text + "\n");
  }
}

TEST(Modelling, ListsAndSets) {
  for (const auto& [expression, value] :
       Pairs{{"[5, 6, 7][1], [5, 6, 7][0 := 1][2 := 3], [1] ++ 2 : [3], len([]), head([4]), tail([4])",
              "6, [1, 6, 3], [1, 2, 3], 0, 4, []"},
             {"take(2, [1, 2, 3]), take(9, [1]), drop(-1, [1]), drop(9, [1]), repeat(2, true), repeat(-1, 0)",
              "[1, 2], [1], [1], [], [true, true], []"},
             {"{2, 1, 2}, union({1}, {0}), inter({1, 2}, {2, 3}), diff({1, 2}, {2}), 1 in {}, 2 in 1..2",
              "{1, 2}, {0, 1}, {2}, {1}, false, true"},
             {R"({[1], "s", true, {}, 7, [], (0, 0)})", R"({7, true, "s", (0, 0), [], [1], {}})"},
             {"min(3, 1, 2), max({4, 9}), abs(-7)", "1, 9, 7"},
             {"[(i, j) for i : 0..2, j : i..1], {i % 2 for i : 0..9}", "[(0, 0), (0, 1), (1, 1)], {0, 1}"},
             {"forall x : [] . false, exists x : 0..3 when x > 1 . x == 1", "true, false"}}) {
    EXPECT_EQ(value_of(expression), value);
  }
}

TEST(Modelling, ATypeIsListedAsDeclaredAndIsASetAsAValue) {
  EXPECT_EQ(value_of("[c for c : Colour], Colour, len(Pair), Red in Colour",
                     "data Colour = Red | Mixed(warm : bool); type Pair = (Colour, 1..2);"),
            "[Red, Mixed(false), Mixed(true)], {Mixed(false), Mixed(true), Red}, 6, true");
  EXPECT_EQ(value_of("[b for b : Box]", "data Box = Box(x : bool);"), "[Box(false), Box(true)]");
}

TEST(Modelling, RulesAreTriedInOrderAndMayStandAnywhere) {
  EXPECT_EQ(
      value_of(
          "even(7), size(N), size(N-1), size(0)",
          "fun even(0) = true; fun odd(n) = n != 0 and even(n - 1); fun even(n) = odd(n - 1);\n"
          "fun size(N) = \"all\"; fun size(n) when n > 0 = \"some\"; fun size(_) = \"none\";\nconst N = 3;"),
      R"(false, "all", "some", "none")");
}

TEST(Modelling, NoWordIsReservedAndOwnNamesHideBuiltInOnes) {
  EXPECT_EQ(
      value_of("len([1]), exists(1, 2), sum([3])", "fun len(x) = 9; fun exists(a, b) = b; fun sum([x]) = x;"),
      "9, 2, 3");
  expect_same(
      "A(let, case, in, if) = 'when(let, case - 1, [in, if], in + let).0; B(for) = 'of([for, for]).0;",
      {{"A(1, 2, 3, 4)", "'when(1, 1, [3, 4], 4).0"},
       {"B(1)", "'of([1, 1]).0"},
       {"sum.par(in : 0..0).case.let.when.0", "sum.par(0).case.let.when.0"}});
}

TEST(Modelling, WhatTheWorkbenchPassesKeepsItsMeaning) {
  expect_same(
      "Run(x) = go.x; B = a.0; Via(x) = Run(x[b/a]); Both(x, p, q) = Run(x[p/q]); Hide(s) = (a.0 + b.0) \\ s;"
      "Pick(n) = Run(if n > 0 then B else 0); At(xs, i, n) = Show(xs[i/n]); Show(v) = 'v(v).0;"
      "Yes = link(true, false).'true.0;",
      {{"Run(B[b/a])", "go.b.0"},
       {"Via(B)", "go.b.0"},
       {"Run((if true then B else 0)[b/a])", "go.b.0"},
       {"if [7] is true : t then 'v(true).0", "'v(7).0"},
       {"Both(B, b, a)", "go.b.0"},
       {"Hide({a})", "b.0"},
       {"Hide({})", "a.0 + b.0"},
       {"Pick(0) + Pick(1)", "go.0 + go.a.0"},
       {"(a.0 + b.0) \\ a[c/b]", "c.0"},
       {"(Yes | 'link(a, b).0) \\ link", "tau.'a.0"}});
  EXPECT_EQ(
      lts_of(agent("At(xs, i, n) = Show(xs[i/n]); Show(x) = 'v(x).0;", "At([5, 6], 2, 2)")).labels().back(),
      "'v(6)");
}

TEST(Modelling, ABarePortCoversItsIndices) {
  expect_same("fun next(i) = c[i + 1]; Say(p) = 'p.0; At(p) = 'p[1].0; set S = {c[0]};",
              {{"('c[0].a.0 | c[1].b.0 | c.0 | c[0, 1].0) \\ {c}", "0"},
               {"('c[0].0 + 'c[1].0 + 'c[0, 1].0) \\ S", "'c[1].0 + 'c[0, 1].0"},
               {"('c[0].'c[1].'c.0)[d/c, e/c[1]]", "'d[0].'e.'d.0"},
               {"(('c[0].'c[1].0)[d/c])[e/d[1]]", "'d[0].'e.0"},
               {"('c[0].0)[d[1]/c]", "At(d[1])[d[1][0]/d[1][1]]"},
               {"('c[0](1).c[1].a.0) / {c}", "tau.tau.a.0"},
               {"(Say(next(0)) | c[1].a.0) \\ {c}", "tau.a.0"},
               {"(sum p : {a, b, a} . 'p.0 | b.0) \\ {a, b}", "tau.0"}});
}

TEST(Modelling, ReplicatedAgents) {
  expect_same("data M = A(n : 0..1) | B;",
              {{"sum i : 0..1, j : 0..1 when i != j . 'p(i, j).0 + q.0", "'p(0, 1).0 + 'p(1, 0).0 + q.0"},
               {"let b = 1 in {1} and 2 in [2] in let c = b in in.'v(c).0", "in.'v(true).0"},
               {"par x : [3, 3] . 'v(x).0", "'v(3).'v(3).0"},
               {"a.(par x : [] . b.0) + sum x : 1..0 . c.0", "a.0"},
               {"sum A(n) : M . 'v(n).0", "'v(0).0 + 'v(1).0"},
               {"q.0 + (par i : bool . (if i then 'c.a.0 else c.0)) \\ {c}", "q.0 + tau.a.0"}});
}

TEST(Modelling, InputsSelect) {
  const std::string model =
      "confluent {k}; data M = Data(n : 0..3, b : bool) | Stop; const Two = 2; data T = L | N(t : T);";
  expect_same(model, {{"c(Data(n, true)) when n > 2 . 'v(n).0", "c(Data(3, true)).'v(3).0"},
                      {"c(Data(n : 1..1, _)).0", "c(Data(1, false)).0 + c(Data(1, true)).0"},
                      {"c(Two, N(L)).0", "c(x : [2], t : [N(L)]).0"},
                      {"('c([1, 2]).0 | (c([]).a.0 + c(h : t).'v(t).0)) \\ {c}", "tau.'v([2]).0"},
                      {"('c(7).0 | c(x : [1]).'v(x).0) \\ {c}", "tau.'v(7).0"},
                      {"('c(true).0 | c(false).a.0 | c when false . b.0) \\ {c}", "0"}});
  EXPECT_EQ(verdict(model, "go.('k(1).0 | k(2).a.0 | k(1).b.0) \\ {k}", "go.b.0", Relation::weak),
            Verdict::yes);
  EXPECT_EQ(explore(agent(model, "c((x, _)) when x > 0 . 0"), {}, {.ints = IntegerRange{0, 2}}).transitions,
            6U);
}

TEST(Modelling, ConstantsCanBeOverridden) {
  const Model model = Model::parse("const M = N + 1; const N = 1; agent A = 0; agent A = 'v(M).0; stable A;");
  EXPECT_THAT(model.constants(), ElementsAre("M", "N"));
  EXPECT_EQ(model.with_constants({{"N", "2 * 3"}}).agent("A").expand(), "'v(7).0");
  for (const auto& [setting, message] :
       std::vector<std::pair<std::map<std::string, std::string>, std::string>>{
           {{{"K", "1"}}, "no constant `K`"}, {{{"N", "1 +"}}, "-D N:1:"}, {{{"N", "M"}}, "circle"}}) {
    const auto& values = setting;
    EXPECT_THAT(error_of([&] { return model.with_constants(values); }), HasSubstr(message));
  }
}

TEST(Modelling, WhatIsWrongWhateverTheValuesIsRefusedAtOnce) {
  for (const auto& [model, message] : Pairs{
           {"Main = if false then 'v(1 + true).0;",
            "1:27: error: wrong type: expected an integer, found a boolean"},
           {"fun f(x, y) = x; Main = 'v(f(1)).0;", "`f` takes 2 arguments, but is given 1"},
           {"fun f(x) = len(x) > 0; fun g(x) = f(x) + 1; Main = 0;", "expected an integer, found a boolean"},
           {"fun f([]) = 0; Main = 'v(f(1)).0;", "expected a list, found an integer"},
           {"fun f(x) = 0; fun f(x, y) = 1;", "the first rule of `f` has 1 argument"},
           {"Main = sum i : 0..1 . if i then 0;", "expected a boolean, found an integer"},
           {"Main = let x = 1 in 'x.0;", "expected a port"},
           {"Main = sum i : 3 . 0;", "expected a list or a set"},
           {"Main = 'v(union([1], {2})).0;", "expected a set, found a list"},
           {"data S = Full(d : bool); Main = 'v(Full(3)).0;", "expected a boolean"},
           {"Main = 'c[c].0;", "index cannot hold a port"},
           {"type Id = 0..1; Main = sum i : Ids . 0;", "unknown type `Ids`; did you mean `Id`?"},
           {"Main = c(Stop).0;", "unknown constructor `Stop`"},
           {"fun total(x) = 0; Main = 'v(totl(1)).0;", "did you mean `total`?"},
           {"data T = L | N(t : T); Main = sum t : T . 0;", "cannot be listed"},
           {"Main = sum i : int . 0;", "has no end of values"},
           {"const A = B; const B = A + 1;", "goes round in a circle"},
           {"const N = 1; const N = 2;", "`N` is defined twice"},
           {"Main = 'a when true . 0;", "only an input can have `when`"},
           {"Main = sum i in 0..1 . 0;", "1:14: error: expected `:`, found `in`"},
           {"A(x) = 0; Main = A([x for x in 0..1]);", "1:29: error: expected `:`, found `in`"},
           {"A(x) = 0; Main = A(if true then 1 + 1);", "1:38: error: expected `else`"},
           {"Main = a.0 / Ports;", "unknown set `Ports`"}}) {
    const std::string& text = model;
    EXPECT_THAT(error_of([&] { agent(text); }), HasSubstr(message)) << model;
  }
  EXPECT_EQ(value_of("if defined(1 + true) then 1 + true else 0", "Unused = 'v(1 + true).0;"), "0");
}

TEST(Modelling, AMistakeWithinACaseIsReportedOnce) {
  const std::string report = failure_of("A(x) = case x of { 0 -> a. ; 1 -> b.0; _ -> 0 };\nMain = A(1);");
  EXPECT_EQ(report.find("error:"), report.rfind("error:")) << report;
}

TEST(Modelling, ARunTimeErrorHasItsPlaceItsValuesAndItsTrace) {
  const std::string report = failure_of(
      "fun at(i) = [5, 6][i];\nfun twice(i) = 2 * at(i);\nW(i) = step.'v(twice(i)).W(i + 1); Main = W(0);");
  for (const char* const part :
       {"1:19: error: index out of range", "here `i` is 2", "in `at(2)`, used at m.ccs:2:20",
        "in `twice(2)`, used at m.ccs:3:16", "trace: step 'v(10) step 'v(12) step"})
    EXPECT_THAT(report, HasSubstr(part));
  for (const auto& [model, message] :
       Pairs{{"fun f(0) = 1; Main = 'v(f(2 - 1)).0;", "1:25: error: no pattern matches"},
             {"Main = 'v([1, 2][0 := 3][2 := 4]).0;", "1:25: error: index out of range"},
             {"Main = 'v(head([])).0;", "at least one element"},
             {"const N = 1 / 0; Main = a.'v(N).0;", "trace: a"},
             {"Main = ('c(0).0 | c(x) when 1 / x > 0 . 0) \\ {c};", "division by zero"},
             {"Main = ('v({k}).k.0) \\ {k};", "cannot hold a restricted port"},
             {"data M = D(x); Main = c(D(x)).0;", "1:27: error: the environment can reach this input"},
             {"Main = par i : 0..4000000000 . a.0;", "more than 4,000,000 values"},
             {"Main = 'v(repeat(4000000000, 0)).0;", "more than 4,000,000 values"},
             {"Main = sum i : 0..1000 . Main;", "unguarded recursion"}}) {
    EXPECT_THAT(failure_of(model), HasSubstr(message)) << model;
  }
}

TEST(Modelling, RecursionOverflowsNoStackAndObeysTheLimits) {
  const std::string functions =
      "fun up(n) = 1 + up(n + 1); fun total([]) = 0; fun total(x : xs) = x + total(xs);"
      "fun wide(n) = if n == 0 then 0 else wide(n - 1) + wide(n - 1);";
  EXPECT_EQ(lts_of(agent(functions, "'v(total([i for i : 1..200000])).0")).labels().back(),
            "'v(20000100000)");
  const Agent endless = agent(functions, "'v(defined(up(0))).0");
  EXPECT_THAT(error_of([&] { explore(endless); }), HasSubstr("1:17: error: these calls nest too deep"));
  EXPECT_THAT(error_of([&] { return endless.expand(); }),
              HasSubstr("1:17: error: these calls nest too deep"));
  for (const char* const slow : {"'v(wide(99)).0", "sum i : 0..9000000000000000000 when i < 0 . a.0"}) {
    const Limits limits{.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(20)};
    EXPECT_EQ(explore(agent(functions, slow), {}, {limits}).limit, Limit::time) << slow;
  }
}

TEST(Modelling, DeepNestingOfTheNewFormsIsRefused) {
  for (const std::string& model :
       {"A = " + repeated("sum i : bool . ", 10'000), "A = sum " + repeated("i : bool, ", 10'000),
        "A = " + repeated("let x = 1 in ", 10'000), "A = " + repeated("case 1 of { _ -> ", 3000),
        "A = c(" + repeated("[", 3000), "A = 'v(" + repeated("{", 3000),
        "A = 'c" + repeated("[0]", 10'000) + ".0", "A = 'v(exists " + repeated("i : bool, ", 10'000)}) {
    EXPECT_THAT(error_of([&] { agent(model); }), HasSubstr("levels deep")) << model.substr(0, 40);
  }
}

TEST(Modelling, IndexedLabelsAreReadBackAndHidden) {
  const Agent system = agent("Main = 'a[0, \"]\"](true, {1}).c[(1, 2)].c[2](0).0;");
  const Lts lts = lts_of(system);
  for (const Action& action : lts.actions()) {
    const Action read = read_action(to_string(action));
    EXPECT_EQ(std::tuple(read.port, read.base_port(), to_string(read.indices), read.spelling),
              std::tuple(action.port, action.base_port(), to_string(action.indices), ""));
  }
  for (const Target& target : {Target(system), Target(lts)}) {
    EXPECT_THAT(lts_of(target, {}, {.hidden = {"c"}}).labels(),
                ElementsAre("tau", "'a[0, \"]\"](true, {1})"));
    EXPECT_THAT(lts_of(target, {}, {.hidden = {"a", "c[2]"}}).labels(), ElementsAre("tau", "c[(1, 2)]"));
  }
}

TEST(Modelling, SlipsAreSeenThroughIndices) {
  EXPECT_THAT(Model::parse("Main = (par i : bool . ('c[i].0 | c[not i].0)) \\ {c};").warnings(), IsEmpty());
  EXPECT_THAT(
      Model::parse("Main = ('link[0].0 | lnk[0].0) \\ {link} / {lik};").warnings(),
      ElementsAre(HasSubstr("`link` only ever sends"), HasSubstr("nothing uses the hidden port `lik`")));
}

}  // namespace
}  // namespace ccs::test
