#include <fmt/format.h>

#include <boost/multiprecision/cpp_int.hpp>
#include <sstream>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "translate/core/lower.hpp"
#include "translate/graph/search.hpp"
#include "translate/prover/programs/observed.hpp"
#include "translate/typing/stream_check.hpp"

namespace ccs::test {
namespace {

using Rational = boost::multiprecision::cpp_rational;

const std::string& model() {
  static const std::string text = read_file(CCS_SOURCE_DIR "/models/gray_code.app");
  return text;
}

Outcomes by_graph(const Program& program) {
  return translate::graph::find_outcomes(program, {100'000}).outcomes;
}

std::string value_of(const std::string& expression) {
  const Outcomes outcomes = by_graph(Program::parse(model() + expression));
  EXPECT_TRUE(outcomes.total) << expression;
  return outcomes.results.size() == 1 ? outcomes.results[0] : "";
}

struct Fraction {
  int above;
  int below;

  [[nodiscard]] Rational value() const { return Rational(above) / below; }
  [[nodiscard]] std::string gray() const { return fmt::format("gray({}, {})", above, below); }
};

const std::vector<Fraction> fractions{{0, 1}, {1, 1}, {1, 2}, {1, 4}, {3, 4},
                                      {5, 8}, {1, 3}, {2, 7}, {9, 10}};

/// The first n signed digits fix a number to within 2^-(n+1).
void expect_digits(const std::string& stream, const Rational& exact) {
  constexpr int count = 40;
  std::istringstream digits(value_of(fmt::format("take({}, gtos({}))", count, stream)));
  Rational sum = Rational(1) / 2;
  Rational weight = sum;
  int read = 0;
  char separator = 0;
  for (int digit = 0; digits >> separator >> digit; ++read) {
    ASSERT_LE(std::abs(digit), 1);
    weight /= 2;
    sum += digit * weight;
  }
  EXPECT_EQ(read, count) << stream;
  EXPECT_TRUE(abs(sum - exact) <= weight) << stream;
}

TEST(GrayCode, EveryCellFollowsTheTentMap) {
  for (const Fraction& fraction : fractions) {
    Rational point = fraction.value();
    for (int cell = 0; cell < 12; ++cell) {
      const std::string expression = fmt::format("first(drop({}, {}))", cell, fraction.gray());
      // At one half the cell may stay empty.
      if (2 * point != 1) {
        EXPECT_EQ(value_of(expression), 2 * point > 1 ? "true" : "false") << expression;
      }
      point = 2 * point > 1 ? Rational(2 - 2 * point) : Rational(2 * point);
    }
    expect_digits(fraction.gray(), fraction.value());
  }
  EXPECT_THAT(
      translate::graph::find_outcomes(Program::parse(model() + "first(gray(1, 2))"), {500}).outcomes.results,
      IsEmpty());
}

TEST(GrayCode, ArithmeticIsExact) {
  for (const Fraction& left : fractions) {
    for (const Fraction& right : fractions) {
      const std::string both = left.gray() + ", " + right.gray();
      const Rational sum = left.value() + right.value();
      expect_digits("average(" + both + ")", sum / 2);
      expect_digits("multiply(" + both + ")", left.value() * right.value());
      expect_digits("sum([" + both + "])", sum > 1 ? Rational(1) : sum);
    }
  }
  expect_digits("sum([gray(1, 4), gray(1, 8), gray(1, 12), gray(1, 24)])", Rational(1) / 2);
  expect_digits("weighted_sum([gray(1, 2), gray(1, 3), gray(1, 1)])", Rational(7) / 12);
}

TEST(GrayCode, SequentialDigitsAreAmongThoseOfTheRace) {
  std::size_t with_several = 0;
  for (const char* const digits : {"[1, 0, -1]", "[0, 1, 1]", "[0, 0, -1]", "[-1, 0, 1]"}) {
    const Program program =
        Program::parse(model() + fmt::format("take(3, gtos(stog(append({}, repeat(1)))))", digits));
    const Outcomes raced = prover::run_translation(program.translate(), {.limits = {20'000}});
    const Outcomes sequential = by_graph(program);
    EXPECT_EQ(sequential.results.size(), 1U);
    EXPECT_THAT(raced.results, ::testing::IsSupersetOf(sequential.results)) << digits;
    with_several += raced.results.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(with_several, 0U);
}

/// The type, or the place and the reason.
std::string checked(const std::string& text) {
  const Program program = Program::parse(text, "p.app");
  const auto found = translate::typing::check_streams(translate::lowered(program));
  const auto* const breach = std::get_if<translate::typing::Breach>(&found);
  return breach == nullptr ? std::get<std::string>(found) : breach->place.error(breach->reason).what();
}

TEST(StreamTypes, TheRulesAcceptTwoHeadedAccess) {
  for (const auto& [text, type] : std::vector<std::pair<std::string, std::string>>{
           {model() + "stog", "([Int]) -> Stream"},
           {model() + "gtos", "(Stream) -> [Int]"},
           {model() + "average", "(Stream, Stream) -> Stream"},
           {model() + "sum", "([Stream]) -> Stream"},
           {model() + "millionths(sum(map(stog, [repeat(0)])))", "Int"},
           {"let s = not(not(true)) : s in s", "Stream"},
           {"f(s) = not(y) : true : false : nh(nh(x)) where y : _ : _ : x = s; f", "(Stream) -> Stream"},
           {"f(s) = first(s) : rest(rest(s)); f", "(Stream) -> Stream"},
           {"f(s) = gamb(first(rest(s)), first(rest(rest(s)))); f", "(Stream) -> AmbBool"},
           {"f((a : b : _) : _) = gamb(a, b); f", "([Stream]) -> AmbBool"},
           {"f(s) = if first(s) then true : s else false : s; f", "(Stream) -> Stream"}})
    EXPECT_EQ(checked(text), type) << text.substr(text.size() - 30);
}

TEST(StreamTypes, ABreachIsNamedByItsPlace) {
  for (const auto& [text, report] : std::vector<std::pair<std::string, std::string>>{
           {"swap(a : b : s) = b : a : s; swap", "1:21: error: a stream must start"},
           {"f(a : s) = a : a : s; f", "1:14: error: a stream must start"},
           {"f(a : _, s) = a : s; f", "1:17: error: a stream must start"},
           {"f(s) = first(s) : s; f", "1:17: error: a stream must start"},
           {"f(n) = (n == 1) : f(n); f", "1:17: error: a stream must start"},
           {"g(a, s) = a : s; f(s) = nh(g(true, s)); f", "1:13: error: a stream must start"},
           {"f = true : nil; f", "1:12: error: a stream has no end"},
           {"f(s) = map(not, s); f", "1:8: error: `map` builds a list that is no stream"},
           {"f(a : _ : b : _) = gamb(a, b); f", "1:20: error: the arguments of `gamb`"},
           {"f(a : b : _) = gamb(b, a); f", "1:16: error: the arguments of `gamb`"},
           {"f(a : _, _ : b : _) = gamb(a, b); f", "1:23: error: the arguments of `gamb`"},
           {"f(b) = b or not(1); f", "1:17: error: this is of type Int, where Bool is needed"},
           {"f(x) = x(x); f", "would have to hold itself"},
           {"f = amb(true, false); f", "1:5: error: the rules have no concurrency"},
           {"let a = not(a), s = a : s, t = true : t in nh(s)", "a stream must start"},
           {"let s = rest(s) in gamb(first(s), first(s))", "the arguments of `gamb`"}})
    EXPECT_THAT(checked(text), HasSubstr(report)) << text;
  std::string doubling = "f0(x) = (x, x);";
  for (int level = 1; level < 40; ++level)
    doubling += fmt::format("f{0}(x) = f{1}(f{1}(x));", level, level - 1);
  EXPECT_THAT(error_of([&] { checked(doubling + "f39"); }), HasSubstr("has more than 10000 parts"));
}

TEST(StreamTypes, ATypedProgramNeverLacksASharedRedex) {
  unsigned typed = 0;
  unsigned refused_rightly = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text = model();
    for (const char* const name : {"f", "g"}) {
      text += fmt::format("{}(s, t) = {} : {}{} where {{ a : b : x = s; c : y = t }};\n", name,
                          random.pick({"a", "not(a)", "b", "c", "true", "(a == c)"}),
                          random.pick({"", "", "true : ", "false : true : ", "b : "}),
                          random.pick({"x", "nh(x)", "rest(x)", "nh(nh(y))", "s"}));
    }
    text += fmt::format("take(6, gtos(f(g({}, {}), {})))", fractions[random.below(fractions.size())].gray(),
                        fractions[random.below(fractions.size())].gray(), fractions[2].gray());
    const bool is_typed = checked(text) == "[Int]";
    const Outcomes outcomes = translate::graph::find_outcomes(Program::parse(text), {50}).outcomes;
    EXPECT_TRUE(!is_typed || outcomes.errors.empty()) << text.substr(model().size());
    typed += is_typed ? 1 : 0;
    refused_rightly += outcomes.errors.empty() ? 0 : 1;
  }
  EXPECT_GT(typed, seeds(30));
  EXPECT_GT(refused_rightly, seeds(30));
}

TEST(StreamTypes, TheCommandAnswersYesOrNo) {
  const Sandbox sandbox;
  write("p.app", "good(s) = true : s;\nbad(a, s) = a : s;");
  EXPECT_THAT(ccs_command("typecheck p.app:good --json").out,
              HasSubstr(R"("verdict":"yes","type":"(Stream) -> Stream")"));
  const Output refused = ccs_command("typecheck p.app:bad --json");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.out, HasSubstr(R"("place":"p.app:2:15")"));
}

}  // namespace
}  // namespace ccs::test
