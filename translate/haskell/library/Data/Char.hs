module Data.Char
  ( Char, String, ord, chr, isAscii, isLatin1, isControl, isSpace, isDigit, isOctDigit, isHexDigit, isAsciiUpper,
    isAsciiLower, isUpper, isLower, isAlpha, isLetter, isAlphaNum, isPrint, isPunctuation, isSymbol, toUpper, toLower,
    digitToInt, intToDigit, showLitChar, readLitChar
  ) where

import Ccs.All

-- A run that gets here ends in an error, and a law that could is refused.
onlyAsciiIsSupported :: a

ord :: Char -> Int
ord = primCast

chr :: Int -> Char
chr = toEnum

isAscii, isLatin1, isControl, isOctDigit, isHexDigit, isAsciiUpper, isAsciiLower :: Char -> Bool
isAscii c = c < '\128'
isLatin1 c = c < '\256'
isControl c = c < ' ' || (c >= '\DEL' && c < '\160')
isOctDigit c = c >= '0' && c <= '7'
isHexDigit c = isDigit c || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F')
isAsciiUpper c = c >= 'A' && c <= 'Z'
isAsciiLower c = c >= 'a' && c <= 'z'

ascii :: Char -> Char
ascii c = if isAscii c then c else onlyAsciiIsSupported

isUpper, isLower, isAlpha, isLetter, isAlphaNum, isPrint, isPunctuation, isSymbol :: Char -> Bool
isUpper c = isAsciiUpper (ascii c)
isLower c = isAsciiLower (ascii c)
isAlpha c = isUpper c || isLower c
isLetter = isAlpha
isAlphaNum c = isAlpha c || isDigit c
isPrint c = not (isControl (ascii c))
isPunctuation c = ascii c `elem` "!\"#%&'()*,-./:;?@[\\]_{}"
isSymbol c = ascii c `elem` "$+<=>^`|~"

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then primCast (ord c - 32) else c
toLower c = if isUpper c then primCast (ord c + 32) else c

digitToInt :: Char -> Int
digitToInt c | isDigit c = ord c - 48
             | isHexDigit c = ord c `mod` 32 + 9

intToDigit :: Int -> Char
intToDigit n | n >= 0 && n < 16 = primCast (n + if n < 10 then 48 else 87)
