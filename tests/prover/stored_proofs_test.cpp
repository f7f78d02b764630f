// What lets a proof outlive the run that found it.
#include <algorithm>

#include "ccs/prove.hpp"
#include "ccs/source/line_reader.hpp"
#include "tests/prover/proof_support.hpp"
#include "tests/support/helpers.hpp"
#include "translate/core/slices.hpp"
#include "translate/prover/checker/logic.hpp"
#include "translate/prover/checker/solver.hpp"

namespace ccs::test {
namespace {

/// Users hold such files. If one fails, mend the change that broke it, and leave the file alone.
TEST(StoredProofs, OfVersionOneAreStillConfirmed) {
  std::size_t confirmed = 0;
  for (const auto& file : std::filesystem::directory_iterator(CCS_SOURCE_DIR "/tests/prover/stored")) {
    const ProofsCheck found = check_proofs(read_file(file.path()));
    EXPECT_EQ(found.verdict, Verdict::yes) << file.path() << ": " << found.flaw;
    confirmed += found.confirmed.size();
  }
  EXPECT_GT(confirmed, 10U);
}

TEST(StoredProofs, DoNotDependOnTheOrderOfLowering) {
  std::vector<std::string> declarations{"data Nat = Z | S(pred : Nat);",
                                        "data Box(a) = Box(tag : (Nat, bool), content : a);",
                                        "size(nil) = Z; size(_ : s) = S(size(s));",
                                        "rev(nil) = nil; rev(x : s) = append(rev(s), [x]);",
                                        "name(b) = if b then \"y\" else \"n\";",
                                        "other = (\"n\", 1, 2);",
                                        "ones = let s = 1 : s in s;"};
  const std::string law =
      "total law it(s : list(Box(a)), b : bool) : (size(rev(s)), name(b), first(ones)) ~ (size(s), "
      "name(not(not(b))), 1);";
  std::optional<boost::json::value> certificate;
  for (std::size_t turn = 0; turn < declarations.size(); ++turn) {
    std::string text;
    for (const std::string& declaration : declarations) text += declaration;
    const Program program = Program::parse(text + law);
    const translate::core::Theory theory =
        translate::core::in_standard_order(translate::core::lower_laws(program.module()));
    const prover::Goal goal{0, Inputs::total};
    if (!certificate) certificate = prover::Prover(theory).prove(goal, {}, 1).proof.value().certificate;
    EXPECT_EQ(prover::check(theory, goal, *certificate), std::nullopt) << text;
    std::rotate(declarations.begin(), declarations.begin() + 1, declarations.end());
  }
}

TEST(StoredProofs, AreOutlinedStepByStep) {
  const Program program =
      Program::parse(std::string(proof_library) + "total law it(s : list(a)) : reverse(reverse(s)) ~ s");
  const std::vector<ProofLine> lines = verify_laws(program, {.outlines_proofs = true}).at(0).proof;
  EXPECT_EQ(lines.at(0).goal, "reverse(reverse(s)) ~ s");
  EXPECT_EQ(std::ranges::count(lines, "lemma", &ProofLine::rule), 2);
  const auto split = std::ranges::find(lines, "split", &ProofLine::rule);
  ASSERT_NE(split, lines.end());
  EXPECT_EQ(split[1].depth, split->depth + 1);
}

TEST(Typing, ATestOfOneChoiceSaysNothingOfAnother) {
  const Laws laws(
      "safe(n) = if n == 0 then 0 else 1 / n; twice(f) = if f(0) == 0 then 0 else 1 / f(0); coin(u) = 0 ? 1;"
      "law it(f : int -> int) : safe(f(0)) ~ twice(f); law other() : twice(coin) ~ twice(inc)");
  prover::checker::Solver solver;
  prover::checker::Logic logic(laws.theory, solver);
  const auto is_wild = [&](std::uint32_t side, Inputs mark) {
    const prover::checker::Term input =
        logic.terms.variable(0, logic.types.of_parameter(laws.theory.laws[0].parameters[0].domain, mark));
    return logic.is_wild(logic.terms.substitute(logic.definitions[side].labelled_body, {&input, 1}));
  };
  EXPECT_FALSE(is_wild(laws.theory.laws[0].claim.left, Inputs::any));
  EXPECT_TRUE(is_wild(laws.theory.laws[0].claim.right, Inputs::any));
  EXPECT_FALSE(is_wild(laws.theory.laws[0].claim.right, Inputs::pure));
  EXPECT_TRUE(is_wild(laws.theory.laws[1].claim.left, Inputs::pure));
  EXPECT_FALSE(is_wild(laws.theory.laws[1].claim.right, Inputs::pure));
}

}  // namespace
}  // namespace ccs::test
