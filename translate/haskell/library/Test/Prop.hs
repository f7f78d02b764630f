-- CurryCheck's properties. One that is evaluated holds if `True` is its only value.
module Test.Prop (module Test.Prop, (<=>), (<~>), (-=-), (~>), (<~), label, classify, collect) where

import Ccs.All

infixr 0 ==>
infix 1 `isAlways`, `isEventually`

type Prop = Property

(==>) :: (Testable p, Testable q) => p -> q -> Property
(==>) = implies

always, eventually :: Bool -> Property
always b = Property (True ? b)
eventually b = Property (if b then True else failed)

isAlways, isEventually :: Data a => a -> (a -> Bool) -> Property
isAlways x p = always (evaluated x `seq` p x)
isEventually x p = eventually (evaluated x `seq` p x)

failing :: Data a => a -> Property
failing x = always (evaluated x `seq` False)
