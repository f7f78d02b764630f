#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::test {
namespace {

Texts results(const std::string& text, Scheme scheme) {
  return prover::run_translation(Program::parse(text).translate(scheme), {}).results;
}

Comparison compare(const std::string& text, const std::string& left, const std::string& right,
                   Relation relation = Relation::weak) {
  const Program program = Program::parse(text);
  return prover::compare_closed(translate::lowered(program.with_main(left)),
                                translate::lowered(program.with_main(right)), {relation},
                                {.limits = {100'000}})
      .comparison;
}

TEST(Schemes, TheTranslationReadsLikeTheReport) {
  const Program program = Program::parse("Double = λx. x + x,\nDouble(0 □ 1)", "p.app");
  const std::string paper = program.translate(Scheme::paper).text();
  EXPECT_THAT(paper, HasSubstr("CELL_x = omega_x.'gamma_x.rho_x(y).'beta_x(y).NEW_x(y);\nNEW_x(y) = "
                               "omega_x.'beta_x(y).NEW_x(y);"));
  EXPECT_THAT(paper, HasSubstr("* Double(x), from p.app:1:1\nDouble ="));
  const std::string ports = program.translate().text();
  EXPECT_THAT(ports, HasSubstr("CELL(omega_x, gamma_x, rho_x)"));
  EXPECT_THAT(ports, HasSubstr("\nDouble(omega_x, rho) ="));
}

TEST(Schemes, ThePaperCopiesATailButNotAHead) {
  const std::string tail = "F = λs. first(rest(s)) + first(rest(s)), F(app(5, app(0 ? 1, nil)))";
  EXPECT_THAT(results(tail, Scheme::ports), ElementsAre("0", "2"));
  EXPECT_THAT(results(tail, Scheme::paper), ElementsAre("0", "1", "2"));
  EXPECT_THAT(results("F = λs. first(s) + first(s), F(app(0 ? 1, nil))", Scheme::paper),
              ElementsAre("0", "2"));
  EXPECT_THAT(results("G = λf A el. app(f, app(A, app(app(el, nil), nil))), G(1, 2, 3 ? 4)", Scheme::paper),
              ElementsAre("[1, 2, [3]]", "[1, 2, [4]]"));
}

TEST(Schemes, ThePaperNamesWhatItCannotTranslate) {
  for (const auto& [text, construct] :
       {std::pair{"1 + amb(1, 2)", "1:5: error: the `paper` scheme cannot translate `amb`"},
        {"(1, 2)", "a tuple"},
        {"let x = 1 in x", "`let`"},
        {"f(0) = 1; f(0)", "pattern matching"},
        {"length(nil)", "the prelude's `length`"}}) {
    EXPECT_THAT(error_of([source = text] { results(source, Scheme::paper); }), HasSubstr(construct));
  }
}

/// The random programs of 1982 never use a stream twice, so nothing is copied.
TEST(Schemes, BothSchemesAgreeWhereNoTailIsCopied) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const Program program = Program::parse(random_program(random, Language::of_1982, 3));
    const Comparison comparison =
        equivalent(program.translate().agent(), program.translate(Scheme::paper).agent(),
                   Relation::div_branching, {.limits = {2000}, .threads = 1});
    EXPECT_NE(comparison.verdict, Verdict::no) << program.text() << comparison.formula;
    compared += comparison.verdict == Verdict::yes ? 1 : 0;
  }
  EXPECT_GT(compared, seeds(270));
}

/// This is the test of the translation's `confluent` declaration.
TEST(Schemes, TheReducedAndTheUnreducedTranslationAreEquivalent) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const bool by_paper = seed % 4 == 0;
    const Program program =
        Program::parse(random_program(random, by_paper ? Language::of_1982 : Language::whole, 2));
    const Model model = program.translate(by_paper ? Scheme::paper : Scheme::ports);
    const Options bounded{.limits = {1500}, .threads = 1};
    const Lts full = lts_of(model.agent(), {}, bounded);
    if (!full.is_complete()) continue;
    const Lts reduced = lts_of(model.agent(), {.reduce = true}, {.threads = 1});
    EXPECT_EQ(equivalent(full, reduced, Relation::div_branching).verdict, Verdict::yes) << program.text();
    EXPECT_EQ(explore(agent(model.text()), {.reduce = true}).states, reduced.state_count()) << program.text();
    const Outcomes plain = prover::run_translation(model, {.limits = {5000}, .threads = 1, .reduce = false});
    const Outcomes quick = prover::run_translation(model, {.threads = 1});
    if (plain.limit != Limit::none) continue;
    EXPECT_EQ(std::tie(plain.results, plain.total, plain.may_fail, plain.may_diverge),
              std::tie(quick.results, quick.total, quick.may_fail, quick.may_diverge))
        << program.text();
    ++compared;
  }
  EXPECT_GT(compared, seeds(250));
}

