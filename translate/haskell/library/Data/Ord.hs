module Data.Ord (module Data.Ord, Ord (..), Ordering (..)) where

import Prelude

newtype Down a = Down a deriving (Eq)

instance Ord a => Ord (Down a) where
  compare (Down x) (Down y) = compare y x

comparing :: Ord a => (b -> a) -> b -> b -> Ordering
comparing f x y = compare (f x) (f y)
