-- Two functions before a refactoring. After.hs has them after it.
--
-- $ ccs run 'models/haskell/Before.hs:fst (split even [1 .. 6])'
-- [2,4,6]
module Scores where

total :: (a -> Int) -> [a] -> Int
total score xs = foldr (+) 0 (map score xs)

split :: (a -> Bool) -> [a] -> ([a], [a])
split p xs = (filter p xs, filter (not . p) xs)
