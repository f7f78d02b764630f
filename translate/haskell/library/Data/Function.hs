module Data.Function (module Data.Function, id, const, (.), flip, ($)) where

import Prelude

infixl 0 `on`
infixl 1 &

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on op f x y = f x `op` f y

(&) :: a -> (a -> b) -> b
x & f = f x

fix :: (a -> a) -> a
fix f = let x = f x in x
