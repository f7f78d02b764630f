-- The Prelude's functions on lists. As in Haskell 2010, they take lists only.
module Ccs.Lists where

import Ccs.Base

infixl 9 !!
infixr 5 ++
infix 4 `elem`, `notElem`

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs
takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs

head, last :: [a] -> a
head (x : _) = x
last (x : xs) = case xs of { [] -> x; _ -> last xs }

tail, init, reverse, cycle :: [a] -> [a]
tail (_ : xs) = xs
init (x : xs) = case xs of { [] -> []; _ -> x : init xs }
reverse xs = reverseOnto xs []
cycle xs@(_ : _) = let ys = xs ++ ys in ys

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] ys = ys
reverseOnto (x : xs) ys = reverseOnto xs (x : ys)

null :: [a] -> Bool
null [] = True
null (_ : _) = False

length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

(!!) :: [a] -> Int -> a
xs !! n = if n < 0 then undefined else elementAt xs n

elementAt :: [a] -> Int -> a
elementAt (x : xs) n = if n == 0 then x else elementAt xs (n - 1)

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldl, foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs
foldl' _ z [] = z
foldl' f z (x : xs) = z `seq` foldl' f (f z x) xs

foldr1, foldl1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = case xs of { [] -> x; _ -> f x (foldr1 f xs) }
foldl1 f (x : xs) = foldl f x xs

and, or :: [Bool] -> Bool
and [] = True
and (b : bs) = b && and bs
or [] = False
or (b : bs) = b || or bs

any, all :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any p (x : xs) = p x || any p xs
all _ [] = True
all p (x : xs) = p x && all p xs

sum, product :: Num a => [a] -> a
sum xs = sumOnto 0 xs
product xs = foldl (*) 1 xs

sumOnto :: Num a => a -> [a] -> a
sumOnto total [] = total
sumOnto total (x : xs) = sumOnto (total + x) xs

maximum, minimum :: Ord a => [a] -> a
maximum xs = foldl1 max xs
minimum xs = foldl1 min xs

concat :: [[a]] -> [a]
concat [] = []
concat (xs : rest) = xs ++ concat rest

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of { [] -> []; y : ys -> scanl f (f z y) ys }

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = let later = scanr f z xs in f x (head later) : later

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x : xs) = let later = scanr1 f xs in f x (head later) : later

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = let xs = x : xs in xs

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

take, drop :: Int -> [a] -> [a]
take n xs = if n <= 0 then [] else case xs of { [] -> []; y : ys -> y : take (n - 1) ys }
drop n xs = if n <= 0 then xs else case xs of { [] -> []; _ : ys -> drop (n - 1) ys }

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs | n <= 0 = ([], xs)
splitAt _ [] = ([], [])
splitAt n (x : xs) = let parts = splitAt (n - 1) xs in (x : fst parts, snd parts)

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x : xs) = if p x then let parts = span p xs in (x : fst parts, snd parts) else ([], x : xs)
break p xs = span (not . p) xs

elem, notElem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = x == y || elem x ys
notElem x ys = not (elem x ys)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

zip :: [a] -> [b] -> [(a, b)]
zip [] _ = []
zip (x : xs) ys = case ys of { [] -> []; y : rest -> (x, y) : zip xs rest }

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((a, b) : rest) = let parts = unzip rest in (a : fst parts, b : snd parts)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((a, b, c) : rest) = let (as, bs, cs) = unzip3 rest in (a : as, b : bs, c : cs)
