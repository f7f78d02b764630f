module Data.Monoid (module Data.Monoid, Monoid (..), (<>), Endo (..), Dual (..)) where

import Ccs.Folds (Dual (..), Endo (..))
import Prelude

newtype Sum a = Sum {getSum :: a} deriving (Eq, Ord, Show)
newtype Product a = Product {getProduct :: a} deriving (Eq, Ord, Show)
newtype Any = Any {getAny :: Bool} deriving (Eq, Ord, Show)
newtype All = All {getAll :: Bool} deriving (Eq, Ord, Show)

instance Num a => Semigroup (Sum a) where
  Sum a <> Sum b = Sum (a + b)
instance Num a => Monoid (Sum a) where
  mempty = Sum 0
instance Num a => Semigroup (Product a) where
  Product a <> Product b = Product (a * b)
instance Num a => Monoid (Product a) where
  mempty = Product 1
instance Semigroup Any where
  Any a <> Any b = Any (a || b)
instance Monoid Any where
  mempty = Any False
instance Semigroup All where
  All a <> All b = All (a && b)
instance Monoid All where
  mempty = All True
