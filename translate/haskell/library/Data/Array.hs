-- An array is a tree of fixed shape: the root has position 0, the odd ones lie to its left, and the even to its right.
module Data.Array
  ( module Data.Ix, Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, ixmap
  ) where

import Data.Ix
import Data.List (foldl')
import Prelude

infixl 9 !, //

data Array i e = Array !i !i !(Cells e)
data Cells e = None | Cell e !(Cells e) !(Cells e)

filled :: Ix i => (i, i) -> e -> Array i e
filled ends@(low, high) x = Array low high (copies (rangeSize ends))
  where copies n = if n == 0 then None else Cell x (copies (n `div` 2)) (copies ((n - 1) `div` 2))

-- The change is made at once, and gives a cell that may still be lazy.
changed :: Ix i => (e -> a -> (e, ())) -> Array i e -> [(i, a)] -> Array i e
changed f (Array low high start) pairs = Array low high (foldl' (\cells (i, a) -> go a (index (low, high) i) cells) start pairs)
  where go a n (Cell x odds evens)
          | n == 0 = case f x a of (y, _) -> Cell y odds evens
          | odd n = Cell x (go a (n `div` 2) odds) evens
          | otherwise = Cell x odds (go a (n `div` 2 - 1) evens)

(!) :: Ix i => Array i e -> i -> e
Array low high start ! i = go (index (low, high) i) start
  where go n (Cell x odds evens) = if n == 0 then x else if odd n then go (n `div` 2) odds else go (n `div` 2 - 1) evens

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
table // pairs = changed (\_ x -> (x, ())) table pairs

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f table pairs = changed (\x a -> let y = f x a in y `seq` (y, ())) table pairs

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array ends pairs = filled ends (error "(Array.!): undefined array element") // pairs

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray ends xs = array ends (zip (range ends) xs)

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f x ends pairs = accum f (filled ends x) pairs

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap ends f table = array ends [(i, table ! f i) | i <- range ends]

bounds :: Array i e -> (i, i)
bounds (Array low high _) = (low, high)

indices :: Ix i => Array i e -> [i]
indices table = range (bounds table)

elems :: Array i e -> [e]
elems (Array _ _ start) = go start
  where go None = []
        go (Cell x odds evens) = x : weave (go odds) (go evens)
        weave [] ys = ys
        weave (x : xs) ys = x : weave ys xs

assocs :: Ix i => Array i e -> [(i, e)]
assocs table = zip (indices table) (elems table)

instance Functor (Array i) where
  fmap f (Array low high start) = Array low high (go start)
    where go None = None
          go (Cell x odds evens) = Cell (f x) (go odds) (go evens)

instance Foldable (Array i) where
  foldr f z table = foldr f z (elems table)

instance (Ix i, Eq e) => Eq (Array i e) where
  a == b = if null a then null b else bounds a == bounds b && elems a == elems b

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec d table = showParen (d > 9) (showString "array " . showsPrec 11 (bounds table) . showChar ' ' . showsPrec 11 (assocs table))
