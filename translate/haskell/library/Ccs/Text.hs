-- Showing.
module Ccs.Text where

import Ccs.Base
import Ccs.Lists
import Ccs.Monads

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x ""
  showList [] rest = '[' : ']' : rest
  showList (x : xs) rest = '[' : showsPrec 0 x (go xs)
    where go [] = ']' : rest
          go (y : ys) = ',' : showsPrec 0 y (go ys)

{-# INLINE shows, showChar, showString #-}

shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inside = if needed then \rest -> '(' : inside (')' : rest) else inside

print :: Show a => a -> IO ()
print x = putStrLn (show x)

-- How `ccs run` writes a value, and a function within one.
showResult :: Show a => a -> String
showResult x = show x

-- The message of an `error`, which may be endless.
shortened :: String -> String
shortened text = take 2000 text

data SomeFunction

instance Show SomeFunction where
  showsPrec _ f rest = f `seq` ("<function>" ++ rest)

instance Show Int where
  showsPrec = showsNumber

instance Show Integer where
  showsPrec d n = showsNumber d (fromInteger n)

showsNumber :: Int -> Int -> ShowS
showsNumber d n rest
  | n >= 0 = showsDigits n rest
  | d > 6 = '(' : showsNumber 0 n (')' : rest)
  | n > -10 = '-' : showsDigits (negate n) rest
  | otherwise = '-' : showsDigits (negate (n `quot` 10)) (showsDigits (negate (n `rem` 10)) rest)

showsDigits :: Int -> ShowS
showsDigits n rest | n < 10 = primCast (n + 48) : rest
                   | otherwise = showsDigits (n `div` 10) (primCast (n `mod` 10 + 48) : rest)

instance Show Bool where
  showsPrec _ b = showString (if b then "True" else "False")

instance Show Ordering where
  showsPrec _ o = showString (case o of { LT -> "LT"; EQ -> "EQ"; GT -> "GT" })

instance Show a => Show [a] where
  showsPrec _ xs = showList xs

instance Show a => Show (Maybe a) where
  showsPrec _ Nothing = showString "Nothing"
  showsPrec d (Just x) = showParen (d > 10) (showString "Just " . showsPrec 11 x)

instance (Show a, Show b) => Show (Either a b) where
  showsPrec d (Left x) = showParen (d > 10) (showString "Left " . showsPrec 11 x)
  showsPrec d (Right y) = showParen (d > 10) (showString "Right " . showsPrec 11 y)

instance Show Char where
  showsPrec _ c rest = if c == '\'' then "'\\''" ++ rest else '\'' : showLitChar c ('\'' : rest)
  showList text rest = '"' : go text
    where go [] = '"' : rest
          go (c : cs) = if c == '"' then '\\' : '"' : go cs else showLitChar c (go cs)

showLitChar :: Char -> ShowS
showLitChar c rest
  | c > '\DEL' = '\\' : showsDigits (fromEnum c) (apartFrom isDigit rest)
  | c == '\DEL' = "\\DEL" ++ rest
  | c == '\\' = '\\' : '\\' : rest
  | c >= ' ' = c : rest
  | c == '\SO' = "\\SO" ++ apartFrom (== 'H') rest
  | otherwise = '\\' : controlName (fromEnum c) ++ rest
  where apartFrom continues text@(next : _) | continues next = '\\' : '&' : text
        apartFrom _ text = text

controlName :: Int -> String
controlName n = takeWhile (/= ' ') (take 3 (drop (3 * n)
  "NULSOHSTXETXEOTENQACKa  b  t  n  v  f  r  SO SI DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US "))

isDigit, isSpace :: Char -> Bool
isDigit c = c >= '0' && c <= '9'
isSpace c | c < '\160' = c == ' ' || (c >= '\t' && c <= '\r')
          | otherwise = (c >= '\x2000' && c <= '\x200A') || c `elem` "\160\x1680\x202F\x205F\x3000"

lines, words :: String -> [String]
lines [] = []
lines text = let parts = break (== '\n') text in fst parts : lines (drop 1 (snd parts))
words text = case dropWhile isSpace text of
  [] -> []
  start -> let parts = break isSpace start in fst parts : words (snd parts)

unlines, unwords :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest
unwords [] = []
unwords (word : rest) = word ++ concatMap (' ' :) rest
