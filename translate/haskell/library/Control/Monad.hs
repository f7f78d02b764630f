module Control.Monad
  ( module Control.Monad, Functor (..), Monad (..), MonadFail (..), MonadPlus (..), F.mapM, F.mapM_,
    F.sequence, F.sequence_, (=<<), (<$>)
  ) where

import Ccs.All
import qualified Ccs.Folds as F

infixr 1 >=>, <=<

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM xs f = F.mapM f xs

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ xs f = F.mapM_ f xs

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
g <=< f = f >=> g

forever :: Applicative f => f a -> f b
forever m = let again = m *> again in again

void :: Functor f => f a -> f ()
void m = () <$ m

join :: Monad m => m (m a) -> m a
join m = m >>= id

guard :: Alternative f => Bool -> f ()
guard b = if b then pure () else empty

when, unless :: Applicative f => Bool -> f () -> f ()
when b m = if b then m else pure ()
unless b m = if b then pure () else m

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum ms = F.foldr (<|>) empty ms

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter p m = m >>= \x -> if p x then return x else mzero

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ [] = pure []
filterM p (x : xs) = liftA2 (\keep -> if keep then (x :) else id) (p x) (filterM p xs)

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = foldr (*>) (pure ()) (zipWith f xs ys)

foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ z [] = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n m = sequenceA (replicate n m)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n m = if n <= 0 then pure () else m *> replicateM_ (n - 1) m

liftM :: Monad m => (a -> b) -> m a -> m b
liftM f m = m >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

ap :: Monad m => m (a -> b) -> m a -> m b
ap f m = liftM2 id f m
