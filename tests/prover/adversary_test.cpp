// The prover's adversary. It shares nothing with the prover or its checker: a law that they accept is written
// out for random inputs as closed source text, and compared through CCS. Then it is searched for a
// counterexample.
#include <fmt/format.h>

#include "tests/support/helpers.hpp"
#include "tests/support/random_laws.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/proof/prove.hpp"
#include "translate/prover/refute/narrowing.hpp"

namespace ccs::test {
namespace {

constexpr unsigned shards = 4;
constexpr unsigned instances_of_each = 4;
const Options briefly{.limits = {200}, .threads = 1};

using Values = std::map<char, std::string>;

std::string closed(std::string side, const Values& values) {
  for (const auto& [name, value] : values) {
    if (name != 'm') side = fmt::format("let {} = {} in {}", name, value, side);
    for (std::size_t at = 0; name == 'm' && (at = side.find("(m)")) != std::string::npos;)
      side.replace(at + 1, 1, value);
  }
  return side;
}

/// "Yes" also if the instance does not meet the condition.
Verdict verdict_on(const Program& library, const RandomLaw& law, const Values& values) {
  const auto ask = [&](const std::string& left, const std::string& right, const Question& question) {
    return prover::compare_closed(translate::lowered(library.with_main(closed(left, values))),
                                  translate::lowered(library.with_main(closed(right, values))), question,
                                  briefly)
        .comparison.verdict;
  };
  const Verdict is_met = law.condition.empty() ? Verdict::yes
                         : law.condition_right.empty()
                             ? ask(law.condition, "true", {})
                             : ask(law.condition, law.condition_right, {law.question.relation});
  if (is_met != Verdict::yes) return is_met == Verdict::no ? Verdict::yes : is_met;
  return ask(law.left, law.right, law.question);
}

class Adversary : public ::testing::TestWithParam<unsigned> {};

TEST_P(Adversary, FindsNoInstanceAgainstWhatIsProved) {
  const Program library = Program::parse(law_library);
  const unsigned laws = seeds(50);
  unsigned proved = 0;
  unsigned confirmed = 0;
  const auto report = [&](unsigned done) {
    fmt::print("{} laws, {} proved, {} instances confirmed\n", done, proved, confirmed);
    std::fflush(stdout);
  };
  for (unsigned index = 0; index < laws; ++index) {
    if (index > 0 && index % 1000 == 0) report(index);
    const unsigned seed = index * shards + GetParam();
    Random random(seed);
    const RandomLaw law = random_law(random);
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, law.text()));
    const Program program = Program::parse(law_library + law.text());
    const translate::core::Theory theory = translate::core::lower_laws(program.module());
    // The prover's full effort takes seconds on a law that it cannot prove.
    const unsigned effort = index % 50 == 49 ? 1 : 0;
    if (!prover::Prover(theory).prove({0, law.mark, law.question.relation}, {}, effort).proof) continue;
    ++proved;
    for (unsigned instance = 0; instance < instances_of_each; ++instance) {
      Values values;
      for (const char name : law.parameters) values[name] = random_input(random, name, law.mark);
      const Verdict verdict = verdict_on(library, law, values);
      EXPECT_NE(verdict, Verdict::no) << ::testing::PrintToString(values);
      confirmed += verdict == Verdict::yes ? 1 : 0;
    }
    if (const auto found = prover::refute::Narrowing(theory, false).advance(200'000, briefly))
      ADD_FAILURE() << ::testing::PrintToString(found->instance.in_words());
  }
  report(laws);
  EXPECT_GT(proved, laws / 16);
  EXPECT_LT(proved, laws);
  EXPECT_GT(confirmed, 2 * proved);
}

INSTANTIATE_TEST_SUITE_P(Shards, Adversary, ::testing::Range(0U, shards));

}  // namespace
}  // namespace ccs::test
