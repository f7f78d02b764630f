-- Rewrite rules, which GHC would apply on trust. The second is wrong only on partial input.
--
-- $ ccs verify models/haskell/Rules.hs
-- yes: rule "map/map"
-- no: rule "reverse/reverse"
-- yes: rule "length/append"
module Rules where

{-# RULES
"map/map"         forall f g xs. map f (map g xs) = map (f . g) xs
"reverse/reverse" forall xs. reverse (reverse xs) = xs
"length/append"   forall xs ys. length (xs ++ ys) = length xs + length ys
  #-}