TEST(Schemes, DeterministicWorkIsOneStepAndLoopsAreFiniteState) {
  const auto states = [](const std::string& text) {
    return explore(Program::parse(text).translate().agent(), {.reduce = true}, {.limits = {10'000}});
  };
  EXPECT_EQ(states("Fib = λn. if n < 2 then n else Fib(n - 1) + Fib(n - 2), Fib(18)").states, 2U);
  EXPECT_EQ(states("Retry = λx. x ? Retry(x), Retry(1)").states, 3U);
  EXPECT_EQ(states("Loop = λx. Loop(x), Loop(0)").transitions, 1U);
}

TEST(Observers, SeeWhenAChoiceIsMade) {
  EXPECT_EQ(compare("", "(1 ? 2) ? 3", "3 ? (2 ? 1)").verdict, Verdict::yes);
  EXPECT_EQ(compare("", "(1 ? 2) ? 3", "1 ? (2 ? 3)").verdict, Verdict::no);
  EXPECT_EQ(compare("after(x, y) = seq(x, x + y);", "(0 ? 1) + (0 ? 2)", "after(0 ? 1, 0 ? 2)").verdict,
            Verdict::no);
}

TEST(Observers, TellApartWhatAContextCan) {
  const std::string definitions =
      "data T = Node(l, r) | Leaf; ones = 1 : ones; tree = Node(tree, tree); odd(n) = if n == 0 then Leaf "
      "else Node(odd(n - 1), tree);";
  for (const auto& [left, right] : {std::pair{"bottom : [1]", "bottom : [2]"},
                                    {"bottom : [1]", "bottom"},
                                    {"(ones, 1)", "(ones, 2)"},
                                    {"let x = 0 ? 1 in (x, bottom, x)", "(0 ? 1, bottom, 0 ? 1)"},
                                    {"let r = ref(1) in (r, r)", "(ref(1), ref(1))"},
                                    {"(1, 2)", "Node(1, 2)"},
                                    {"1 / 0", "fail"},
                                    {"[1 / 0, fail]", "[fail, 1 / 0]"},
                                    {"nil", "\"[]\""},
                                    {"tree", "odd(40)"},
                                    {"ones", "append(take(300, ones), 2 : ones)"}}) {
    const Comparison comparison = compare(definitions, left, right);
    EXPECT_EQ(comparison.verdict, Verdict::no) << left;
    EXPECT_NE(comparison.formula, "") << left;
  }
  EXPECT_EQ(compare("", "[bottom]", "[fail]", Relation::div_branching).verdict, Verdict::no);
}

TEST(Observers, ProveCyclicValuesEqual) {
  const std::string definitions =
      "data T = Node(l, r); tree = Node(tree, tree); flip(b) = b : flip(not(b)); holes = bottom : holes;";
  for (const auto& [left, right] : {std::pair{"let s = 1 : s in s", "let s = 1 : 1 : s in s"},
                                    {"tree", "let t = Node(Node(t, t), t) in t"},
                                    {"flip(true)", "let s = true : false : s in s"},
                                    {"holes", "let s = fail : s in s"},
                                    {"1 / 0", "1 / 0 + 2 / 0"}}) {
    EXPECT_EQ(compare(definitions, left, right).verdict, Verdict::yes) << left;
  }
  EXPECT_EQ(compare(definitions, "flip(true)", "true : flip(false)", Relation::failures_div).verdict,
            Verdict::yes);
}

TEST(Observers, AFunctionHasNone) {
  EXPECT_THAT(error_of([] { compare("", "[λx. x]", "[λx. x]"); }), HasSubstr("`law`"));
}

TEST(Schemes, ATupleTooWideToTranslateIsRefusedAtAPlace) {
  const auto translate = [](std::size_t parts) {
    return Program::parse("\"" + repeated("λ", 300) + "\" ? (1" + repeated(", 1", parts) + ")", "p.app")
        .translate();
  };
  EXPECT_TRUE(translate(2400).defines("Main"));
  EXPECT_THAT(error_of([&] { translate(3000); }),
              StartsWith("p.app:1:304: error: this program's CCS would nest too deep"));
}

}  // namespace
}  // namespace ccs::test
