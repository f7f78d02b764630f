#include <fmt/format.h>

#include "tests/support/helpers.hpp"
#include "tests/support/random_laws.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/refute/narrowing.hpp"

namespace ccs::test {
namespace {

constexpr std::size_t enough_work = 4'000'000;

/// The instance that the search finds, or "none".
std::string refuted(const std::string& law, bool has_symbols = false, std::size_t work = enough_work) {
  const Program program = Program::parse(
      std::string(law_library) + "data Nat = Z | S(pred : Nat); data Endless = More(rest : Endless);" + law);
  const translate::core::Theory theory = translate::core::lower_laws(program.module());
  const auto found = prover::refute::Narrowing(theory, has_symbols).advance(work, {.threads = 1});
  if (!found) return "none";
  Texts values;
  for (const auto& [name, value] : found->instance.in_words())
    values.push_back(fmt::format("{} = {}", name, value));
  return fmt::format("{}", fmt::join(values, ", "));
}

TEST(Narrowing, FindsTheSmallestInstanceOfEachKind) {
  const std::vector<std::pair<std::string, std::string>> laws{
      {"total law l(s : list(int)) : reverse(s) ~ s", "s = [1, 0]"},
      {"law l(p : (a, b)) : (fst(p), snd(p)) ~ p", "p = bottom"},
      {"law l(expr m : int) : m + m ~ 2 * m", "m = 0 ? 1"},
      {"law l(x : int, y : int, z : int) : (x ? y) ? z ~ x ? (y ? z)", "x = 0, y = 1, z = 2"},
      {"law l(s : stream(bool)) : rest(s) ~ s", "s = true : (let loop = false : loop in loop)"},
      {"law l(f : int -> int) : f(0) + f(0) ~ 2 * f(0)", "f = λ_. 0 ? 1"},
      {"total law l(f : Nat -> bool) : f(Z) ~ f(S(Z))", "f = λv. case v of { S(_) -> true; _ -> false }"},
      {"law l(x) : x + 0 ~ x", "x = false"},
      {"law l(x : int) : (x, λy. y + x) ~ (x, λy. y * x)", "x = 0, argument 1 = 1"},
      {"law l(e : Endless) : seq(e, 0) ~ 1", "e = bottom"},
      {"total law l(x : int) : x ~ 2 when x > 1", "x = 3"},
      {"law l(x : int) under failures-div : spin(x) ~ fail", "x = 0"},
      {"law l(x : int) : x ? 1 refines x", "x = 0"}};
  for (const auto& [law, instance] : laws) EXPECT_EQ(refuted(law), instance) << law;
}

TEST(Narrowing, KeepsToTheInputsOfTheLaw) {
  for (const std::string law :
       {"total law l(p : (a, b)) : (fst(p), snd(p)) ~ p", "pure law l(expr m : int) : m + m ~ 2 * m",
        "law l(s : stream(int)) : isnil(s) ~ false", "law l(s : stream(int)) : first(s) * 0 ~ 0",
        "total law l(e : Endless) : 0 ~ 1", "total law l(f : int -> int) : f(0) * 0 ~ 0",
        "law l(x : total 3..5) : x > 2 and x < 6 ~ true",
        "pure law l(f : a -> b) : seq(f(bottom), 0) ~ bottom when f(bottom) ~ bottom"}) {
    for (const bool has_symbols : {false, true}) EXPECT_EQ(refuted(law, has_symbols, 300'000), "none") << law;
  }
}

TEST(Narrowing, CallsTheFunctionsThatAFunctionIsGiven) {
  EXPECT_THAT(refuted("total law l(g : (int -> int) -> int) : g(λv. 0) ~ g(λv. 1)"), HasSubstr("v(0)"));
}

TEST(Narrowing, TheSolverFindsWhatNoEnumerationWould) {
  EXPECT_EQ(refuted("total law l(x : int) : 7 * x == 7000021 ~ false", true), "x = 1000003");
  EXPECT_EQ(refuted("total law l(x : int) : x / -1000 == 5 and x % -1000 == -1 ~ false", true), "x = -5001");
  EXPECT_EQ(refuted("total law l(x : 500..900) : x < 900 ~ true", true), "x = 900");
  EXPECT_EQ(refuted("total law l(s : list(int)) : sum(s) == 12345 ~ false", true), "s = [12345]");
}

/// The twin checks each instance of a finite domain through CCS.
TEST(Narrowing, RefutesWhatEnumerationRefutes) {
  const Options briefly{.limits = {60}, .threads = 1};
  unsigned false_laws = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    Random random(seed);
    const RandomLaw made = random_law(random, true);
    // Runs on holes have no silent steps to count.
    if (!prover::counts_only_visible_steps(made.question.relation)) continue;
    const std::string law = made.text("0..1");
    const Program program = Program::parse(law_library + law);
    const translate::core::Theory theory = translate::core::lower_laws(program.module());
    if (translate::Instances::count(theory.laws[0]).value() > 40) continue;
    const prover::Finding finding = prover::Enumeration(theory).look_quickly(briefly);
    if (finding.verdict == Verdict::unknown) continue;
    false_laws += finding.verdict == Verdict::no ? 1 : 0;
    EXPECT_EQ(prover::refute::Narrowing(theory, false).advance(enough_work, briefly).has_value(),
              finding.verdict == Verdict::no)
        << law;
  }
  EXPECT_GT(false_laws, seeds(60) / 20);
}

}  // namespace
}  // namespace ccs::test
