-- What the front end's own translations may name. Here `length` and its like take lists.
module Ccs.All
  ( module Ccs.Base, module Ccs.Folds, module Ccs.Lists, module Ccs.Monads, module Ccs.Reading, module Ccs.Text,
    module Ccs.Values
  ) where

import Ccs.Base
import Ccs.Folds (Foldable, Traversable, foldMapWithin, foldrWithin, traverseWithin)
import Ccs.Lists
import Ccs.Monads
import Ccs.Reading
import Ccs.Text
import Ccs.Values
