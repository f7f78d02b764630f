module Data.List
  ( map, (++), filter, head, last, tail, init, F.null, F.length, (!!), reverse,
    F.foldr, F.foldl, F.foldl', F.foldr1, F.foldl1, F.and, F.or, F.any, F.all, F.sum, F.product,
    F.concat, F.concatMap, F.maximum, F.minimum,
    scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle,
    take, drop, splitAt, takeWhile, dropWhile, span, break, F.elem, F.notElem, lookup,
    zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords,
    uncons, singleton, foldl1', intersperse, intercalate, transpose, subsequences, permutations, mapAccumL, mapAccumR,
    unfoldr, dropWhileEnd, stripPrefix, group, groupBy, inits, tails, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf,
    find, partition, elemIndex, elemIndices, findIndex, findIndices, zip4, zipWith4,
    nub, nubBy, delete, deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy,
    sort, sortBy, sortOn, insert, insertBy, maximumBy, minimumBy,
    genericLength, genericTake, genericDrop, genericReplicate
  ) where

import Ccs.All
import qualified Ccs.Folds as F
import Data.Maybe

infix 5 \\

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x : xs) = foldl' f x xs

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse between (x : xs) = x : concatMap (\y -> [between, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate between xss = concat (intersperse between xss)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : xs) : rows) = (x : [y | y : _ <- rows]) : transpose (xs : [ys | _ : ys <- rows])

subsequences, permutations, inits, tails :: [a] -> [[a]]
subsequences list = [] : filled list
  where filled [] = []
        filled (x : xs) = [x] : concatMap (\ys -> [ys, x : ys]) (filled xs)

-- In GHC's order: all that move only the first n elements come before any that moves another.
permutations list = list : moving list []
  where moving [] _ = []
        moving (x : later) earlier =
          [take n ys ++ x : drop n ys ++ later | ys <- permutations earlier, n <- [0 .. length ys - 1]]
            ++ moving later (x : earlier)

inits xs = [] : case xs of { [] -> []; y : ys -> map (y :) (inits ys) }
tails xs = xs : case xs of { [] -> []; _ : ys -> tails ys }

mapAccumL, mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (t, y) = f s x; (u, ys) = mapAccumL f t xs } in (u, y : ys)
mapAccumR _ s [] = (s, [])
mapAccumR f s (x : xs) = let { (t, ys) = mapAccumR f s xs; (u, y) = f t x } in (u, y : ys)

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of { Nothing -> []; Just (x, next) -> x : unfoldr f next }

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd p (x : xs) = let rest = dropWhileEnd p xs in if p x && null rest then [] else x : rest

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x : xs) (y : ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy eq (x : xs) = let parts = span (eq x) xs in (x : fst parts) : groupBy eq (snd parts)

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf xs ys = isJust (stripPrefix xs ys)
isSuffixOf xs ys = maybe False (\extra -> xs == fromJust (without extra ys)) (without xs ys)
  where without [] bs = Just bs
        without (_ : _) [] = Nothing
        without (_ : as) (_ : bs) = without as bs
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x : xs) (y : ys) = isSubsequenceOf (if x == y then xs else x : xs) ys

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p xs = listToMaybe (filter p (F.toList xs))

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition p (x : xs) = let (yes, no) = partition p xs in if p x then (x : yes, no) else (yes, x : no)

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = listToMaybe (findIndices p xs)

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = [n | (x, n) <- zip xs [0 ..], p x]

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 as bs cs ds = zipWith4 (,,,) as bs cs ds

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f as bs cs ds = zipWith id (zipWith3 f as bs cs) ds

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy eq list = go list []
  where go [] _ = []
        go (x : xs) seen = if any (`eq` x) seen then go xs seen else x : go xs (x : seen)

delete :: Eq a => a -> [a] -> [a]
delete _ [] = []
delete x (y : ys) = if x == y then ys else y : delete x ys

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy eq x (y : ys) = if eq x y then ys else y : deleteBy eq x ys

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = foldl (flip delete) xs ys
union xs ys = unionBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy eq xs ys = foldl (flip (deleteBy eq)) xs ys
unionBy eq xs ys = xs ++ deleteFirstsBy eq (nubBy eq ys) xs
intersectBy eq xs ys = if null xs || null ys then [] else filter (\x -> any (eq x) ys) xs

sort :: Ord a => [a] -> [a]
sort xs = sortBy compare xs

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn f xs = map snd (sortBy (\p q -> compare (fst p) (fst q)) [key `seq` (key, x) | x <- xs, let key = f x])

-- A natural merge sort. It makes the comparisons that GHC's makes, since any of them may be undefined.
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order list = merged (runs list)
  where
    after x y = order x y == GT
    runs (x : y : rest) = run (after x y) y [x] rest
    runs short = [short]
    run falls x seen (y : rest) | after x y == falls = run falls y (x : seen) rest
    run falls x seen rest = (if falls then x : seen else reverse (x : seen)) : runs rest
    merged [xs] = xs
    merged xss = merged (inPairs xss)
    inPairs (xs : ys : rest) = let both = merge xs ys in both `seq` (both : inPairs rest)
    inPairs short = short
    merge xs@(x : xt) ys@(y : yt) = if after x y then y : merge xs yt else x : merge xt ys
    merge [] ys = ys
    merge xs [] = xs

insert :: Ord a => a -> [a] -> [a]
insert x xs = insertBy compare x xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy order x (y : ys) = case order x y of { GT -> y : insertBy order x ys; _ -> x : y : ys }

maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order xs = foldl1' (\x y -> case order x y of { GT -> x; _ -> y }) (F.toList xs)
minimumBy order xs = foldl1' (\x y -> case order x y of { GT -> y; _ -> x }) (F.toList xs)

genericLength :: Num n => [a] -> n
genericLength [] = 0
genericLength (_ : xs) = 1 + genericLength xs

genericTake, genericDrop :: Integral n => n -> [a] -> [a]
genericTake n xs = if n <= 0 then [] else case xs of { [] -> []; y : ys -> y : genericTake (n - 1) ys }
genericDrop n xs = if n <= 0 then xs else case xs of { [] -> []; _ : ys -> genericDrop (n - 1) ys }

genericReplicate :: Integral n => n -> a -> [a]
genericReplicate n x = genericTake n (repeat x)
