#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"
#include "translate/core/lower.hpp"
#include "translate/graph/search.hpp"
#include "translate/pictures/function_graph.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::test {
namespace {

using translate::Diagram;

Program fgl_program(const std::string& text) { return Program::parse(text, "p.fgl"); }

/// On every engine, and after printing as a program of the applicative language.
void expect_results(const Program& tried, const std::string& expected, const std::string& label) {
  for (const Outcomes& outcomes :
       {prover::run_translation(tried.translate(), {}), tried.run_machine(),
        translate::graph::find_outcomes(tried, {}).outcomes, Program::parse(tried.text()).run_machine()}) {
    EXPECT_EQ(fmt::format("{}", fmt::join(outcomes.results, " ")), expected) << label;
    EXPECT_TRUE(outcomes.total) << label;
  }
}

void expect_values(const std::vector<std::pair<std::string, std::string>>& cases) {
  const Program scope =
      fgl_program("FUNCTION loop RESULT loop() FUNCTION id x RESULT x FUNCTION k(x, y) RESULT x");
  for (const auto& [expression, expected] : cases)
    expect_results(scope.with_main(expression), expected, expression);
}

TEST(Fgl, OperatorsFollowTheTable) {
  expect_values({{"cons(1 + 2 * 3, 7 mod 4, -7 mod 4, 7 - 2 - 1, 7 / 2, - id 2)", "(7, 3, 1, 4, 3, -2)"},
                 {"cons(ADD(1, 2), mult(2, 3), mod(7, 4), lessp(1, 2), eq(1, 2), cond(0, 1, 2))",
                  R"((3, 6, 3, "t", [], 1))"},
                 {"cons(1 <> 2, 2 <= 2, 1 > 2, 1 >= 2)", R"(("t", "t", [], []))"},
                 {"cons('a' = 'a', 'a' = 1, nil() = 'nil', cons(1, 2) = cons(1, 2), id = id)",
                  R"(("t", [], "t", [], []))"},
                 {"cons(1 and 'x', 1 and nil, nil and loop, 5 or loop, nil or 5, nil or nil)",
                  R"(("t", [], [], "t", "t", []))"},
                 {"cons(null 'nil', null 0, null cons(loop, loop))", R"(("t", [], []))"},
                 {"cons(atom 1, atom nil, atom id, atom cons(), atom cons(1), atom cons(1, 2, 3))",
                  R"(("t", "t", "t", [], [], []))"},
                 {"cons(numberp 1, numberp '1', numberp nil, numberp id)", R"(("t", [], [], []))"},
                 {"cons(head cons(1, loop, loop), tail cons(loop, loop, 3), tail cons 4)", "(1, 3, 4)"},
                 {"cons(select(2, cons(loop, 5, loop)), select(-3, cons(6, 7, 8)), select(-1, cons(1, 9)))",
                  "(5, 6, 9)"},
                 {"cons(apply(k, 1, loop), (id id) 2, id(k)(3, 4), apply(add, 2, 2))", "(1, 2, 3, 4)"}});
}

TEST(Fgl, AWrongTypeIsErrorAndErrorSpreads) {
  for (const char* const wrong : {"'a' + 1",
                                  "1 * nil",
                                  "id < 2",
                                  "1 mod 0",
                                  "1 / 0",
                                  "head 1",
                                  "tail nil",
                                  "head cons()",
                                  "select(0, cons(1, 2))",
                                  "select(3, cons(1, 2))",
                                  "select(-3, cons(1, 2))",
                                  "select('a', cons(1, 2))",
                                  "select(1, 5)",
                                  "select(-9223372036854775808, cons(1, 2))",
                                  "apply(1, 2)",
                                  "apply(id, 1, 2)",
                                  "error + 1",
                                  "error = error",
                                  "1 = error",
                                  "atom error",
                                  "null error",
                                  "numberp error()",
                                  "IF error THEN 1 ELSE 2",
                                  "error and 1",
                                  "1 and error",
                                  "nil or error",
                                  "merge(1, nil)",
                                  "merge(nil, 1)",
                                  "merge(1, 2)"})
    expect_values({{wrong, "Error"}});
  expect_values({{"cons(k(1, error), head cons(2, error), IF 1 THEN 3 ELSE error)", "(1, 2, 3)"}});
  EXPECT_THAT(fgl_program("FUNCTION main RESULT 9223372036854775807 + 1").run_machine().errors,
              ElementsAre(RunError{"p.fgl:1:42", "integer overflow"}));
}

TEST(Fgl, ConcurrentOperators) {
  expect_values({{"cons(par(1, loop), seq(1, 2, 3), apar(1, 2))", "(1, 3, 2)"},
                 {"cons(pcond(loop, 3, 1 + 2), pcond(0, 1, loop), pcond(nil, loop, 2))", "(3, 1, 2)"},
                 {"cons(pcond(error, 1, 1), pcond(error, 1, 2), 3)", "(1, 1, 3)"},
                 {"merge(cons(1, 2), nil)", "(1 : Error)"},
                 {"amb(loop, 1) + amb(10, 20)", "11 21"},
                 {"merge(cons(1, cons(2, nil)), cons(3, nil))", "[1, 2, 3] [1, 3, 2] [3, 1, 2]"},
                 {"head merge(loop, cons(1, nil))", "1"}});
}

TEST(Fgl, BlocksKnowWhatTheyDefineOrImport) {
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {"fUnCtIoN main LeT a bE cons(1, b), b Be cons(2, a) rEsUlT head tail tail tail a", "2"},
           {"FUNCTION main RESULT c + c() WHERE FUNCTION c RESULT amb(0, 1) END", "0 1 2"},
           {"FUNCTION main LET k BE 2 RESULT f 1 WHERE FUNCTION f x IMPORTS k RESULT g x WHERE "
            "FUNCTION g y IMPORTS (k, x) RESULT k * 10 + x + y END END",
            "22"},
           {"FUNCTION main LET head BE 1, in BE 2, isint BE 3, _ BE 4, Error BE 5, _1 BE 6 "
            "RESULT head + in + isint + _ + Error + _1 + f 0 WHERE FUNCTION f x RESULT head cons(100, x) END",
            "121"},
           {"FUNCTION main RESULT " + repeated("1 + ", 450) + "1", "451"}})
    expect_results(fgl_program(text), expected, text.substr(0, 80));
  expect_results(fgl_program("FUNCTION main LET k BE 2 RESULT k FUNCTION f x RESULT x + 1").with_main("f k"),
                 "3", "f k");
}

