module Prelude
  ( Bool (..), Maybe (..), Either (..), Ordering (..), Char, String, Int, Integer, IO, ShowS, ReadS,
    Eq (..), Ord (..), Enum (..), Bounded (..), Num (..), Real, Integral (..), Show (..), Read (..),
    Semigroup (..), Monoid (..), Functor (..), Applicative (pure, (<*>), (*>), (<*)), Monad (..), MonadFail (..),
    (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry,
    subtract, even, odd, gcd, lcm, (^), fromIntegral,
    (<$>), (=<<), mapM, mapM_, sequence, sequence_, traverse, sequenceA, foldMap,
    id, const, (.), flip, ($), ($!), until, asTypeOf, error, errorWithoutStackTrace, undefined, seq,
    map, (++), filter, head, last, tail, init, null, length, (!!), reverse,
    foldr, foldl, foldr1, foldl1, and, or, any, all, sum, product, concat, concatMap, maximum, minimum,
    scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle,
    take, drop, splitAt, takeWhile, dropWhile, span, break, elem, notElem, lookup,
    zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords,
    shows, showChar, showString, showParen, reads, read, putChar, putStr, putStrLn, print
  ) where

import Ccs.All
