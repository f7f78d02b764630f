-- Choices, values of any data type, and properties.
module Ccs.Values where

import Ccs.Base

infixr 0 ?
infix 1 <=>, <~>, -=-, ~>, <~

(?) :: a -> a -> a
failed :: a

-- Every data type has this instance, without asking.
class Data a where
  aValue :: a               -- any value, by choice
  same :: a -> a -> Bool    -- by structure, whatever `==` says
  evaluated :: a -> ()      -- once all of it is
  admitted :: a -> a        -- with each strict field demanded along with its constructor
  same = primEqual
  evaluated = evaluatedAtom
  admitted = id

instance Data Int where
  aValue = 0 ? positive ? negate positive

instance Data Integer where
  aValue = toInteger (aValue :: Int)

instance Data Char where
  aValue = toEnum (0 ? positive)

instance Data b => Data (a -> b) where
  aValue = guessingAFunction
  same = comparingFunctions
  admitted f = f `seq` (admitted . f)

guessingAFunction, comparingFunctions :: a

positive :: Int
positive = 1 ? 2 * positive + (0 ? 1)

evaluatedAtom :: a -> ()
evaluatedAtom x = x `seq` ()

normalForm :: Data a => a -> a
normalForm x = evaluated x `seq` x

-- What a law sees of a function that is defined.
data Returns a = Returns a

-- `ccs verify` reads a law off the operators that a property is written with. These definitions serve the rest.
newtype Property = Property Bool

class Testable p where
  holds :: p -> Bool

instance Testable Bool where
  holds = id

instance Testable Property where
  holds (Property b) = b

implies, both, oneOf :: (Testable p, Testable q) => p -> q -> Property
implies p q = Property (not (holds p) || holds q)
both p q = Property (holds p && holds q)
oneOf p q = Property (holds p || holds q)

(-=-) :: Data a => a -> a -> Property
a -=- b = Property (same (normalForm a) (normalForm b))

label, counterexample :: Testable p => String -> p -> Property
label _ p = Property (holds p)
counterexample _ p = Property (holds p)

classify :: Testable p => Bool -> String -> p -> Property
classify _ _ p = Property (holds p)

collect :: Testable p => a -> p -> Property
collect _ p = Property (holds p)

-- These mean something only as the claim of a law.
rewrites, (<=>) :: a -> a -> Property
(<~>), (~>), (<~) :: Data a => a -> a -> Property
