// The answers to Haskell laws: classes, overflow, their wording, and what two versions of a file share.
#include "ccs/prove.hpp"
#include "tests/support/helpers.hpp"
#include "translate/jobs/outline.hpp"

namespace ccs::test {
namespace {

using ::testing::Not;
using ::testing::Pair;

LawResult answer_to(const std::string& text, const LawRequest& request = {}) {
  return verify_laws(Program::parse("import Test.QuickCheck\nimport GHC.Exts\n" + text, "M.hs"), request)
      .at(0);
}

std::string versions(const std::string& before, const std::string& after) {
  const Sandbox sandbox;
  write("A.hs", before);
  write("B.hs", after);
  return ccs_command("equiv A.hs B.hs --definitions").out;
}

TEST(HaskellClasses, AYesNamesWhatItAssumes) {
  const LawResult any = answer_to("prop_a x y = elem x [y] === (x == y)");
  EXPECT_EQ(any.verdict, Verdict::yes);
  EXPECT_THAT(any.assumes, IsEmpty());
  EXPECT_THAT(answer_to("prop_a x = x == x").assumes, ElementsAre("Eq a: == is equality"));
  EXPECT_THAT(answer_to("prop_a x y = max x y >= x").assumes, ElementsAre("Ord a: a total order"));
  EXPECT_THAT(answer_to("prop_a t = length t >= 0").assumes, ElementsAre(HasSubstr("the type of lists")));
}

TEST(HaskellClasses, ANoPrefersALawfulType) {
  EXPECT_THAT(answer_to("prop_a x y = x - y == y - x").types, ElementsAre(Pair("a", "Int")));
  EXPECT_THAT(answer_to("prop_a x y = x <> y == y <> x").types, ElementsAre(Pair("a", "[Int]")));
  EXPECT_THAT(answer_to("{-# RULES \"r\" forall m n. m >> n = n #-}").types,
              ::testing::Contains(Pair(::testing::_, "[]")));
  EXPECT_THAT(
      answer_to("class C a where c :: a -> Bool\ninstance C Char where c = (== 'x')\nprop_a x = c x").types,
      ElementsAre(Pair("a", "Char")));
}

TEST(HaskellClasses, WhatHoldsAtIntNeedNotHoldOfAll) {
  const LawResult product = answer_to("prop_a x y = x * y == y * x");
  EXPECT_EQ(product.verdict, Verdict::no);
  EXPECT_THAT(product.holds_at, ElementsAre("a = Int"));
  EXPECT_EQ(answer_to("prop_a x = not (null (show x))").verdict, Verdict::no);
  EXPECT_EQ(answer_to("{-# RULES \"r\" forall x. x == x = seq x True #-}").verdict, Verdict::no);
  EXPECT_EQ(answer_to("{-# RULES \"r\" forall m. fmap id m = m #-}").verdict, Verdict::unknown);
}

TEST(HaskellClasses, TheUsersMethodIsNotTheLibrarysNamesake) {
  const Program program = Program::parse(
      "import Prelude hiding (Eq (..))\nimport qualified Prelude as P\nclass Eq a where (==) :: a -> a -> "
      "Bool\n"
      "prop_a x y = (x == y) P.== (x P.== y)",
      "M.hs");
  EXPECT_EQ(verify_laws(program).at(0).verdict, Verdict::no);
}

TEST(HaskellAnswers, AnOverflowSettlesNothing) {
  const LawRequest briefly{.time_for_a_law = std::chrono::milliseconds(300)};
  for (const std::string claim : {"2 ^ 64 === 2 ^ 65", "2 ^ 64 > 0", "2 ^ 64 === 2 ^ 65 ==> False"})
    EXPECT_EQ(answer_to("prop_a = " + claim, briefly).verdict, Verdict::unknown) << claim;
  const Program program = Program::parse("", "M.hs");
  EXPECT_EQ(compare_programs(program.with_main("2 ^ 64"), program.with_main("2 ^ 65")).comparison.verdict,
            Verdict::unknown);
}

TEST(HaskellAnswers, ShowBothSidesAsFarAsTheyAreDefined) {
  const Sandbox sandbox;
  write("M.hs", "{-# RULES \"twice\" forall xs. reverse (reverse xs) = xs #-}");
  EXPECT_THAT(ccs_command("verify M.hs").out,
              StartsWith("no: rule \"twice\" (M.hs:1) changes the meaning\n  instance: xs = 0 : undefined\n"
                         "  left: undefined    right: 0 : undefined\n  it holds for total inputs\n"));
  const Counterexample found = answer_to(
                                   "data R = R {a :: String, b :: Maybe Int}\nprop_a = R \"x\\1234\\&5\" "
                                   "(Just (-1)) === R (cycle \"y\") undefined")
                                   .counterexample.value();
  EXPECT_THAT(found.left.outcomes.results, ElementsAre("R {a = \"x\\1234\\&5\", b = Just (-1)}"));
  EXPECT_THAT(found.right.values, ElementsAre(::testing::EndsWith("..., b = undefined}")));
}

TEST(HaskellAnswers, ALemmaCanBeAddedToTheFile) {
  const std::string definitions =
      "rev [] = []\nrev (x : xs) = rev xs ++ [x]\nonto [] ys = ys\nonto (x : xs) ys = onto xs (x : ys)\n";
  for (const std::string law :
       {"prop_a xs = rev (rev xs) === xs", "{-# RULES \"r\" forall xs. rev xs = onto xs [] #-}"}) {
    const LawResult proved = answer_to(definitions + law);
    ASSERT_THAT(proved.lemmas, Not(IsEmpty()));
    for (const std::string& lemma : proved.lemmas)
      EXPECT_EQ(answer_to(definitions + lemma).verdict, Verdict::yes) << lemma;
  }
}

TEST(HaskellAnswers, APolymorphicInputCannotLookAtItsArguments) {
  const std::string g = "(g :: forall b. (a -> b -> b) -> b -> b)";
  EXPECT_EQ(
      answer_to("{-# RULES \"r\" forall f xs. map f xs = build (\\c n -> foldr (c . f) n xs) #-}").verdict,
      Verdict::yes);
  EXPECT_EQ(answer_to("{-# RULES \"r\" forall " + g + ". augment g [] = build g #-}").verdict, Verdict::yes);
  // `seq` breaks short cut fusion.
  EXPECT_EQ(answer_to("{-# RULES \"r\" forall k z " + g + ". foldr k z (build g) = g k z #-}").verdict,
            Verdict::no);
  EXPECT_NE(answer_to("{-# RULES \"r\" forall (g :: forall b. b -> b). not (g True) = g False #-}",
                      {.time_for_a_law = std::chrono::milliseconds(300)})
                .verdict,
            Verdict::no);
}

TEST(HaskellAnswers, ATypeWithoutFiniteValuesHasNoTotalInstance) {
  EXPECT_TRUE(answer_to("data S = S Bool S\nprop_a (S b _) = b || not b").is_vacuous);
}

TEST(HaskellAnswers, AWitnessNeedsNoOtherFile) {
  const Sandbox sandbox;
  write("N.hs", "module N where\ntwice b = not (not b)");
  write("M.hs", "import N\nprop_a b = twice b == b\nprop_b x = x == x");
  EXPECT_EQ(ccs_command("verify M.hs --witness laws.json").status, 0);
  EXPECT_EQ(ccs_command("equiv M.hs:twice M.hs:id --witness pair.json").status, 0);
  EXPECT_EQ(ccs_command("witness pair.json M.hs:twice M.hs:id").status, 0);
  write("N.hs", "module N where\ntwice b = not b");
  EXPECT_EQ(ccs_command("witness pair.json M.hs:twice M.hs:id").status, 1);
  EXPECT_EQ(ccs_command("witness pair.json").status, 0);
  EXPECT_THAT(ccs_command("witness laws.json").out,
              HasSubstr("confirmed: prop_b @Int, for all total x :: Int"));
}

TEST(HaskellAnswers, TheSidesOfAnInstanceAreTargets) {
  const Program program = Program::parse("{-# RULES \"r\" forall n xs. take n xs = xs #-}", "M.hs");
  EXPECT_EQ(translate::outline_laws(program).at(0).text, "\"r\" forall n xs. take n xs = xs");
  const auto [left, right] = translate::closed_sides(program, 0, {{"n", "1"}, {"xs", "[3,4]"}});
  EXPECT_THAT(program.with_main(left).run_machine().results, ElementsAre("[3]"));
  EXPECT_THAT(program.with_main(right).run_machine().results, ElementsAre("[3,4]"));
}

TEST(HaskellVersions, TheMethodsOfInstancesAreCompared) {
  const std::string type = "data T a = A | B a";
  EXPECT_THAT(versions(type + " deriving Eq", type + "\ninstance Eq (T a) where _ == _ = True"),
              HasSubstr("(==) @(T a): no"));
  EXPECT_THAT(versions(type + "\ninstance Functor T where { fmap _ A = A; fmap f (B x) = B (f x) }",
                       type + " deriving Functor"),
              HasSubstr("fmap @T: yes"));
  const std::string instance = "\ninstance C Bool";
  EXPECT_THAT(versions("class C a where { c :: a -> Int; c _ = 1 }" + instance,
                       "class C a where { c :: a -> Int; c _ = 2 }" + instance),
              HasSubstr("c @Bool: no"));
}

TEST(HaskellVersions, WhatIsUnchangedNeedsNoSupport) {
  const std::string rest = "half x = scale x / 2\ntwice m = m >> m\n";
  const std::string out =
      versions(rest + "scale x = x * 1.5\nother x = x", rest + "scale x = x * 1.5\nother y = y");
  EXPECT_THAT(out, HasSubstr("-- yes: 4 definitions"));
  EXPECT_THAT(versions(rest + "scale x = x * 1.5", rest + "scale x = x * 2.5"), HasSubstr("half: unknown"));
}

}  // namespace
}  // namespace ccs::test
