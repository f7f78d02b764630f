module Data.Either (module Data.Either, Either (..), either) where

import Prelude

lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers [] = ([], [])
partitionEithers (e : es) = either (\x -> (x : xs, ys)) (\y -> (xs, y : ys)) e
  where (xs, ys) = partitionEithers es

isLeft, isRight :: Either a b -> Bool
isLeft e = either (const True) (const False) e
isRight e = not (isLeft e)

fromLeft :: a -> Either a b -> a
fromLeft x e = either id (const x) e

fromRight :: b -> Either a b -> b
fromRight y e = either (const y) id e
