module Control.Applicative (module Control.Applicative, Applicative (..), Alternative (..), (<$>), (<$)) where

import Ccs.All

infixl 4 <**>

(<**>) :: Applicative f => f a -> f (a -> b) -> f b
m <**> f = liftA2 (\x g -> g x) m f

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f l m n = liftA2 f l m <*> n

optional :: Alternative f => f a -> f (Maybe a)
optional m = Just <$> m <|> pure Nothing
