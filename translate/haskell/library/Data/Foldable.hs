module Data.Foldable
  ( module Data.Foldable, Foldable (..), and, or, any, all, concat, concatMap, notElem, mapM_, sequence_, forM_, msum,
    find, maximumBy, minimumBy
  ) where

import Ccs.Folds
import Control.Applicative
import Control.Monad
import Data.List

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f t = foldr (\x rest -> f x *> rest) (pure ()) t

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ t f = traverse_ f t

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum t = foldr (<|>) empty t
