-- `Foldable` and `Traversable`. At lists each name is only another for the function on lists, so nothing of the
-- classes is left in the core.
module Ccs.Folds where

import Ccs.Base
import qualified Ccs.Lists as L
import Ccs.Monads hiding (foldMap, mapM, mapM_, sequence, sequenceA, sequence_, traverse)
import qualified Ccs.Monads as L

infix 4 `elem`, `notElem`

class Foldable t where
  foldMap :: Monoid m => (a -> m) -> t a -> m
  fold :: Monoid m => t m -> m
  foldr :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  foldMap f t = foldr (mappend . f) mempty t
  fold t = foldMap id t
  foldr f z t = appEndo (foldMap (Endo . f) t) z
  foldl f z t = appEndo (getDual (foldMap (Dual . Endo . flip f) t)) z
  foldl' f z t = L.foldl' f z (toList t)
  foldr1 f t = L.foldr1 f (toList t)
  foldl1 f t = L.foldl1 f (toList t)
  toList t = foldr (:) [] t
  null t = foldr (\_ _ -> False) True t
  length t = L.length (toList t)
  elem x t = L.elem x (toList t)
  maximum t = L.maximum (toList t)
  minimum t = L.minimum (toList t)
  sum t = L.foldl' (+) 0 (toList t)
  product t = L.foldl' (*) 1 (toList t)

instance Foldable [] where
  foldMap = L.foldMap
  foldr = L.foldr
  foldl = L.foldl
  foldl' = L.foldl'
  foldr1 = L.foldr1
  foldl1 = L.foldl1
  toList = id
  null = L.null
  length = L.length
  elem = L.elem
  maximum = L.maximum
  minimum = L.minimum
  sum = L.sum
  product = L.product

instance Foldable Maybe where
  foldMap f m = maybe mempty f m
  foldr f z m = maybe z (\x -> f x z) m

instance Foldable (Either e) where
  foldMap f e = either (const mempty) f e
  foldr f z e = either (const z) (\x -> f x z) e

instance Foldable ((,) a) where
  foldMap f (_, x) = f x
  foldr f z (_, x) = f x z

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse id t
  mapM f t = traverse f t
  sequence t = sequenceA t

instance Traversable [] where
  traverse = L.traverse

instance Traversable Maybe where
  traverse f m = maybe (pure Nothing) (\x -> Just <$> f x) m

instance Traversable (Either e) where
  traverse f e = either (pure . Left) (\x -> Right <$> f x) e

instance Traversable ((,) a) where
  traverse f (a, x) = (,) a <$> f x

{-# INLINE and, or, any, all, concat, concatMap, notElem, mapM_, sequence_ #-}

and, or :: Foldable t => t Bool -> Bool
and t = L.and (toList t)
or t = L.or (toList t)

any, all :: Foldable t => (a -> Bool) -> t a -> Bool
any p t = L.any p (toList t)
all p t = L.all p (toList t)

concat :: Foldable t => t [a] -> [a]
concat t = L.concat (toList t)

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = L.concatMap f (toList t)

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x t = not (elem x t)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f t = L.mapM_ f (toList t)

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ t = L.sequence_ (toList t)

newtype Endo a = Endo {appEndo :: a -> a}
newtype Dual a = Dual {getDual :: a} deriving (Eq, Ord)

instance Semigroup (Endo a) where
  (<>) (Endo f) (Endo g) = Endo (f . g)
instance Monoid (Endo a) where
  mempty = Endo id
instance Semigroup a => Semigroup (Dual a) where
  Dual a <> Dual b = Dual (b <> a)
instance Monoid a => Monoid (Dual a) where
  mempty = Dual mempty

-- For derived instances.
foldMapWithin :: (Foldable t, Monoid m) => (a -> m) -> t a -> m
foldMapWithin = foldMap

foldrWithin :: Foldable t => (a -> b -> b) -> t a -> b -> b
foldrWithin f t z = foldr f z t

traverseWithin :: (Traversable t, Applicative f) => (a -> f b) -> t a -> f (t b)
traverseWithin = traverse
