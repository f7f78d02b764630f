// Each function of the library against GHC's, on arguments that are undefined at any depth.
#include <map>
#include <set>

#include "tests/haskell/oracle.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

/// `#x` stands for one of the values of kind `x`. `#V` and `#P` look at one part of a list or a pair, so that
/// an undefined part does not hide those after it.
const std::map<char, Texts> values{
    {'n', {"zero", "one", "two", "(-one)", "(3 * two + 1)", "(-7 * one)", "noInt"}},
    {'i', {"(0 :: Integer)", "(5 :: Integer)", "(-12 :: Integer)", "(undefined :: Integer)"}},
    {'b', {"True", "False", "noBool"}},
    {'c',
     {"'a'", "'F'", "'7'", "' '", "'\\n'", "'\\SO'", "'\\DEL'", "'\\''", "'$'", "'-'",
      "(undefined :: Char)"}},
    {'l',
     {"none", "[one]", "[two, 1]", "[one, 2, 2, 0]", "[two, 1, 3, 1, 0]", "noList", "(one : noList)",
      "(two : 1 : noList)", "[noInt]", "[one, noInt]", "[noInt, 2, 1]", "[one, 2, noInt, 0]"}},
    {'L',
     {"([] :: [[Int]])", "[none]", "[[one, 2], [], [3]]", "[[one], noList]", "([two, 1] : undefined)",
      "[one : noList, [2, 3]]", "(undefined :: [[Int]])"}},
    {'B', {"([] :: [Bool])", "[True, False]", "(True : undefined)", "(False : undefined)", "[noBool, True]"}},
    {'s',
     {"\"\"", "\"a b\\n\\nc \"", "\" (-12) \"", "\"0x1F\"", "\"3.5\"", "\"\\1234\\&5\\SO\\&H\\\"\"",
      "('a' : '\\n' : undefined)", "('4' : ' ' : undefined)", "(undefined :: String)"}},
    {'S', {"([] :: [String])", "[\"a\", \"\", \"bc\"]", "(\"a\" : undefined)", "[\"a\", undefined]"}},
    {'m', {"(Nothing :: Maybe Int)", "(Just one)", "(Just two)", "(Just noInt)", "(undefined :: Maybe Int)"}},
    {'e',
     {"(Left 1 :: Either Int Int)", "(Right 2 :: Either Int Int)", "(Right noInt :: Either Int Int)",
      "(undefined :: Either Int Int)"}},
    {'t', {"(one, two)", "(one, noInt)", "(noInt, two)", "(two, zero)", "(undefined :: (Int, Int))"}},
    {'T',
     {"([] :: [(Int, Int)])", "[(one, two), (2, 0)]", "[(one, two), undefined]",
      "((two, noInt) : undefined)"}},
    {'f', {"(+ one)", "(\\x -> const two (x + one))", "(undefined :: Int -> Int)"}},
    {'p',
     {"(> one)", "(\\x -> even (x + zero))", "(\\x -> const True (x + one))",
      "(\\x -> const False (x + one))", "(undefined :: Int -> Bool)"}},
    {'g',
     {"minus", "(\\x y -> const x (minus x y))", "(\\x y -> const y (minus x y))",
      "(\\x y -> const one (minus x y))"}},
    {'q',
     {"(\\x y -> minus x y == 0)", "(\\x y -> minus x y < 0)", "(\\x y -> const (x > 0) (minus x y))",
      "(\\x y -> const True (minus x y))"}},
    {'o',
     {"(\\x y -> compare (minus x y) 0)", "(\\x y -> const GT (minus x y))",
      "(\\x y -> const (compare y 1) (minus x y))"}},
    {'h',
     {"(\\x -> if x > one then Just x else Nothing)", "(\\x -> Just (x + one))",
      "(\\x -> const (Just one) (x + one))"}},
    {'k', {"(\\x -> [x, one])", "(\\x -> const none (x + one))", "(\\x -> replicate x two)"}},
    {'V', {"id", "id", "(length . take 3)", "(drop 1)", "null"}},
    {'P', {"id", "fst", "snd", "(`seq` ())"}},
    {'r',
     {"(Tip :: Tree Int)", "(Bin (0 :+ one) two [Tip, 3 :+ 0])", "(Bin undefined one [])",
      "(Bin Tip two undefined)", "(Bin Tip noInt [1 :+ two])"}},
    {'w',
     {"(Row one two)", "(Row noInt two)", "(Row one noInt)", "(Blank :: Row Int)", "(undefined :: Row Int)"}},
    {'R',
     {"\"Bin (1 :+ -2) 3 [Tip , (Tip)]\"", "\"(Tip) x\"", "\"Bin Tip -1 []\"",
      "\"Row { front = 1, back = -2 } \"", "\"Just (1,True)\"", "\"[ ]\"", "\"\\\"a\\\\n\\\\65\\\" '\"",
      "\"'\\\\''\"", "\"()\""}},
};

