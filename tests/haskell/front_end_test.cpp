// What GHC cannot judge: messages, limits, modules, Curry, and how laws are read.
#include "ccs/prove.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

using ::testing::Not;
using ::testing::Pair;

Texts results(const std::string& text, const std::string& target, const std::string& file = "M.hs") {
  return Program::parse(text, file).with_main(target).run_machine({.max_states = 10'000}).results;
}

std::string refusal(const std::string& text, const std::string& target = "x") {
  return error_of([&] { results(text, target); });
}

LawResult judged(const std::string& text, const std::string& file = "M.hs") {
  return verify_laws(Program::parse(text, file)).at(0);
}

LawResult rule(const std::string& claim, const std::string& declarations = "") {
  return judged(declarations + "\n{-# RULES \"r\" " + claim + " #-}");
}

TEST(HaskellSyntax, BlocksEndWhereTheyCannotGoOn) {
  EXPECT_THAT(results("x = (let a = 1; b = 2 in a + b, [y | let y = 3], (case 1 of n -> n))", "x"),
              ElementsAre("(3,[3],1)"));
  EXPECT_THAT(results("x = do\n  a <- [1, 2]\n  if a > 1\n  then [b]\n  else []\n  where b = 7", "x"),
              ElementsAre("[7]"));
  EXPECT_THAT(results("x = a + b where\n\ta = 1\n        b = 2", "x"), ElementsAre("3"));
  EXPECT_THAT(results("module M where { x = y ; y = 1 }", "x"), ElementsAre("1"));
}

TEST(HaskellSyntax, TakesFilesAsEditorsSaveThem) {
  EXPECT_THAT(results("\xEF\xBB\xBFx = y\r\n  where y = 1 -- it’s\r\n", "x"), ElementsAre("1"));
  EXPECT_THAT(results("x = map fromEnum ('–' : '\"' : \"τ1“\")", "x"), ElementsAre("[8211,34,964,49,8220]"));
  EXPECT_THAT(results("Prose.\n\n> x = 1\n\n\\begin{code}\n  y = x\n\\end{code}\nz = 3", "y", "M.lhs"),
              ElementsAre("1"));
}

TEST(HaskellSyntax, ARedefinedOperatorLosesItsFixity) {
  EXPECT_THAT(results("import Prelude hiding ((+))\na + b = a - b\nx = 2 * 5 + 1", "x"), ElementsAre("8"));
  EXPECT_THAT(refusal("x = 1 == 2 == 3"), HasSubstr("M.hs:1:12: error: `==` does not group"));
}

TEST(HaskellErrors, ATypeErrorNamesBothTypes) {
  EXPECT_THAT(refusal("x = not 'a'"),
              HasSubstr("M.hs:1:9: error: type error: this has the type `Char`, but `Bool` is expected"));
  EXPECT_THAT(refusal("x :: a -> b\nx y = y"),
              HasSubstr("M.hs:2:7: error: type error: this has the type `a`, but `b` is expected"));
  EXPECT_THAT(refusal("x :: a -> Bool\nx y = y == y"), HasSubstr("there is no instance `Eq a`"));
  EXPECT_THAT(refusal("x y = y y"), HasSubstr("type error"));
  EXPECT_THAT(refusal("x y = let { f :: a -> a; f _ = y } in f"), HasSubstr("type error"));
  EXPECT_THAT(refusal("x = show (read \"1\")"), HasSubstr("nothing says which type"));
}

TEST(HaskellErrors, AFaultSpoilsOnlyWhatNeedsIt) {
  const std::string text =
      "import Data.Map\nf 0 = 1\nf (g -> 1) = 2\nf _ = 3\n1 <+> 2 = 3\n_ <+> _ = ]\nh = 1.5\nk = toList\nx = "
      "4";
  EXPECT_THAT(results(text, "x"), ElementsAre("4"));
  EXPECT_THAT(refusal(text, "f 5"),
              HasSubstr("M.hs:3:6: error: the extension ViewPatterns is not supported"));
  EXPECT_THAT(refusal("f (g . g -> 1) = 2\nf _ = 3", "f 5"), HasSubstr("ViewPatterns"));
  EXPECT_THAT(refusal(text, "1 <+> 2"), HasSubstr("M.hs:6:"));
  EXPECT_THAT(refusal(text, "h"), HasSubstr("M.hs:7:5: error: floating point is not supported"));
  EXPECT_THAT(refusal(text, "k"), HasSubstr("it may be from `Data.Map`"));
}

TEST(HaskellErrors, WhatWouldChangeTheMeaningIsRefused) {
  EXPECT_THAT(refusal("{-# LANGUAGE Strict #-}\nx = 1"), HasSubstr("the extension Strict"));
  EXPECT_THAT(refusal("#if 1 + 1\nx = 1\n#endif"), HasSubstr("preprocessor"));
  EXPECT_THAT(refusal("instance Show [Bool] where show _ = \"\"\nx = show [True]"), HasSubstr("overlap"));
}

TEST(HaskellErrors, LimitsAreStated) {
  EXPECT_THAT(refusal("x = " + repeated("(", 5000) + "1" + repeated(")", 5000)), HasSubstr("nests too deep"));
  EXPECT_THAT(refusal("x = 1" + repeated(" + 1", 20'000)), HasSubstr("nests too deep"));
  EXPECT_THAT(refusal("d a = (a, a)\nx = " + repeated("d $ ", 40) + "'a'"), HasSubstr("too large"));
  EXPECT_THAT(refusal("f :: Show a => a -> String\nf a = show a ++ f (a, a)\nx = f 'a'"),
              HasSubstr("ever larger types"));
  EXPECT_THAT(results("x = length [0" + repeated(", 1", 5000) + "]", "x"), ElementsAre("5001"));
}

TEST(HaskellTypes, ARestrictedValueTakesItsTypeFromAnyUse) {
  const std::string text =
      "data N = N Integer deriving Show\ninstance Num N where fromInteger = N\nx = 1\ny :: N\ny = x";
  EXPECT_THAT(results(text, "x"), ElementsAre("N 1"));
}

TEST(HaskellRuns, ATopLevelValueIsShared) {
  EXPECT_THAT(results("fibs = 0 : 1 : zipWith (+) fibs (tail fibs)", "fibs !! 80"),
              ElementsAre("23416728348467685"));
}

TEST(HaskellRuns, OverflowIsAnErrorAndDivisionByZeroABottom) {
  const Program program = Program::parse("", "M.hs");
  EXPECT_THAT(program.with_main("2 ^ 64").run_machine().errors.at(0).message, HasSubstr("overflow"));
  const Outcomes divided = program.with_main("1 `div` 0").run_machine();
  EXPECT_TRUE(divided.may_fail && divided.errors.empty());
}

TEST(HaskellRuns, TheResultIsWhatGoesToTheStandardOutput) {
  EXPECT_THAT(results("import System.IO",
                      "hSetBuffering stdout NoBuffering >> hPrint stderr 1 >> hPutStr stdout \"a\""),
              ElementsAre("a"));
  EXPECT_EQ(Program::parse("main = ioError (userError \"no\")", "M.hs").run_machine().errors.at(0).message,
            "user error (no)");
}

TEST(HaskellRuns, EveryEngineTellsTheMessageOfAnError) {
  const Sandbox sandbox;
  write("M.hs",
        "f n = if n > 2 then error (\"too large: \" ++ show n) else n\nx = (f 1, const 0 (f 4), f 3)");
  for (const std::string engine : {"ccs", "machine", "graph"})
    EXPECT_THAT(ccs_command("run M.hs:x --engine " + engine).out,
                StartsWith("M.hs:1:21: error: too large: 3\n-- 0 results"));
}

TEST(HaskellSyntax, ThePreprocessorKeepsPlaces) {
  const Sandbox sandbox;
  write("more.h", "#define TWICE(f, v) f (f \\\n (v))\nten = 10\n");
  const std::string text =
      "#include \"more.h\"\n#if defined(TWICE) && !(__GLASGOW_HASKELL__ < 800)\n#ifdef NO\n#error\n#elif "
      "MIN_VERSION_base(4, 9, 0)\n"
      "#define ten ten + 1\n#else\n#define ten 0\n#endif\n#else\nx = 0\n#endif\nx = TWICE((* 2), "
      "TWICE(negate, (ten)))\ny = TWICE(not, 'a')";
  EXPECT_THAT(results(text, "x"), ElementsAre("44"));
  EXPECT_THAT(refusal(text, "y"), HasSubstr("M.hs:14:5: error: type error"));
  EXPECT_THAT(results("#if 0\n> x = 1\n#else\n> x = 2\n#endif", "x", "M.lhs"), ElementsAre("2"));
  write("self.h", "#include \"self.h\"");
  write("notes.txt", "x = 1");
  EXPECT_THAT(refusal("#include \"notes.txt\""), HasSubstr("only a relative path"));
  for (const char* const bad :
       {"#include \"self.h\"", "#include \"none.h\"", "#if 1\nx = 1", "#endif", "#define F(a) a\nx = F(1"})
    EXPECT_THAT(refusal(bad), HasSubstr(": error: ")) << bad;
}

TEST(HaskellSyntax, NamesMayHaveAnyLetters) {
  const std::string text =
      "{-# LANGUAGE UnicodeSyntax #-}\ndata Größe = Ä | Ö\n(∘) ∷ (b → c) → (a → b) → a → c\n(φ ∘ λ) τ₁ = φ "
      "(λ τ₁)\n"
      "x = let τ = Ä; ü = Ö in ((id ∘ const τ) 0, ü)";
  EXPECT_THAT(results(text, "x"), ElementsAre("(Ä,Ö)"));
  const Program program = Program::parse(text, "M.hs");
  EXPECT_EQ(compare_programs(program.with_main("Ä"), program.with_main("Ö")).comparison.verdict, Verdict::no);
}

TEST(HaskellTypes, AnArgumentMayHaveToBePolymorphic) {
  const std::string text =
      "both :: (forall a. [a] -> [a]) -> ([Int], String)\nboth f = (f [1, 2], f \"ab\")\n";
  EXPECT_THAT(results(text, "both reverse"), ElementsAre("([2,1],\"ba\")"));
  EXPECT_THAT(results(text, "both $ \\s -> s ++ s"), ElementsAre("([1,2,1,2],\"abab\")"));
  EXPECT_THAT(refusal(text, "both (map not)"), HasSubstr("type error"));
  EXPECT_THAT(refusal(text + "x y = both (const [y])"), HasSubstr("type error"));
}

TEST(HaskellPrograms, AreDrawnAndRewrittenAsApplicativeOnes) {
  const Sandbox sandbox;
  write("M.hs",
        "data T = L | N T Int\nrest :: T -> [Int]\nrest L = []\nrest (N t n) = let m = n + 1 in m : [k | k "
        "<- rest t, k > m]\n"
        "x = sum (rest (N (N L 7) 2))\ny = 1.5");
  EXPECT_THAT(ccs_command("draw M.hs").out, HasSubstr("rest_(arg)"));
  EXPECT_EQ(ccs_command("transform M.hs:x --apply inline -o m.app").status, 0);
  EXPECT_THAT(ccs_command("run m.app").out, StartsWith("11\n"));
}

TEST(HaskellRuns, EveryEngineShowsAsHaskellDoes) {
  const Sandbox sandbox;
  write("M.hs", "data T = NIL | Int :* T\nx = (Just (-1 :* NIL), \"a\", not)\ninfix 5 :*");
  for (const std::string engine : {"ccs", "machine", "graph"})
    EXPECT_THAT(ccs_command("run M.hs:x --engine " + engine).out,
                StartsWith("(Just (-1 :* NIL),\"a\",<function>)\n"));
}

TEST(HaskellModules, AreFoundBesideTheFileAndThenInEachFolder) {
  const Sandbox sandbox;
  std::filesystem::create_directories("lib/A");
  write("lib/A/B.hs", "module A.B (T (Open), shown) where\ndata T = Open | Closed\nshown = 1\nhidden = 2");
  write("C.hs", "module C (module A.B, own) where\nimport A.B\nown = 3");
  write("M.hs",
        "import qualified C as K\nimport C hiding (own)\nimport System.Environment\nmain = getArgs >>= print "
        ". (,) (K.own + shown)");
  EXPECT_THAT(ccs_command("run M.hs -i lib -- a -1").out, StartsWith("(4,[\"a\",\"-1\"])\n"));
  for (const std::string name : {"hidden", "Closed", "own"})
    EXPECT_THAT(ccs_command("run -i lib M.hs:" + name).err, HasSubstr("unbound name `" + name + "`"));
}

TEST(Curry, EveryRuleAppliesAndArgumentsAreShared) {
  const std::string text =
      "f 0 _ = 1\nf _ 0 = 2\nf n m | n > m = 3\n      | otherwise = 4\nc = 0\nc = 1\ng x = case x of { 0 -> "
      "5; _ -> 6 }";
  EXPECT_THAT(results(text, "f 0 0", "M.curry"), ElementsAre("1", "2", "4"));
  EXPECT_THAT(results(text, "(g 0, let x = c in x + x)", "M.curry"), ElementsAre("(5,0)", "(5,2)"));
  EXPECT_THAT(results(text, "c + c", "M.curry"), ElementsAre("0", "1", "2"));
}

TEST(Curry, AFunctionalPatternDoesNotEvaluateWhatItBinds) {
  const std::string text =
      "final (_ ++ [x]) = x\ntwin x = (x, x)\none (twin x) = x\ntwice (_ ++ [x] ++ _ ++ [x] ++ _) = x\n"
      "odd' x | odd x = x\nbad (odd' x) = x";
  EXPECT_THAT(results(text, "final [failed, 2]", "M.curry"), ElementsAre("2"));
  EXPECT_THAT(results(text, "one (1, 1) ? one (2, 3)", "M.curry"), ElementsAre("1"));
  EXPECT_THAT(results(text, "twice [1, 2, 3, 2, 1]", "M.curry"), ElementsAre("1", "2"));
  EXPECT_THAT(error_of([&] { results(text, "bad 1", "M.curry"); }),
              HasSubstr("is not supported in a pattern"));
}

TEST(Curry, ADefaultRuleIsNotPassedOver) {
  EXPECT_THAT(error_of([] { results("f 0 = 1\nf'default _ = 2", "f 1", "M.curry"); }),
              HasSubstr("M.curry:2:1: error: default rules"));
}

TEST(Curry, APreconditionHoldsEvenIfOneOfItsRulesFails) {
  EXPECT_EQ(judged("f, f'spec :: Bool -> Bool\nf x = x\nf'spec _ = True\nf'pre True = True\nf'pre _ = True",
                   "M.curry")
                .verdict,
            Verdict::no);
}

TEST(Curry, PropertiesAboutSetsOfValues) {
  const auto verdict_for = [](const std::string& claim) {
    return judged("import Test.Prop\nc = 0 ? 1\n" + claim, "M.curry").verdict;
  };
  for (const char* const claim :
       {"p = c ~> 1", "p = 1 <~ c", "p = always (c < 2)", "p = eventually (c > 0)", "p = failing (head \"\")",
        "p xs = label \"a\" (reverse (reverse xs) -=- xs)", "p n = n + n -=- 2 * n"})
    EXPECT_EQ(verdict_for(claim), Verdict::yes) << claim;
  for (const char* const claim : {"p = 1 ~> c", "p = c <~ 1", "p = always (c < 1)", "p = eventually (c > 1)",
                                  "p = failing c", "p xs = reverse xs -=- xs"})
    EXPECT_EQ(verdict_for(claim), Verdict::no) << claim;
}

TEST(Curry, LawsTellPartialResultsFromValues) {
  const std::string text = "import Test.Prop\nf, g :: Bool -> [Bool]\nf x = [solve x]\ng True = [True]\n";
  EXPECT_EQ(judged(text + "p = f <=> g", "M.curry").verdict, Verdict::no);
  EXPECT_EQ(judged(text + "p x = f x <~> g x", "M.curry").verdict, Verdict::yes);
  EXPECT_EQ(judged(text + "p = (True ? False) -=- (True ? False)", "M.curry").verdict, Verdict::no);
  EXPECT_EQ(judged(text + "p = f True -=- g True", "M.curry").verdict, Verdict::yes);
}

TEST(HaskellLaws, SeqSeesAFunctionAndArgumentsHaveTheirTypes) {
  EXPECT_THAT(rule("forall f. f . id = f").counterexample.value().instance,
              ::testing::Contains(Pair("f", "undefined")));
  EXPECT_EQ(rule("not . not = id").verdict, Verdict::yes);
}

TEST(HaskellLaws, InputsRespectStrictFieldsAndNewtypes) {
  EXPECT_EQ(rule("forall s. f s = s `seq` 1", "data S = S !Bool\nf (S b) = b `seq` (1 :: Int)").verdict,
            Verdict::yes);
  EXPECT_EQ(rule("forall s. f s = s `seq` 1", "data S = S Bool\nf (S b) = b `seq` (1 :: Int)").verdict,
            Verdict::no);
  EXPECT_EQ(rule("forall n. N (f n) = n", "newtype N = N Bool\nf (N b) = b").verdict, Verdict::yes);
  EXPECT_THAT(
      judged("newtype N = N [Maybe Bool]\nprop_a (N xs) = xs /= [Just True]").counterexample.value().instance,
      ElementsAre(Pair("x1", "N [Just True]")));
}

TEST(HaskellLaws, ATypeThatNothingFixesIsEveryType) {
  EXPECT_EQ(judged("import Test.QuickCheck\nprop_a = reverse === id").verdict, Verdict::no);
  EXPECT_THAT(results("", "[] =:= []", "M.curry"), ElementsAre("True"));
}

TEST(HaskellLaws, AFailedMatchIsNoProof) {
  EXPECT_EQ(judged("import Test.QuickCheck\nprop_a True = 'a' === 'a'").verdict, Verdict::no);
  EXPECT_EQ(judged("import Test.QuickCheck\nprop_a b | b = 'a' === 'a'").verdict, Verdict::no);
}

TEST(HaskellLaws, ConnectivesKeepTheirMeaning) {
  const auto verdict_for = [](const std::string& claim) {
    return judged("import Tip\nprop_a a b = " + claim + " where c = a && b").verdict;
  };
  EXPECT_EQ(verdict_for("a === True .&&. b === True ==> c === True .&&. bool a"), Verdict::yes);
  EXPECT_EQ(verdict_for("a === True .||. b === True ==> bool c"), Verdict::no);
  EXPECT_EQ(verdict_for("a =/= b ==> neg c"), Verdict::yes);
  EXPECT_EQ(verdict_for("question (a === b)"), Verdict::no);
}

TEST(HaskellLaws, OneThatIsRefusedLeavesTheOthers) {
  const Sandbox sandbox;
  write("M.hs", "prop_a = 1.5 > 1\nprop_b b = b || not b");
  const Output all = ccs_command("verify M.hs --witness p.json");
  EXPECT_EQ(all.status, 3);
  EXPECT_THAT(all.out, HasSubstr("yes: prop_b (M.hs:2) holds"));
  EXPECT_THAT(all.out, HasSubstr("M.hs:1:10: floating point is not supported"));
  EXPECT_EQ(ccs_command("verify M.hs --law prop_a").status, 2);
  EXPECT_EQ(ccs_command("witness p.json").status, 0);
}

TEST(HaskellDefinitions, AreComparedOnlyAtTypesThatBothDeclareAlike) {
  const Sandbox sandbox;
  write("A.hs", "data T = A | B\ndata U = U\nf A = B\nf B = A\ng U = True\nmain = print 1");
  write("B.hs",
        "data T = A | B\ndata U = U | V\nf t = case t of { B -> A; _ -> B }\ng U = True\ng V = False\nmain = "
        "print 1");
  const std::string out = ccs_command("equiv A.hs B.hs --definitions").out;
  EXPECT_THAT(out, HasSubstr("f: yes"));
  EXPECT_THAT(out, HasSubstr("main: yes"));
  EXPECT_THAT(out, HasSubstr("do not declare `U` alike"));
  EXPECT_THAT(out, Not(HasSubstr("g: yes")));
}

}  // namespace
}  // namespace ccs::test
