module Data.Traversable (Traversable (..), for, forM) where

import Control.Monad
import Prelude

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for t f = traverse f t
