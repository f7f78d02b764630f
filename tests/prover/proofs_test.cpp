// What the search proves, and what it must not.
#include "tests/prover/proof_support.hpp"

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long law is split over lines
namespace ccs::test {
namespace {

void expect_proofs(const std::vector<std::string>& laws) {
  for (const std::string& text : laws) {
    const Laws law(text);
    const prover::Attempt attempt = law.attempt();
    EXPECT_TRUE(attempt.proof) << text;
    if (attempt.proof) {
      EXPECT_EQ(prover::check(law.theory, law.goal(), attempt.proof->certificate), std::nullopt) << text;
    }
  }
}

void expect_no_proofs(const std::vector<std::string>& laws) {
  for (const std::string& text : laws) EXPECT_FALSE(Laws(text).attempt().proof) << text;
}

TEST(Proofs, ByInductionWithLemmasOfTheirOwn) {
  expect_proofs({
      "total law it(s : list(a)) : reverse(reverse(s)) ~ s",
      "total law it(m : Nat, n : Nat) : times(m, n) ~ times(n, m)",
      "total law it(s : list(int)) : sorted(sort(s)) ~ true",
      "total law it(s : list(int), t : list(int)) : sort(weave(s, t)) ~ sort(onto(s, t))",
      "total law it(s : list(int), t : list(int)) : sum(onto(s, weave(t, s))) ~ tally(sum(t), append(s, s))",
      "total law it(n : Nat, s : list(Nat), t : list(Nat)) : has(n, unite(s, t)) ~ true when has(n, s)",
      "total law it(s : list(a)) : front(size(s), reverse(s)) ~ reverse(s)",
      "total law it(s : list(a)) : length(s) >= 0 ~ true",
      "total law it(p : a -> bool, s : list(a), t : list(a)) : reverse(filter(p, onto(s, t))) ~ filter(p, "
      "onto(t, s))",
      "pure law it(s : list(a)) : reverse(s) ~ onto(s, nil)",
      "pure law it(s) : reverse(s) ~ onto(s, nil)",
      "pure law it(p : a -> bool, s : list(a)) : filter(p, evens(filter(p, s))) ~ evens(filter(p, s))",
      "pure law it(s : list(a)) under weak-trace : reverse(reverse(s)) refines s",
  });
}

TEST(Proofs, AboutIntegers) {
  expect_proofs({
      "total law it(x : int) : 2 * (x / 2) + x % 2 ~ x",
      "total law it(x : int) : x % -2 <= 0 ~ true",
      "total law it(x : int) : x / x ~ 1 when x != 0",
      "total law it(x : 3..100000) : x > 2 ~ true",
      "total law it(n : int) : 2 * triangle(n) ~ n * (n + 1) when n >= 0",
      "total law it(n : int) : triangle(n) * 0 ~ 0",
      "upto(a, b, c, n) = if a > b then n else c(a, upto(a + 1, b, c, n)); pure law it(k : (int, r) -> r, z "
      ": r, a : int, b : int) : foldr(k, z, upto(a, b, λx s. x : s, nil)) ~ upto(a, b, k, z)",
      "upto(a, b) = if a > b then nil else a : upto(a + 1, b); total law it(a : int, b : int) : sum(upto(a, "
      "b)) * 0 ~ 0",
      "part(x, y) = if y == 0 then 0 else x / y; total law it(x : int, y : int) : part(x, y) * 0 ~ 0",
      "total law it(x : int, y : int) : (x % 4 + y) % 4 ~ (x + y % 4) % 4",
      "total law it(n : int) : down(n) ~ 0 when n >= 0",
      "pure law it(x : int) : x - x ~ seq(x, 0)",
  });
  expect_no_proofs({
      "total law it(x : int) : x / x ~ 1",
      "total law it(x : int) : 0 * (1 / x) ~ 0",
      "total law it(x : int) : -x / 2 ~ -(x / 2)",
      "total law it(n : int) : down(n) * 0 ~ 0",
      "upto(a, b) = if a == b then nil else a : upto(a + 1, b); total law it(a : int, b : int) : sum(upto(a, "
      "b)) * 0 ~ 0",
      "total law it(x : int, y : int, z : int) : x * x * x + y * y * y + z * z * z == 33 ~ false",
      "total law it(x : int) : (if x == 77777 then 0 else x) ~ x",
      "pure law it(x : int) : x - x ~ 0",
      "pure law it(x) : x + 0 ~ x",
      "pure law it(x : int, y : int) : seq(x, 1 / y) ~ spar(x, 1 / y)",
  });
}

TEST(Proofs, AboutEndlessValues) {
  expect_proofs({
      "pure law it(f : a -> a, x : a) : map(f, iterate(f, x)) ~ iterate(f, f(x))",
      "law it(x : stream(int), y : stream(int)) : sums(adds(x, y)) ~ adds(sums(x), sums(y))",
      "law it() : from(0) ~ let s = 0 : map(inc, s) in s",
      "law it() : map(inc, iterate(inc, 0)) ~ iterate(inc, 1)",
      "law it() : map(λv. 2 * v, from(0)) ~ iterate(λv. v + 2, 0)",
      "law it(v : a) : let s = v : s in s ~ repeat(v)",
      "law it(x : a) : spin(x) ~ bottom",
      "law it(s : stream(int)) : filter(λv. false, s) ~ bottom",
  });
  expect_no_proofs({
      "law it(s : stream(int)) : filter(λv. false, s) ~ nil",
      "law it() : repeat(1) ~ let s = 1 : rest(s) in s",
      "law it() : let s = (0 ? 1) : s in s ~ map(λv. 0 ? 1, repeat(0))",
      "total law it(x : int) : spin(x) ~ 1",
      "pure law it(s : list(a)) : zero(s) ~ 0",
  });
}

TEST(Proofs, WithChoices) {
  expect_proofs({
      "law it(x : int, y : int, z : int) : (x + y) + z ~ z + (y + x)",
      "law it(x) : x + x ~ 2 * x",
      "law it(x, y) : if x == y then 1 else 2 ~ if y != x then 2 else 1",
      "law it(f : a -> int, g : a -> int, x : a) : f(x) + g(x) ~ g(x) + f(x)",
      "count(Leaf) = 0; count(Node(l, _, r)) = count(l) + 1 + count(r); law it(t : Tree(a)) : "
      "count(mirror(t)) ~ count(t)",
      "law it(t : Tree(a)) : mirror(mirror(t)) ~ t",
      "law it(f : b -> c, g : a -> b, s : list(a)) : map(f, map(g, s)) ~ map(λv. f(g(v)), s)",
      "law it(p : a -> bool, q : a -> bool, s : list(a)) : filter(p, filter(q, s)) ~ filter(λv. q(v) and "
      "p(v), s)",
      "law it(f : a -> a, x : a) : rest(iterate(f, x)) ~ iterate(f, f(x))",
      "law it(n : int, f : a -> b, s : list(a)) : take(n, map(f, s)) ~ map(f, take(n, s))",
      "law it(expr a : int, expr b : int) : flip(a ? b) ~ flip(a) ? flip(b)",
      "law it(x : a, y : a) under div-branching : x ? y ~ y ? x",
      "law it(expr m : a) : m ? m ~ m",
      "law it(x : a, y : a, z : a) under failures : (x ? y) ? z ~ x ? (y ? z)",
      "law it(x : a, y : a) : x refines x ? y",
      "law it(expr m : int) under weak-trace : let x = m in x + x refines m + m",
      "law it(x : int, y : int) under weak-trace : seq(x, y, x + y) ~ seq(y, x, x + y)",
      "law it(expr m : a) : let f = λu. (let y = λw. ref(m) in y(u)) in f(0) <=> f(0) ~ false",
      "law it() : (1, λx. x + x) ~ (1, λx. 2 * x)",
  });
  expect_no_proofs({
      "law it(x : int, y : int) : seq(x, y, x + y) ~ seq(y, x, x + y)",
      "law it(x, y, z) : (x + y) + z ~ x + (y + z)",
      "law it(x) : x == x ~ seq(x, true)",
      "law it(x) : case x of { \"a\" -> 1; _ -> 2 } ~ seq(x, 2)",
      "law it(f : int -> int, x : int) : f(x) + f(x) ~ 2 * f(x)",
      "law it(f : int -> int, x : int) under weak-trace : f(x) + f(x) ~ 2 * f(x)",
      "law it(expr m : int) : let x = m in (x, x) ~ (m, m)",
      "law it(expr m : int) under weak-trace : m + m refines let x = m in x + x",
      "law it(expr m : int) under weak-trace : map(λv. m, [1, 2]) refines let x = m in [x, x]",
      "law it(x : a, y : a, z : a) : (x ? y) ? z ~ x ? (y ? z)",
      "law it(x : a, y : a) : x ? y refines x",
      "law it(x : a) : x ? bottom ~ x",
      "law it() : let x = 0 ? 1 in λv. x ~ λv. 0 ? 1",
      "law it() : (1, λx y. seq(x, y, 0)) ~ (1, λx y. seq(y, x, 0))",
      "law it(v : int) : let r = ref(v) in (r, r) ~ (ref(v), ref(v))",
      "law it(x : int) : x ~ 1 when x == 1 ? true",
      "law it(x : int) : amb(x, 1) ~ x ? 1",
  });
}

TEST(Proofs, TellFailureFromDivergenceWhereTheRelationDoes) {
  expect_proofs({
      "law it(x : int) : spin(x) ~ fail",
      "total law it(s : list(a)) under failures-div : reverse(reverse(s)) ~ s",
      "pure law it(s : list(a)) under div-branching : append(s, nil) ~ s",
      "pure law it(p : b -> bool, f : a -> b, s : list(a)) : filter(p, map(f, s)) refines map(f, filter(λv. "
      "p(f(v)), s))",
  });
  expect_no_proofs({
      "law it(x : int) under failures-div : spin(x) ~ fail",
      "law it() under failures : let x = x + 1 in x ~ bottom",
      "pure law it(x : int) under failures : seq(x, fail) ~ fail",
      "total law it(s : list(int)) under failures : first(s) ~ if isnil(s) then bottom else first(s)",
      "law it(x : int) under strong : x + 0 ~ x",
  });
}

TEST(Proofs, TakeNoFunctionForTotalThatCanBeGivenItself) {
  expect_no_proofs(
      {"data D = D(call : D -> int); go(D(f), d) = f(d); self(d) = go(d, d); total law it() : self(D(self)) "
       "* 0 ~ 0"});
  expect_proofs(
      {"data D = D(call : int -> int); go(D(f), n) = f(n); total law it(d : D) : go(d, go(D(inc), 0)) * 0 ~ "
       "0"});
}

TEST(Proofs, TakeFunctionsThatAgreeOnSomeArgumentsForNoEquals) {
  expect_no_proofs({"total law it(f : int -> int, g : int -> int) : f(bottom) ~ g(bottom) when f ~ g",
                    "total law it(f, g) : f(bottom) ~ g(bottom) when f ~ g"});
  expect_proofs({"total law it(f : a -> b, x : a, y : a) : f(x) ~ f(y) when x ~ y"});
}

TEST(Proofs, SayWhatTheyRestOn) {
  const prover::Proof twice =
      Laws("total law it(s : list(a)) : reverse(reverse(s)) ~ s").attempt().proof.value();
  EXPECT_EQ(twice.lemmas.size(), 1U);
  EXPECT_FALSE(twice.assumes_no_overflow);
  EXPECT_FALSE(twice.is_vacuous);
  EXPECT_TRUE(Laws("law it(x : int) : x + x ~ 2 * x").attempt().proof.value().assumes_no_overflow);
  EXPECT_TRUE(Laws("total law it(x : int) : x ~ 0 when x > 3 when x < 2").attempt().proof.value().is_vacuous);
}

TEST(Proofs, UseTheLawsThatAreProvedAndCarryTheirProofs) {
  const Laws laws(
      "total law first_one(s : list(a)) : reverse(reverse(s)) ~ s;"
      "total law second(s : list(int)) : sum(reverse(reverse(sort(s)))) ~ sum(sort(s));"
      "pure law partial(s : list(int)) : reverse(reverse(s)) ~ s");
  prover::Prover prover(laws.theory);
  const std::vector<prover::Proof> proved{prover.prove(laws.goal(0), {}, 1).proof.value()};
  const prover::Proof second = prover.prove(laws.goal(1), proved, 1).proof.value();
  EXPECT_EQ(second.laws_used, std::vector<std::size_t>{0});
  EXPECT_TRUE(second.lemmas.empty());
  EXPECT_EQ(prover::check(laws.theory, laws.goal(1), second.certificate), std::nullopt);
  EXPECT_FALSE(prover.prove(laws.goal(2), proved, 1).proof);
}

TEST(Proofs, UseWhatALawAboutChoicesSaysOfValues) {
  const Laws laws(
      "law twice(t : Tree(a)) : mirror(mirror(t)) ~ t;"
      "pure law thrice(t : Tree(int)) : mirror(mirror(mirror(t))) ~ mirror(t)");
  prover::Prover prover(laws.theory);
  const std::vector<prover::Proof> proved{prover.prove(laws.goal(0), {}, 0).proof.value()};
  EXPECT_EQ(prover.prove(laws.goal(1), proved, 0).proof.value().laws_used, std::vector<std::size_t>{0});
}

TEST(Proofs, GiveTheGoalThatTheyStuckOn) {
  const prover::Attempt attempt = Laws(
                                      "total law it(s : list(int)) : take(length(s), evens(weave(odds(s), "
                                      "s))) ~ evens(weave(odds(s), s))")
                                      .attempt(0);
  EXPECT_FALSE(attempt.proof);
  ASSERT_TRUE(attempt.stuck_on);
  EXPECT_EQ(attempt.stuck_on->mark, Inputs::total);
  EXPECT_FALSE(attempt.stuck_on->parameters.empty());
}

TEST(Proofs, EndAtALimit) {
  const Laws law("total law it(s : list(a)) : reverse(reverse(s)) ~ s");
  const std::atomic<bool> interrupt = true;
  EXPECT_FALSE(prover::Prover(law.theory).prove(law.goal(), {}, 1, {.interrupt = &interrupt}).proof);
}

}  // namespace
}  // namespace ccs::test
// NOLINTEND(bugprone-suspicious-missing-comma)
