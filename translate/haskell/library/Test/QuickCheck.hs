module Test.QuickCheck
  (Property, Testable, (===), (=/=), (==>), (.&&.), (.||.), property, label, classify, collect, counterexample) where

import Ccs.All

infix 4 ===, =/=
infixr 1 .&&., .||.
infixr 0 ==>

(===), (=/=) :: Data a => a -> a -> Property
a === b = Property (same a b)
a =/= b = Property (not (same a b))

(==>), (.&&.), (.||.) :: (Testable p, Testable q) => p -> q -> Property
(==>) = implies
(.&&.) = both
(.||.) = oneOf

property :: Testable p => p -> Property
property p = Property (holds p)
