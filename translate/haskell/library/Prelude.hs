module Prelude
  ( Bool (..), Maybe (..), Either (..), Ordering (..), Char, String, Int, Integer, IO, ShowS, ReadS,
    Eq (..), Ord (..), Enum (..), Bounded (..), Num (..), Real, Integral (..), Show (..), Read (..),
    Semigroup (..), Monoid (..), Functor (..), Applicative (pure, (<*>), (*>), (<*)), Monad (..), MonadFail (..),
    Foldable, Traversable,
    (&&), (||), not, otherwise, maybe, either, fst, snd, curry, uncurry,
    subtract, even, odd, gcd, lcm, (^), fromIntegral,
    (<$>), (=<<), F.mapM, F.mapM_, F.sequence, F.sequence_, F.traverse, F.sequenceA, F.foldMap,
    id, const, (.), flip, ($), ($!), until, asTypeOf, error, errorWithoutStackTrace, undefined, seq,
    map, (++), filter, head, last, tail, init, F.null, F.length, (!!), reverse,
    F.foldr, F.foldl, F.foldr1, F.foldl1, F.and, F.or, F.any, F.all, F.sum, F.product, F.concat, F.concatMap,
    F.maximum, F.minimum,
    scanl, scanl1, scanr, scanr1, iterate, repeat, replicate, cycle,
    take, drop, splitAt, takeWhile, dropWhile, span, break, F.elem, F.notElem, lookup,
    zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords,
    shows, showChar, showString, showParen, reads, read, readParen, lex, putChar, putStr, putStrLn, print,
    IOError, ioError, userError
  ) where

import Ccs.All
import qualified Ccs.Folds as F