constexpr std::string_view imports = R"(import Control.Applicative
import Control.Monad
import Data.Array
import Data.Char
import Data.Either
import Data.Foldable
import Data.Function
import Data.List
import Data.Maybe
import Data.Monoid
import Data.Ord
import Data.Tuple
import GHC.Exts (build)
)";

constexpr std::string_view definitions = R"(zero, one, two, noInt :: Int
zero = 0
one = 1
two = 2
noInt = undefined
noBool = undefined :: Bool
none, noList :: [Int]
none = []
noList = undefined
minus :: Int -> Int -> Int
minus = (-)
data Tree a = Tip | Bin (Tree a) a [Tree a] | Int :+ a deriving (Show, Read, Functor, Foldable, Traversable)
data Row a = Row {front, back :: a} | Blank deriving (Show, Read)
instance Foldable Row where foldMap f r = case r of { Row x y -> f x <> f y; Blank -> mempty }
)";

constexpr std::string_view basics =
    R"(#b && #b; #b || #b; not #b; maybe #n #f #m; either #f #f #e; fst #t; snd #t
curry fst #n #n; uncurry #g #t; swap #t `seq` 1; #P (swap #t); flip #g #n #n; (#f . #f) #n; #f $! #n; #f `seq` 1
(#f . #f) `seq` 1; until (> two) (+ 1) #n; on #g #f #n #n; #n & #f; take 3 (fix (#n :)); comparing Down #n #n; Down #n < Down #n
div #n #n; mod #n #n; quot #n #n; rem #n #n; #P (divMod #n #n); #P (quotRem #n #n); #P (divMod #i #i); #P (quotRem #i #i)
gcd #n #n; lcm #n #n; #n ^ #n; #i ^ #n; abs #n; signum #n; even #n; odd #i; subtract #n #n; fromIntegral #n + #i
compare #n #n; max #n #n; min #c #c; compare #l #l; #l < #l; #l >= #l; #l == #l; #l /= #l; max #l #l; min #l #l
compare #m #m; #m < #m; #m <= #m; #m > #m; #m >= #m; #m == #m; #e < #e; #e == #e; compare #t #t; #t <= #t; #t > #t; #t == #t
compare #b #b; #b < #b; #b >= #b; #b == #b; succ #b; pred #b; [#b ..]; fromEnum #b; toEnum #n :: Ordering; succ #c
#V [#n .. #n]; #V (take 4 [#n ..]); #V (take 4 [#n, #n ..]); #V (take 4 [#n, #n .. #n]); #V (take 4 [#i ..]); take 3 [#c ..]
#V (take 4 [#i, #i ..]); #V (take 4 [#i, #i .. #i]); (minBound :: Int, maxBound :: (Bool, Char))
#c; #s; #S; Just #n; #e; #T; showsPrec 7 #n ""; showParen #b (showChar #c) #s; reads #s :: [(Int, String)]; read #s :: Integer
#V (lines #s); #V (words #s); unlines #S; unwords #S; ord #c; chr #n; digitToInt #c; intToDigit #n; showLitChar #c #s
map ($ #c) [isSpace, isDigit, isUpper, isLower, isAlpha, isAlphaNum, isLetter, isPrint, isControl, isAscii, isLatin1]
map ($ #c) [isOctDigit, isHexDigit, isAsciiUpper, isAsciiLower, isPunctuation, isSymbol]; (toUpper #c, toLower #c)
isJust #m; isNothing #m; fromJust #m; fromMaybe #n #m; listToMaybe #l; #V (maybeToList #m); #V (catMaybes [#m, #m]); #V (mapMaybe #h #l)
lefts [#e, #e]; rights [#e, #e]; #P (partitionEithers [#e, #e]); isLeft #e; isRight #e; fromLeft #n #e; fromRight #n #e)";

constexpr std::string_view lists =
    R"(#V (map #f #l); #V (#l ++ #l); #V (filter #p #l); head #l; last #l; #V (tail #l); #V (init #l)
null #l; length #l; #l !! #n; #V (reverse #l); foldr #g #n #l; foldl #g #n #l; foldl' #g #n #l; foldr1 #g #l; foldl1 #g #l; foldl1' #g #l
and #B; or #B; any #p #l; all #p #l; sum #l; product #l; maximum #l; minimum #l; #V (concat #L); #V (concatMap #k #l)
#V (scanl #g #n #l); #V (scanl1 #g #l); #V (scanr #g #n #l); #V (scanr1 #g #l); #V (take 4 (iterate #f #n)); #V (take 3 (repeat #n))
#V (replicate #n #n); #V (take 5 (cycle #l)); #V (take #n #l); #V (drop #n #l); #P (splitAt #n #l); #V (takeWhile #p #l)
#V (dropWhile #p #l); #P (span #p #l); #P (break #p #l); elem #n #l; notElem #n #l; lookup #n #T; #V (zip #l #l); #V (zip3 #l #l #l)
#V (zipWith #g #l #l); #V (zipWith3 (const #g) #l #l #l); #P (unzip #T); unzip3 (zip3 #l #l #l); #V (zip4 #l #l #l #l)
uncons #l; #V (singleton #n); #V (intersperse #n #l); #V (intercalate #l #L); #V (transpose #L); #V (subsequences #l)
#V (permutations #l); #P (mapAccumL (\s x -> (#g s x, s)) #n #l); #P (mapAccumR (\s x -> (#g s x, x)) #n #l)
#V (take 4 (unfoldr (fmap (\x -> (x, x - 1)) . #h) #n)); #V (dropWhileEnd #p #l); stripPrefix #l #l; #V (group #l); #V (groupBy #q #l)
#V (inits #l); #V (tails #l); isPrefixOf #l #l; isSuffixOf #l #l; isInfixOf #l #l; isSubsequenceOf #l #l; find #p #l
#P (partition #p #l); elemIndex #n #l; elemIndices #n #l; findIndex #p #l; #V (findIndices #p #l); #V (nub #l); #V (nubBy #q #l)
#V (delete #n #l); #V (deleteBy #q #n #l); #V (#l \\ #l); #V (deleteFirstsBy #q #l #l); #V (union #l #l); #V (unionBy #q #l #l)
#V (intersect #l #l); #V (intersectBy #q #l #l); #V (sort #l); #V (sortBy #o #l); #V (sortOn #f #l); #V (insert #n #l)
#V (insertBy #o #n #l); maximumBy #o #l; minimumBy #o #l; genericLength #l + #i; #V (genericTake #i #l); #V (genericDrop #i #l)
#V (genericReplicate #i #n))";

constexpr std::string_view monads =
    R"(fmap #f #m; #n <$ #m; #V (#n <$ #l); #P (fmap #f #t); fmap #f #e; (#g <$> #f <*> #f) #n
#g <$> #m <*> #m; #V (#g <$> #l <*> #l); #g <$> #e <*> #e; liftA2 #g #m #m; #V (liftA2 #g #l #l); #m *> #m; #m <* #m; #V (#l *> #l)
#V (#l <* #l); #e *> #e; #m >>= #h; #V (#l >>= #k); #m >> #m; #V (#l >> #l); #e >> #e; (#f >>= #g) #n; #h =<< #m; (#h >=> #h) #n
(#h <=< #h) #n; #m <|> #m; #V (#l <|> #l); optional #m; #m <**> Just #f; liftA #f #m; liftA3 (const #g) #m #m #m
mapM #h #l; mapM_ #h #l; forM #l #h; forM_ #l #h; sequence [#m, #m]; sequence_ [#l, #l]; traverse #k #l; sequenceA [#e, #e]
void #m; #V (join #L); guard #b :: [()]; when #b (void #m); unless #b (void #m); msum [#m, #m]; mplus #l mzero; mfilter #p #m
filterM (\x -> [#p x, True]) #l; zipWithM (const #h) #l #l; zipWithM_ (const #h) #l #l; foldM (\a -> #h . #g a) #n #l
foldM_ (const #h) #n #l; replicateM #n #m; replicateM_ #n #m; liftM #f #m; liftM2 #g #m #m; ap (Just #f) #m
#V (#l <> #l); #V (mconcat #L); compare #n #n <> compare #n #n; fmap (: []) #m <> fmap (: []) #m; (#k <> #k) #n; #V (foldMap #k #l))";

constexpr std::string_view containers =
    R"(length #r; null #r; sum #r; product #w; #V (toList #r); #V (toList #w); elem #n #r; notElem #n #w
maximum #r; minimum #w; foldr #g #n #r; foldr #g #n #w; foldl #g #n #r; foldl #g #n #w; foldl' #g #n #r; foldr1 #g #r; foldl1 #g #w
any #p #r; all #p #w; #V (concatMap #k #r); #V (foldMap #k #r); find #p #r; fmap #f #r; traverse #h #r; mapM #h #r; mapM_ #h #w; for_ #r #h
length #m; sum #e; null #t; toList #m; traverse #k #m; traverse #h #t; sequence (Just #l); asum [#m, #m]; fold [#l, #l]; maximumBy #o #r
foldMap Sum #r; getAll (foldMap (All . #p) #l); Any #b <> Any #b; getDual (Dual #l <> Dual #l); #P ((#l, #l) <> (#l, #l)); build (\c n -> c #n (foldr c n #l))
reads #R :: [(Tree Int, String)]; reads #R :: [(Row Int, String)]; reads #R :: [(Maybe (Int, Bool), String)]; reads #R :: [(String, String)]
reads #R :: [(Char, String)]; reads #R :: [((), String)]; lex #R; read (show #r) :: Tree Int; read (show #w) :: Row Int; read (show #c) :: Char
listArray (0, #n) #l; listArray (one, 9) [1 ..] ! #n; array (0, #n) #T; accumArray #g 0 (zero, 2) #T; listArray (zero, 2) #l // #T
bounds (listArray (#n, #n) #l); sum (listArray (one, #n) #l); range ((0, #n), (one, 2)); index ((zero, zero), (2, 3)) #t; inRange (#n, #n) #n; rangeSize (#n, #n))";

void expect_agreement(std::string_view forms) {
  if (!has_ghc()) GTEST_SKIP() << "GHC is not installed";
  Random random(1);
  std::set<std::string> all;
  for (std::size_t end = 0; !forms.empty(); forms.remove_prefix(std::min(end + 1, forms.size()))) {
    const std::string_view form = forms.substr(0, end = std::min(forms.find_first_of(";\n"), forms.size()));
    for (unsigned draw = 0; draw < std::max(4U, seeds(4)); ++draw) {
      std::string text;
      for (std::size_t at = 0; at < form.size(); ++at)
        text += form[at] == '#' ? random.pick(values.at(form[++at])) : std::string(1, form[at]);
      all.insert(text);
    }
  }
  EXPECT_GT(expect_as_in_ghc(std::string(imports), std::string(definitions), {all.begin(), all.end()}),
            all.size() / 10);
}

TEST(HaskellLibrary, NumbersTextAndOrderAreAsStrictAsInGhc) { expect_agreement(basics); }
TEST(HaskellLibrary, ListsAreAsStrictAsInGhc) { expect_agreement(lists); }
TEST(HaskellLibrary, MonadsAreAsStrictAsInGhc) { expect_agreement(monads); }
TEST(HaskellLibrary, ContainersAndReadingAreAsStrictAsInGhc) { expect_agreement(containers); }

}  // namespace
}  // namespace ccs::test
