-- Monoids, functors and monads, and output.
module Ccs.Monads where

import Ccs.Base
import Ccs.Lists

infixr 6 <>
infixl 4 <$>, <$, <*>, <*, *>
infixl 3 <|>
infixl 1 >>, >>=
infixr 1 =<<

class Semigroup a where
  (<>) :: a -> a -> a

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend x y = x <> y
  mconcat xs = foldr mappend mempty xs

instance Semigroup [a] where
  (<>) = (++)

instance Monoid [a] where
  mempty = []

instance Semigroup () where
  _ <> _ = ()
instance Monoid () where
  mempty = ()
  mconcat _ = ()
instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (c, d) = (a <> c, b <> d)
instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
instance Semigroup Ordering where
  (<>) = thenCompare

instance Monoid Ordering where
  mempty = EQ

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> b = b
  a <> Nothing = a
  Just a <> Just b = Just (a <> b)

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup b => Semigroup (a -> b) where
  (<>) f g x = f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (const x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  f <*> m = liftA2 id f m
  liftA2 f m n = fmap f m <*> n
  m *> n = (id <$ m) <*> n
  m <* n = liftA2 const m n

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some m = let { one = liftA2 (:) m more; more = one <|> pure [] } in one
  many m = let { one = liftA2 (:) m more; more = one <|> pure [] } in more

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus m n = m <|> n

failedStatement :: MonadFail m => m a
failedStatement = fail "Pattern match failure in do expression"

(<$>) :: Functor f => (a -> b) -> f a -> f b
(<$>) = fmap

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

traverse :: Applicative f => (a -> f b) -> [a] -> f [b]
traverse _ [] = pure []
traverse f (x : xs) = liftA2 (:) (f x) (traverse f xs)

sequenceA :: Applicative f => [f a] -> f [a]
sequenceA ms = traverse id ms

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f xs = traverse f xs

sequence :: Monad m => [m a] -> m [a]
sequence ms = traverse id ms

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ [] = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

sequence_ :: Monad m => [m a] -> m ()
sequence_ ms = mapM_ id ms

foldMap :: Monoid m => (a -> m) -> [a] -> m
foldMap f xs = foldr (mappend . f) mempty xs

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  fs <*> xs = [f x | f <- fs, x <- xs]
  liftA2 f xs ys = [f x y | x <- xs, y <- ys]

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure = Just
  Nothing <*> _ = Nothing
  Just f <*> m = fmap f m

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= f = f x

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> n = n
  m <|> _ = m

instance MonadPlus Maybe

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure = Right
  Left e <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x

instance Functor ((,) a) where
  fmap f (a, b) = (a, f b)

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure = const
  (<*>) f g x = f x (g x)

instance Monad ((->) r) where
  (>>=) m f x = f (m x) x

-- An action takes what is printed after it, and gives all that is printed from its start.
newtype IO a = IO ((a -> String) -> String)

perform :: IO a -> (a -> String) -> String
perform (IO action) rest = action rest

output :: IO a -> String
output action = perform action (\_ -> "")

instance Functor IO where
  fmap f m = IO (\rest -> perform m (rest . f))

instance Applicative IO where
  pure x = IO (\rest -> rest x)
  f <*> m = f >>= \g -> fmap g m

instance Monad IO where
  m >>= f = IO (\rest -> perform m (\x -> perform (f x) rest))

instance MonadFail IO where
  fail _ = IO (\_ -> undefined)

newtype IOError = UserError String

userError :: String -> IOError
userError = UserError

ioError :: IOError -> IO a
ioError (UserError message) = IO (\_ -> error ("user error (" ++ message ++ ")"))

putStr, putStrLn :: String -> IO ()
putStr text = IO (\rest -> text ++ rest ())
putStrLn text = IO (\rest -> text ++ '\n' : rest ())

putChar :: Char -> IO ()
putChar c = putStr [c]
