-- QuickCheck properties, proved instead of tested. The last one is false.
--
-- $ ccs verify models/haskell/Tree.hs
-- yes: prop_mirrorTwice
-- yes: prop_sizeOfMirror
-- no: prop_mirrorKeepsOrder
--
-- $ ccs run 'models/haskell/Tree.hs:mirror (foldr insert Tip "ab")'
-- Node Tip 'b' (Node Tip 'a' Tip)
module Tree where

import Test.QuickCheck

data Tree a = Tip | Node (Tree a) a (Tree a) deriving (Eq, Show)

insert :: Ord a => a -> Tree a -> Tree a
insert x Tip = Node Tip x Tip
insert x t@(Node l y r) = case compare x y of
  LT -> Node (insert x l) y r
  EQ -> t
  GT -> Node l y (insert x r)

mirror :: Tree a -> Tree a
mirror Tip = Tip
mirror (Node l x r) = Node (mirror r) x (mirror l)

size :: Tree a -> Int
size Tip = 0
size (Node l _ r) = size l + 1 + size r

toList :: Tree a -> [a]
toList Tip = []
toList (Node l x r) = toList l ++ x : toList r

prop_mirrorTwice, prop_mirrorKeepsOrder :: Tree Int -> Property
prop_mirrorTwice t = mirror (mirror t) === t

prop_sizeOfMirror :: Tree Int -> Bool
prop_sizeOfMirror t = size (mirror t) == size t

prop_mirrorKeepsOrder t = toList (mirror t) === toList t
