-- CurryCheck's properties.
module Test.Prop (Prop, (<=>), (<~>), (-=-), (==>)) where

import Ccs.All

infixr 0 ==>

type Prop = Property

(==>) :: (Testable p, Testable q) => p -> q -> Property
(==>) = implies
