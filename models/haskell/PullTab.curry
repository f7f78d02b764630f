-- The programs of Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab transformation", by their numbers there.
--
-- $ ccs run models/haskell/PullTab.curry:shared --engine graph
-- 2 results
--
-- $ ccs run 'models/haskell/PullTab.curry:context 100' --engine graph
-- 5050
--
-- $ ccs run models/haskell/PullTab.curry:unfair --engine machine
-- 0
-- may run for ever
--
-- $ ccs verify models/haskell/PullTab.curry
-- yes: consistent
-- no: sharingIsCopying
-- yes: choiceHasRules
-- yes: pulling
-- no: pullingTwice
import Prelude hiding (flip)
import Test.Prop

-- (1)
flip :: Int -> Int
flip 0 = 1
flip 1 = 0

coin :: Int
coin = 0 ? 1

-- (2), in which both parts see one choice, and the other graph of figure 1.
shared, copied :: (Int, Int)
shared = (flip x, flip x) where x = coin
copied = (flip coin, flip coin)

-- (3)
choice :: a -> a -> a
choice x _ = x
choice _ y = y

-- Section 1.1: backtracking never gets to the 0, and copying duplicates a sum of which one copy fails at once.
unfair :: Int
unfair = loop () ? 0 where loop u = loop u

context :: Int -> Int
context n = foldr (+) (n `div` coin) [1 .. n - 1]

consistent = shared <~> ((0, 0) ? (1, 1))
sharingIsCopying = shared <~> copied
choiceHasRules = choice <=> (?)

-- Section 2: the step is sound, unless a choice is pulled up along two paths that forget that it is one.
pulling x y = flip (x ? y) <~> (flip x ? flip y)
pullingTwice = shared <~> (flip 0 ? flip 1, flip 0 ? flip 1)
