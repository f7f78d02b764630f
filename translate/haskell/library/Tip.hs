-- The properties of "Tons of Inductive Problems". Here they all have one type.
module Tip
  (Property, Prop, Equality, Neg, And, Or, (:=>:), (===), (=/=), (==>), (.&&.), (.||.), bool, neg, question, inline) where

import Ccs.All

infix 3 ===, =/=
infixr 2 .&&.
infixr 1 .||.
infixr 0 ==>

type Prop = Property
type Equality a = Property
type Neg a = Property
type And a b = Property
type Or a b = Property
type a :=>: b = Property

(===), (=/=) :: Data a => a -> a -> Property
a === b = Property (same a b)
a =/= b = Property (not (same a b))

(==>), (.&&.), (.||.) :: (Testable p, Testable q) => p -> q -> Property
(==>) = implies
(.&&.) = both
(.||.) = oneOf

bool :: Bool -> Property
bool = Property

neg, question :: Testable p => p -> Property
neg p = Property (not (holds p))
question = neg

inline :: a -> a
inline = id
