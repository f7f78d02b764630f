#include <fmt/format.h>

#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "translate/core/lower.hpp"
#include "translate/graph/search.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::test {
namespace {

Program program(const std::string& text) { return Program::parse(text, "p.app"); }

std::string summary(const Outcomes& outcomes) {
  std::string text = fmt::format("{}", fmt::join(outcomes.results, " "));
  for (const RunError& error : outcomes.errors) text += fmt::format(" <{}: {}>", error.place, error.message);
  return text + (outcomes.may_fail ? " fails" : "") + (outcomes.may_diverge ? " diverges" : "") +
         (outcomes.total ? " total" : "") + (outcomes.limit == Limit::none ? "" : " incomplete");
}

Outcomes by_graph(const std::string& text, std::size_t max_states) {
  return translate::graph::find_outcomes(program(text), {max_states}).outcomes;
}

void expect_outcomes(const std::vector<std::pair<std::string, std::string>>& cases,
                     std::size_t max_states = Limits::unlimited) {
  for (const auto& [text, expected] : cases) {
    EXPECT_EQ(summary(prover::run_translation(program(text).translate(), {.limits = {max_states}})), expected)
        << text.substr(0, 200);
    EXPECT_EQ(summary(program(text).run_machine({max_states})), expected)
        << "by the machine: " << text.substr(0, 200);
    EXPECT_EQ(summary(by_graph(text, max_states)), expected)
        << "by the graph engine: " << text.substr(0, 200);
  }
}

TEST(Language, OperatorsBindAndRoundAsSpecified) {
  expect_outcomes({{"1 + 2 * 3 - -4 -- a comment", "11 total"},
                   {"(-7 / 2, -7 % 2, 7 % -2, 10 - 2 - 3)", "(-4, 1, -1, 5) total"},
                   {"1 < 2 and 2 <= 1 or not(ff) ? 0", "0 true total"},
                   {"(isint(1), isint(true), isint(\"1\"), isint([1]), isint(not))",
                    "(true, false, false, false, false) total"},
                   {"1 + 1 : 3 : nil", "[2, 3] total"},
                   {"(false and bottom, true or bottom)", "(false, true) total"},
                   {"(\"a\" == \"a\", nil != nil, 1 == true)", "(true, false, false) total"},
                   {"4611686018427387904 + 4611686018427387903 ? -9223372036854775808",
                    "-9223372036854775808 9223372036854775807 total"}});
}

TEST(Language, ArgumentsAreEvaluatedByNeed) {
  expect_outcomes({{"Double = λx. x + x, Double(0 □ 1)", "0 2 total"},
                   {"coin = 0 ? 1; coin + coin", "0 1 2 total"},
                   {"K = \\x y. x, K(1, bottom)", "1 total"},
                   {"F = λs. first(rest(s)) + first(rest(s)), F(app(5, app(0 ? 1, nil)))", "0 2 total"},
                   {"let f = (let c = 0 ? 1 in λx. c) in f(0) + f(0)", "0 2 total"},
                   {"let f = λx. (let c = 0 ? 1 in c) in f(0) + f(0)", "0 1 2 total"},
                   {"let (a, b) = bottom, h : t = [1] in h", "1 total"},
                   {"let f = 1 : 1 : zipWith(λa b. a + b, f, rest(f)) in first(drop(79, f))",
                    "23416728348467685 total"}});
}

TEST(Language, RunsEndInEveryWay) {
  expect_outcomes(
      {{"first(nil) ? 1", "1 fails"},
       {"let x = x + 1 in x", " fails"},
       {"let x = y, y = x in x", " fails"},
       {"retry = 1 ? retry; retry", "1 diverges"},
       {"turn(n) = if n < 0 then 0 else turn((n + 1) % 100003); turn(0)", " diverges"},
       {"turn(100003) = turn(0); turn(n) = turn(n + 1); turn(0)", " diverges"},
       {"fail + bottom", " diverges"},
       {"loop = loop; loop + 1 / 0", " <p.app:1:23: division by zero> diverges"},
       {"let x = x ? 1, y = fail + y in x ? y", "1 fails"},
       {"6 / (0 ? -4)", "-2 <p.app:1:3: division by zero>"},
       {"fail + (9223372036854775807 + 1)", " <p.app:1:29: integer overflow>"},
       {"(if 1 then 2 else 3) ? first(1)",
        " <p.app:1:2: wrong type: expected a boolean> <p.app:1:24: wrong type: expected a stream>"},
       {"[1] == [1]", " <p.app:1:5: wrong type: only atoms can be compared>"},
       {"call(f) = f(1, 2); call(λx. x)", " <p.app:1:11: wrong type: expected a function of 2 arguments>"}});
}

TEST(Language, PatternsMatchInOrderFromLeftToRight) {
  const std::string rules =
      "data T = A | B(x, y); f(0, _) = \"zero\"; f(-1, [x]) = x; f(_, B(A, (true, y))) = y; f(n, h : _) = n "
      "+ h;";
  expect_outcomes({{rules + "(f(0, bottom), f(-1, [7]), f(-1, [7, 8]), f(2, B(A, (tt, B(A, 1)))))",
                    "(\"zero\", 7, 6, B(A, 1)) total"},
                   {rules + "f(2, A)", " fails"},
                   {rules + "f(bottom, fail)", " diverges"},
                   {rules + "let B(p, q) = B(1, 2), B(r, s) = B(p, 4) in q + r + s", "7 total"},
                   {"even(4) where { even(0) = true; even(n) = odd(n - 1); odd(n) = n != 0 and even(n - 1) }",
                    "true total"}});
}

TEST(Language, FunctionsAreValues) {
  expect_outcomes({{"(λx. λy. x)(1)(2)", "1 total"},
                   {"data T = Leaf(v); (map(Leaf, [1]), map(not, [true]), map(fst, [(1, 2)]))",
                    "([Leaf(1)], [false], [1]) total"},
                   {"(λx. x, ref(1), \"Function#\")", "(<function>, <ref>, \"Function#\") total"},
                   {"add = if true then λa b. a + b else fail; add(1, 2)", "3 total"}});
}

TEST(Language, OwnNamesHideThePreludeWithoutChangingIt) {
  expect_outcomes(
      {{"take(a, b) = 0; not(b) = 7; first = 5; (take(1, 2), nh([true]), first)", "(0, [false], 5) total"},
       {"data T = Main | CELL(x) | Program | Ref; Run(x) = CELL(x); (Run(Program), Ref, deref(ref(1)))",
        "(CELL(Program), Ref, 1) total"},
       {"(length(append([1], filter(λx. x > 1, [1, 2]))), foldr(λa b. a - b, 0, [5, 3]), foldr1(λa b. a - b, "
        "[5, 3]), snd((1, 2)))",
        "(2, 2, 2, 2) total"}});
}

TEST(Language, FairRunsAvoidBottom) {
  expect_outcomes({{"amb(bottom, 1) + amb(fail ? 10, 20)", "11 21 total"},
                   {"retry = 1 ? retry; amb(retry, 2)", "1 2 total"},
                   {"spin = amb(1, 2) ? spin; loop(x) = seq(amb(x, x), loop(x)); amb(loop(0), 5)", "5 total"},
                   {"again = if amb(true, false) then again else 1; again", "1 diverges"},
                   {"slow(n) = if n == 0 then 1 else slow(n - 1); amb(slow(100000), 2)", "1 2 total"},
                   {"amb(fail, bottom)", " diverges"},
                   {"again = if amb(true, false) then again else fail; amb(again, again)", " fails diverges"},
                   {"loop = loop; amb(amb(loop, 1), loop)", "1 total"},
                   {"let x = amb(y, 1), y = x + 1 in (x, y)", "(1, 2) total"},
                   {"(par(1, bottom), pcond(bottom, 3, 1 + 2), let s = [1] in pcond(fail, s, s), spar(1, 2))",
                    "(1, 3, [1], 2) total"},
                   {"pcond(bottom, 1, 2) ? seq(fail, 1)", " fails diverges"},
                   {"take(2, merge(bottom, [1, 2])) ? gamb(bottom, 1)", "Right(1) [1, 2] total"},
                   {"let r = ref(bottom) in (r <=> r, ref(1) <=> ref(1))", "(true, false) total"}});
}

TEST(Language, AResultIsFoundBesideAnEndlessBranch) {
  const std::string up = "up(k) = if k < 0 then 0 else up(k + 1);";
  expect_outcomes({{up + "up(0) ? 7", "7 incomplete"},
                   {up + "amb(up(0), 7)", "7 incomplete"},
                   {up + "par(7, up(0))", "7 total"}},
                  2000);
}

TEST(Language, AResultIsFoundAmongEndlesslyManyDecisions) {
  const std::string tower = "f = amb(1, f); slow(n) = if n == 0 then 1 else slow(n - 1);";
  for (const auto& [text, expected, max_states] :
       std::vector<std::tuple<std::string, std::string, std::size_t>>{
           {tower + "f", "1 incomplete", 300},
           {tower + "f + slow(20)", "2 incomplete", 4000},
           {"f = amb(f, 1); f", "1 incomplete", 300},
           {"f = amb(1, amb(f, f)); f", "1 incomplete", 1000},
           {"f = amb(0 ? 0, f); f", "0 incomplete", 1000},
           {"f = pcond(f, true, true); f", "true incomplete", 300}}) {
    EXPECT_EQ(summary(prover::run_translation(program(text).translate(), {.limits = {max_states}})), expected)
        << text;
    EXPECT_EQ(summary(program(text).run_machine({max_states})), expected) << "by the machine: " << text;
  }
  const Program from = program("from(n) = amb(n, from(n + 1)); from(0)");
  EXPECT_THAT(prover::run_translation(from.translate(), {.limits = {3000}}).results,
              ::testing::IsSupersetOf({"0", "1"}));
  EXPECT_THAT(from.run_machine({3000}).results, ::testing::IsSupersetOf({"0", "1"}));
}

TEST(Language, AResultIsFoundBehindManyChoicesThatNeverMerge) {
  const Program deep = program("r(n, a) = if n == 0 then 7 else seq(a, r(n - 1, 2 * a + (0 ? 1))); r(50, 1)");
  EXPECT_EQ(summary(prover::run_translation(deep.translate(), {.limits = {20'000}})), "7 incomplete");
  EXPECT_EQ(summary(deep.run_machine({20'000})), "7 incomplete");
}

TEST(Language, OnlyANameSharesACell) {
  const std::string start = "let x = [1], y = x, z = (let a = x in a) in pcond(fail, x, ";
  expect_outcomes({{start + "y)", "[1] total"},
                   {start + "z)", " fails"},
                   {start + "let a = x in a)", " fails"},
                   {start + "case x of { a -> a })", " fails"}});
}

TEST(Language, DeepRecursionAndLongValuesNeedNoStack) {
  expect_outcomes({{"sum(n) = if n == 0 then 0 else n + sum(n - 1); sum(100000)", "5000050000 total"},
                   {"acc(n, a) = if n == 0 then a else acc(n - 1, a + 1); acc(100000, 0)", "100000 total"},
                   {"length([" + repeated("1, ", 5000) + "1])", "5001 total"},
                   {repeated("1 + ", 900) + "1", "901 total"},
                   {"data N = Z | S(n); nat(k) = if k == 0 then Z else S(nat(k - 1)); nat(50000)",
                    repeated("S(", 50'000) + "Z" + repeated(")", 50'000) + " total"}});
}

TEST(Language, IndependentChoicesMerge) {
  const Program coins = program("coins(n) = if n == 0 then 0 else (0 ? 1) + coins(n - 1); coins(40) <= 40");
  EXPECT_EQ(summary(prover::run_translation(coins.translate(), {.limits = {6000}})), "true total");
  EXPECT_EQ(summary(coins.run_machine({20'000})), "true total");
}

TEST(Language, MistakesAreRefusedBeforeAnythingRuns) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"F = λx. x + y,\nF(1)", "p.app:1:13: error: unbound name `y`"},
           {"unused = lenght(nil); 1", "did you mean `length`?"},
           {"F = λx y. x,\nF(1)", "p.app:2:1: error: `F` takes 2 arguments, but is given 1"},
           {"app(1)", "`app` takes 2 arguments"},
           {"f(x) = 1; g = 2; f(y) = 3; 0", "1:18: error: `f` is defined twice"},
           {"f(x) = 1; f(x, y) = 2; 0", "the first rule of `f` has 1 parameter"},
           {"f(x, x) = 1; 0", "bound twice"},
           {"f(x + 1) = 1; 0", "not a pattern"},
           {"data T = Leaf; f(Leef) = 1; 0", "did you mean `Leaf`?"},
           {"data T = Leaf(v); f(Leaf) = 1; 0", "`Leaf` has 1 field, but the pattern has 0"},
           {"if true then 1", "expected `else`, but the text ends"},
           {"1; 2", "the end of the program"},
           {"law l(x : 2..1) : x ~ x;", "this range is empty"},
           {"law l(x : 0..1) : x ~ y;", "unbound name `y`"},
           {repeated("(", 100'000), "levels deep"},
           {repeated("1 + ", 100'000), "levels deep"},
           {"f" + repeated("(1)", 100'000), "levels deep"}}) {
    EXPECT_THAT(error_of([source = text] { program(source); }), HasSubstr(message)) << text.substr(0, 80);
  }
  EXPECT_THAT(error_of([] { return program("one = 1;").translate(); }), HasSubstr("as in `p.app:one`"));
}

/// The graph engine drops background work that no result waits for, so a run that fails there may diverge
/// elsewhere. Its `gamb` takes one of the ways that the race can go, or is an error.
void expect_graph_agrees(const Outcomes& found, const Outcomes& expected, Language language,
                         const std::string& text) {
  if (text.find("gamb") != std::string::npos) {
    EXPECT_THAT(expected.results, ::testing::IsSupersetOf(found.results)) << text;
  } else if (language == Language::whole) {
    EXPECT_EQ(std::tie(found.results, found.total), std::tie(expected.results, expected.total)) << text;
    EXPECT_TRUE(expected.may_diverge || !found.may_diverge) << text;
  } else {
    EXPECT_EQ(summary(found), summary(expected)) << text;
  }
}

/// Each round leaves one more agent that spins, so the others soon wait behind hundreds.
TEST(Language, ACrowdOfSpinningAgentsStarvesNobody) {
  const auto run = [](const std::string& main) {
    return prover::run_translation(program("p = seq(amb(1, bottom), p); " + main).translate(),
                                   {.limits = {20'000}});
  };
  EXPECT_THAT(run("par((1 ? 2) * (1 ? p), pcond((1 ? 2) == 0, p, p))").results, ElementsAre("1", "2"));
  const Outcomes race = run("amb(p, pcond(false, p, 0))");
  EXPECT_THAT(race.results, ElementsAre("0"));
  EXPECT_FALSE(race.may_diverge);
}

TEST(Language, LosingARaceEveryTimeIsFair) {
  for (const std::string text : {"f(b) = if amb(true, b) then f(b) else 1; f(false)",
                                 "f(b) = if amb(b, true) then f(b) else 1; f(false)",
                                 "let o = 1 : o in first(filter(λx. x == 2, merge(o, [2])))"}) {
    const Outcomes outcomes = prover::run_translation(program(text).translate(), {});
    EXPECT_FALSE(outcomes.total) << text;
    EXPECT_TRUE(outcomes.may_diverge) << text;
  }
}

/// Loops through races and choices, where fairness decides whether a run can go on for ever.
TEST(Language, TheEnginesAgreeOnLoops) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const auto atom = [&] {
      return random.pick({"true", "false", "a", "b", "not(a)", "fail", "(true ? false)"});
    };
    const auto test = [&] {
      const std::string first = atom();
      const std::string second = atom();
      return random.pick({"amb(" + first + ", " + second + ")", "(" + first + " == amb(b, " + second + "))",
                          "pcond(" + first + ", a, " + second + ")", first});
    };
    const std::string condition = test();
    const std::string otherwise = random.pick({"1", "f(b, a)", "fail"});
    const std::string text = "f(a, b) = if " + condition + " then f(a, b) else " + otherwise + "; " +
                             random.pick({"f(true, false)", "f(false, true)", "amb(f(true, false), 2)",
                                          "f(true ? false, false)", "amb(f(false, true), f(true, false))"});
    const Outcomes by_ccs =
        prover::run_translation(program(text).translate(), {.limits = {500}, .threads = 1});
    const Outcomes by_machine = program(text).run_machine({500});
    if (std::max(by_ccs.limit, by_machine.limit) != Limit::none) continue;
    EXPECT_EQ(summary(by_ccs), summary(by_machine)) << text;
    ++compared;
  }
  EXPECT_GT(compared, seeds(150));
}

TEST(Language, AllThreeEnginesAgree) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(1500) && !HasFailure(); ++seed) {
    Random random(seed);
    const Language language = seed % 2 == 0 ? Language::sequential : Language::whole;
    const std::string text = random_program(random, language, 3);
    Outcomes by_ccs = prover::run_translation(program(text).translate(), {.limits = {3000}, .threads = 1});
    Outcomes by_machine = program(text).run_machine({3000});
    const Outcomes rewritten = by_graph(text, 3000);
    if (std::max({by_ccs.limit, by_machine.limit, rewritten.limit}) != Limit::none) continue;
    expect_graph_agrees(rewritten, by_ccs, language, text);
    // Whether work in the background gets as far as its error before the result is out depends on the
    // schedule.
    if (language == Language::whole) by_ccs.errors = by_machine.errors = {};
    EXPECT_EQ(summary(by_ccs), summary(by_machine)) << text;
    ++compared;
  }
  EXPECT_GT(compared, seeds(1350));
}

TEST(Language, PrintingAndParsingChangesNothing) {
  for (unsigned seed = 0; seed < seeds(500) && !HasFailure(); ++seed) {
    Random random(seed);
    const Program original = program(random_program(random, Language::whole, 3));
    const Program again = program(original.text());
    EXPECT_EQ(again.text(), original.text());
    EXPECT_EQ(again.run_machine({500}).results, original.run_machine({500}).results) << original.text();
  }
  const std::string canonical =
      "data T = A | B(x);\nf(-1, [x], h : _) = -(1) - -x * (λy _. y)(\"\\\"\", h);\n"
      "law l(x : 0..1, expr m : bool, s : stream(-1..1)) under weak-sim : (x ? m) ? s ~ (if m then x else x) "
      "+ 1;\n";
  EXPECT_EQ(program(canonical).text(), canonical);
}

}  // namespace
}  // namespace ccs::test
