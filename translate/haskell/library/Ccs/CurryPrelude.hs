-- Curry's Prelude.
module Ccs.CurryPrelude
  ( module Prelude, Data (aValue), (?), failed, unknown, anyOf, (=:=), (===), (/==), (&), (&>), solve, success,
    normalForm, ($!!), ord, chr
  ) where

import Ccs.Values
import Data.Char (chr, ord)
import Prelude

infix 4 =:=, ===, /==
infixr 0 &, &>, $!!

unknown :: Data a => a
unknown = aValue

anyOf :: [a] -> a
anyOf xs = foldr1 (?) xs

(=:=), (===), (/==) :: Data a => a -> a -> Bool
x =:= y = solve (same x y)
x === y = same x y
x /== y = not (same x y)

success :: Bool
success = True

solve :: Bool -> Bool
solve True = True

(&) :: Bool -> Bool -> Bool
a & b = if a then b else b `seq` False

(&>) :: Bool -> a -> a
True &> x = x

($!!) :: Data a => (a -> b) -> a -> b
f $!! x = f $! normalForm x
