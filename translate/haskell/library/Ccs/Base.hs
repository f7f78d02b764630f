-- Basic types, functions and numbers. Every function of the library is exactly as strict as its namesake in GHC
-- 9.0's base. A signature without a definition is a primitive. An INLINE function is put in place of each call,
-- so it must use each parameter at most once, and not under a lambda.
module Ccs.Base where

infixr 9 .
infixr 8 ^
infixl 7 *, `quot`, `rem`, `div`, `mod`
infixl 6 +, -
infix 4 ==, /=, <, <=, >=, >
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`

data Int
data Integer
data Char
data Bool = False | True deriving (Eq, Ord, Enum, Bounded)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Enum, Bounded)
data Maybe a = Nothing | Just a deriving (Eq, Ord)
data Either a b = Left a | Right b deriving (Eq, Ord)
type String = [Char]

primAdd, primSubtract, primMultiply, primDivide, primModulo :: a -> a -> a
primLess, primAtMost, primGreater, primAtLeast, primEqual, primUnequal :: a -> a -> Bool
primNegate :: a -> a
primCast :: a -> b
not :: Bool -> Bool
seq :: a -> b -> b
undefined :: a

{-# INLINE id, const, flip, ., $, &&, ||, leftSection, rightSection #-}
{-# INLINE subtract, fromIntegral, asTypeOf #-}

error, errorWithoutStackTrace :: String -> a

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

flip, rightSection :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x
rightSection f y x = f x y

leftSection :: (a -> b -> c) -> a -> b -> c
leftSection f x y = f x y

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

($), ($!) :: (a -> b) -> a -> b
f $ x = f x
f $! x = x `seq` f x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done f x = if done x then x else until done f (f x)

otherwise :: Bool
otherwise = True

(&&), (||) :: Bool -> Bool -> Bool
a && b = if a then b else False
a || b = if a then True else b

maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing = none
maybe _ f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f p = f (fst p) (snd p)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = case compare x y of { LT -> True; _ -> False }
  x <= y = case compare x y of { GT -> False; _ -> True }
  x > y = case compare x y of { GT -> True; _ -> False }
  x >= y = case compare x y of { LT -> False; _ -> True }
  max x y = if x <= y then y else x
  min x y = if x <= y then x else y

thenCompare :: Ordering -> Ordering -> Ordering
thenCompare EQ later = later
thenCompare first _ = first

thenLess :: Ordering -> Bool -> Bool
thenLess LT _ = True
thenLess EQ later = later
thenLess GT _ = False

compareAtoms :: a -> a -> Ordering
compareAtoms x y = if primLess x y then LT else if primEqual x y then EQ else GT

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = 0 - x

class (Num a, Ord a) => Real a

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot a b = fst (quotRem a b)
  rem a b = snd (quotRem a b)
  div a b = fst (divMod a b)
  mod a b = snd (divMod a b)
  divMod a b = if signum r == negate (signum b) then (q - 1, r + b) else whole
    where whole@(q, r) = quotRem a b

instance Eq Int where
  (==) = primEqual
  (/=) = primUnequal

instance Ord Int where
  compare = compareAtoms
  (<) = primLess
  (<=) = primAtMost
  (>) = primGreater
  (>=) = primAtLeast

instance Eq Integer where
  (==) = primEqual
  (/=) = primUnequal

instance Ord Integer where
  compare = compareAtoms
  (<) = primLess
  (<=) = primAtMost
  (>) = primGreater
  (>=) = primAtLeast

instance Eq Char where
  (==) = primEqual
  (/=) = primUnequal

instance Ord Char where
  compare = compareAtoms
  (<) = primLess
  (<=) = primAtMost
  (>) = primGreater
  (>=) = primAtLeast

instance Num Int where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = primCast

instance Real Int

instance Integral Int where
  div = primDivide
  mod = primModulo
  quot a b = if (a < 0) == (b < 0) || mod a b == 0 then div a b else div a b + 1
  rem a b = if (a < 0) == (b < 0) || mod a b == 0 then mod a b else mod a b - b
  quotRem a b = if b == 0 then undefined else a `seq` (quot a b, rem a b)
  divMod a b = if b == 0 then undefined else a `seq` (div a b, mod a b)
  toInteger = primCast

instance Num Integer where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInteger = primCast

instance Real Integer

instance Integral Integer where
  div = primDivide
  mod = primModulo
  quot a b = if (a < 0) == (b < 0) || mod a b == 0 then div a b else div a b + 1
  rem a b = if (a < 0) == (b < 0) || mod a b == 0 then mod a b else mod a b - b
  quotRem a b = if b == 0 then undefined else a `seq` (quot a b, rem a b)
  divMod a b = if b == 0 then undefined else a `seq` (div a b, mod a b)
  toInteger = primCast

instance Bounded Int where
  minBound = -9223372036854775807 - 1
  maxBound = 9223372036854775807

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

-- The core's integers are unbounded to a proof, so a range of Int that is left open never ends.
instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum = primCast
  fromEnum = primCast
  enumFrom = countFrom
  enumFromThen a b = b `seq` stepFrom a b
  enumFromTo = countTo
  enumFromThenTo = stepTo

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum = primCast
  fromEnum = primCast
  enumFrom = countFrom
  enumFromThen = stepFrom
  enumFromTo = countTo
  enumFromThenTo = stepTo

instance Enum Char where
  toEnum n = if n < 0 || n > 1114111 then undefined else primCast n
  fromEnum = primCast
  enumFrom c = [c .. maxBound]
  enumFromThen c d = [c, d .. if d >= c then maxBound else minBound]

countFrom :: Num a => a -> [a]
countFrom n = n `seq` (n : countFrom (n + 1))

stepFrom :: Num a => a -> a -> [a]
stepFrom a b = let { step = b - a; go n = n `seq` (n : go (n + step)) } in go a

countTo :: (Num a, Ord a) => a -> a -> [a]
countTo n end = if n > end then [] else n : countTo (n + 1) end

stepTo :: (Num a, Ord a) => a -> a -> a -> [a]
stepTo a b end = go a
  where step = b - a
        go n = if (if step >= 0 then n > end else n < end) then [] else n : go (n + step)

subtract :: Num a => a -> a -> a
subtract x y = y - x

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)

even, odd :: Integral a => a -> Bool
even n = n `mod` 2 == 0
odd n = not (even n)

gcd, lcm :: Integral a => a -> a -> a
gcd x y = go (abs x) (abs y)
  where go a b = if b == 0 then a else go b (a `rem` b)
lcm x y | y == 0 || x == 0 = 0
        | otherwise = abs (x `quot` gcd x y * y)

-- By squaring. The products are grouped as GHC groups them, which shows where `*` is not associative.
(^) :: (Num a, Integral b) => a -> b -> a
base ^ power | power < 0 = undefined
             | power == 0 = 1
             | otherwise = go base power id
  where go x n finish | even n = go (x * x) (n `quot` 2) finish
                      | n == 1 = finish x
                      | otherwise = go (x * x) (n `quot` 2) (* finish x)
