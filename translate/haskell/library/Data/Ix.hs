module Data.Ix (Ix (..)) where

import Prelude

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  inRange (low, high) i = low <= i && i <= high
  rangeSize ends@(_, high) = if inRange ends high then index ends high + 1 else 0

between :: Enum a => (a, a) -> [a]
between (low, high) = [low .. high]

offset :: (Ix a, Enum a) => (a, a) -> a -> Int
offset ends i = if inRange ends i then fromEnum i - fromEnum (fst ends) else error "Error in array index"

instance Ix Int where { range = between; index = offset }
instance Ix Integer where { range = between; index = offset }
instance Ix Char where { range = between; index = offset }
instance Ix Bool where { range = between; index = offset }

instance (Ix a, Ix b) => Ix (a, b) where
  range ((l1, l2), (h1, h2)) = [(i, j) | i <- range (l1, h1), j <- range (l2, h2)]
  index ((l1, l2), (h1, h2)) (i, j) = index (l1, h1) i * rangeSize (l2, h2) + index (l2, h2) j
  inRange ((l1, l2), (h1, h2)) (i, j) = inRange (l1, h1) i && inRange (l2, h2) j