TEST(Fgl, MistakesAreRefusedWithTheirPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"FUNCTION f RESULT 1\nFUNCTION main RESULT f()",
            "2:22: error: `f` is not known in `main`; add it to the IMPORTS"},
           {"FUNCTION main RESULT f() WHERE FUNCTION f RESULT g() FUNCTION g RESULT 1 END",
            "`g` is not known in `f`"},
           {"FUNCTION main LET k BE 1 RESULT 1 WHERE FUNCTION f RESULT 1 WHERE FUNCTION g IMPORTS k RESULT k "
            "END END",
            "`k` is not known in `f`"},
           {"FUNCTION main IMPORTS nothing RESULT 1", "1:23: error: unbound name `nothing`"},
           {"FUNCTION main RESULT selct(1, 2)", "did you mean `select`?"},
           {"FUNCTION f(x, x) RESULT 1", "`x` is defined twice in `f`"},
           {"FUNCTION f x RESULT f(1, 2)", "`f` takes 1 argument, but is given 2"},
           {"FUNCTION main RESULT head(1, 2)", "`head` takes 1 argument"},
           {"FUNCTION main x RESULT x", "`main` takes no arguments"},
           {"FUNCTION main LET x 1", "expected `BE`"},
           {"FUNCTION main RESULT 1 WHERE FUNCTION f RESULT 1", "expected `END`, but the text ends"},
           {"FUNCTION main RESULT 'a\n'", "no closing quote"},
           {"FUNCTION main RESULT 1 2", "1:24: error: expected an operator"},
           {"", "expected `FUNCTION`"},
           {"FUNCTION main RESULT " + repeated("head ", 100'000), "levels deep"},
           {"FUNCTION main RESULT " + repeated("(", 100'000), "levels deep"},
           {"FUNCTION main RESULT " + repeated("1 + ", 100'000), "levels deep"},
           {"FUNCTION main RESULT f" + repeated("(1)", 100'000), "levels deep"},
           {repeated("FUNCTION f RESULT 1 WHERE ", 100'000), "levels deep"}}) {
    EXPECT_THAT(error_of([source = text] { fgl_program(source); }), HasSubstr(message)) << text.substr(0, 80);
  }
}

/// Each arrow as "from>to", in order.
Texts arrows(const Program& drawn) {
  const Diagram diagram = translate::function_graph(drawn);
  Texts texts;
  for (const Diagram::Arrow& arrow : diagram.arrows)
    texts.push_back(diagram.nodes[arrow.from].label + ">" + diagram.nodes[arrow.to].label);
  std::sort(texts.begin(), texts.end());
  return texts;
}

TEST(FunctionGraphs, ShowSharingCyclesAndImports) {
  EXPECT_THAT(arrows(fgl_program("FUNCTION main LET x BE amb(1, 2) RESULT x + x")),
              ElementsAre("+>result", "1>x = amb", "2>x = amb", "x = amb>+", "x = amb>+"));
  EXPECT_THAT(arrows(fgl_program("FUNCTION main LET s BE cons(1, tail s) RESULT s")),
              ElementsAre("1>s = cons", "s = cons>result", "s = cons>tail", "tail>s = cons"));
  EXPECT_THAT(arrows(fgl_program("FUNCTION f g RESULT h WHERE FUNCTION h x IMPORTS g RESULT g x END")),
              ElementsAre("apply>result", "envelope of h>result", "g>apply", "x>apply"));
  EXPECT_THAT(arrows(Program::parse("unused = 0; f(h : _) = h; let (a, b) = (1, a) in f([b])")),
              ElementsAre("(a, b) = tuple>a", "(a, b) = tuple>b", "1>(a, b) = tuple", "a>(a, b) = tuple",
                          "b>list", "f>result", "h>result", "list>f"));
}

TEST(FunctionGraphs, EveryModelCanBeDrawn) {
  const Sandbox sandbox;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(CCS_SOURCE_DIR "/models")) {
    if (entry.path().extension() != ".fgl" && entry.path().extension() != ".app") continue;
    EXPECT_EQ(ccs_command("draw '" + entry.path().string() + "' -o p.svg").err, "") << entry.path();
  }
  write("p.fgl", R"(FUNCTION main RESULT '"]; <a> & \N')");
  EXPECT_EQ(ccs_command("draw p.fgl -o p.svg").status, 0);
  EXPECT_THAT(read_file("p.svg"), HasSubstr(R"(&lt;a&gt; &amp; \\N)"));
  EXPECT_THAT(ccs_command("draw p.fgl").out, StartsWith("digraph {"));
  EXPECT_EQ(ccs_command("draw p.fgl -o p.png").status, 2);
}

}  // namespace
}  // namespace ccs::test
