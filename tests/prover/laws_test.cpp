#include <fmt/format.h>

#include "ccs/prove.hpp"
#include "tests/support/helpers.hpp"
#include "translate/core/lower.hpp"
#include "translate/laws/instances.hpp"

namespace ccs::test {
namespace {

/// The verdict, and after a "no" the instance.
std::string check(const std::string& law, const Options& options = {},
                  std::chrono::milliseconds time_for_a_law = std::chrono::seconds(60)) {
  const Program program = Program::parse(
      "inc(v) = (v + 1) % 3; odd(v) = v % 2 == 1; small(v) = v < 2; sums(a, s) = a : sums(a + first(s), "
      "rest(s));"
      "glitch(n, s) = if n == 0 then inc(first(s)) : rest(s) else first(s) : glitch(n - 1, rest(s));"
      "upto(s) = if first(s) == 0 then nil else first(s) : upto(rest(s)); law it" +
      law);
  const LawResult result = verify_laws(program, {.time_for_a_law = time_for_a_law}, options)[0];
  std::string text(to_string(result.verdict));
  for (const auto& [name, value] : result.counterexample.value_or(Counterexample{}).instance)
    text += fmt::format(", {} = {}", name, value);
  return text;
}

TEST(Laws, InstancesComeSimplestFirst) {
  const Program program = Program::parse("law it(x : 0..1, s : stream(bool)) : x ~ x;");
  const translate::core::Theory theory = translate::core::lower_laws(program.module());
  const translate::Instances instances(theory);
  Texts values;
  for (std::size_t index = 0; index < instances.size(); ++index)
    values.push_back(instances[index].in_words()[0].second);
  EXPECT_THAT(values, ElementsAre("0", "1", "bottom", "0 ? 1", "0 ? bottom", "1 ? bottom"));
}

TEST(Laws, ARefutationIsTheSimplestInstanceOnAnyNumberOfThreads) {
  for (const unsigned threads : {1, 3}) {
    EXPECT_EQ(check("(x : 0..2) : x + x ~ 2 * x", {.threads = threads}), "yes");
    EXPECT_EQ(check("(expr m : 0..2) : m + m ~ 2 * m", {.threads = threads}), "no, m = 0 ? 1");
    EXPECT_EQ(check("(x : 0..2, y : 0..2) : x * y ~ if x == 0 then 0 else x * y", {.threads = threads}),
              "no, x = 0, y = bottom");
    EXPECT_EQ(check("(x : 0..2, y : 0..2) : x * y ~ x * y % 4", {.threads = threads}), "no, x = 2, y = 2");
  }
}

TEST(Laws, TheRelationMatters) {
  EXPECT_EQ(check("() : bottom ~ fail"), "yes");
  EXPECT_EQ(check("() under div-branching : bottom ~ fail"), "no");
  EXPECT_THAT(error_of([] { check("() under weka : 1 ~ 1"); }), HasSubstr("unknown relation `weka`"));
}

TEST(Laws, AnEndlessInstanceHidesNoRefutationAndIsNeverAProof) {
  const std::string up = " where up(k) = if k < 0 then 0 else up(k + 1)";
  EXPECT_EQ(check("(x : 0..1) : (if x == 0 then up(0) else 1" + up + ") ~ if x == 0 then bottom else 2"),
            "no, x = 1");
  EXPECT_EQ(check("() : (up(0)" + up + ") ~ 0", {.limits = {300}}, std::chrono::milliseconds(500)),
            "unknown");
}

TEST(Laws, StreamLawsWithFiniteMemoryAreProved) {
  for (const std::string law :
       {"(s : stream(0..2)) : map(inc, map(inc, map(inc, s))) ~ s",
        "(s : stream(0..3)) : filter(odd, filter(small, s)) ~ filter(λv. small(v) and odd(v), s)",
        "(s : stream(0..2)) : zipWith(λv ahead. seq(ahead, v), s, drop(2, s)) ~ s",
        "(s : stream(0..2)) under failures-div : rest(map(inc, s)) ~ map(inc, rest(s))",
        "(s : stream(0..2)) : map(inc, upto(s)) ~ append(map(inc, upto(s)), nil)",
        "(s : stream(bool)) : map(λv. bottom, s) ~ map(λv. fail, rest(s))",
        "(k : 0..1, s : stream(0..1)) : map(λv. v * k, s) ~ map(λv. k * v, s)",
        "(s : stream(0..1)) : map(λv. v ? 2, s) ~ map(λv. 2 ? v, s)",
        "(x : stream(0..1), y : stream(0..1)) : map(fst, zipWith(λa b. (a, b), x, y)) ~ x"}) {
    EXPECT_EQ(check(law), "yes") << law;
  }
}

TEST(Laws, AStreamLawIsRefutedHoweverLateOrDeepItFails) {
  EXPECT_EQ(check("(s : stream(0..2)) : glitch(150, s) ~ s"), "no, s = let loop = 0 : loop in loop");
  for (const std::string law :
       {"(s : stream(0..2)) : (s, 1) ~ (s, 2)", "(s : stream(0..2)) : bottom : s ~ bottom : map(inc, s)",
        "(s : stream(0..2)) : filter(odd, s) ~ let ones = 1 : ones in ones",
        "(s : stream(0..1)) : take(4, s) ~ case take(4, s) of { [1, 0, 1, 1] -> nil; other -> other }",
        "(s : stream(0..1)) under div-branching : map(λv. bottom, s) ~ map(λv. fail, s)",
        "(s : stream(0..1)) : map(λv. 1 / v, s) ~ map(λv. if v == 0 then fail else 1, s)",
        "(s : stream(0..1)) : map(λv. v ? 2, s) ~ s"}) {
    EXPECT_THAT(check(law), StartsWith("no, s = ")) << law;
  }
}

TEST(Laws, PrefixesAreNoProof) {
  EXPECT_EQ(check("(s : stream(0..1)) : sums(0, s) ~ map(λv. if v > 100000 then 0 else v, sums(0, s))",
                  {.limits = {1000}}, std::chrono::milliseconds(500)),
            "unknown");
}

}  // namespace
}  // namespace ccs::test
