-- The running example of Antoy, "On the Correctness of Pull-Tabbing": both parts of the pair see one choice.
--
-- $ ccs run models/haskell/PullTab.curry:shared --engine graph
-- 2 results
--
-- $ ccs verify models/haskell/PullTab.curry
-- consistent: yes
-- sharingIsCopying: no
import Test.Prop

coin :: Int
coin = 0 ? 1

other :: Int -> Int
other 0 = 1
other 1 = 0

shared, copied :: (Int, Int)
shared = (other x, other x) where x = coin
copied = (other coin, other coin)

consistent = shared <~> ((0, 0) ? (1, 1))
sharingIsCopying = shared <~> copied
