-- Before.hs, with each function as one pass. That has made `split` stricter.
--
-- $ ccs equiv models/haskell/Before.hs models/haskell/After.hs --definitions
-- total: yes
-- split: no
module Scores where

total :: (a -> Int) -> [a] -> Int
total _ [] = 0
total score (x : xs) = score x + total score xs

split :: (a -> Bool) -> [a] -> ([a], [a])
split _ [] = ([], [])
split p (x : xs)
  | p x = (x : yes, no)
  | otherwise = (yes, x : no)
  where (yes, no) = split p xs
