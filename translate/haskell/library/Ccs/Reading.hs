-- Reading. Every letter outside ASCII counts as one of a name.
module Ccs.Reading where

import Ccs.Base
import Ccs.Lists
import Ccs.Text

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList = readsBracketed

instance Read Int where
  readsPrec = readsNumber

instance Read Integer where
  readsPrec d text = [(toInteger n, rest) | (n, rest) <- readsNumber d text]

readsNumber :: Int -> ReadS Int
readsNumber d text = case dropWhile isSpace text of
  '(' : inside -> [(n, rest) | (n, end) <- readsNumber 0 inside, ')' : rest <- [dropWhile isSpace end]]
  '-' : digits -> [(negate n, rest) | d <= 6, (n, rest) <- natural (dropWhile isSpace digits)]
  digits -> natural digits
  where
    natural ('0' : mark : rest)
      | mark `elem` "xX", found@(_ : _) <- inBase 16 rest = found
      | mark `elem` "oO", found@(_ : _) <- inBase 8 rest = found
    natural digits = [found | found@(_, rest) <- inBase 10 digits, not (isFraction rest)]
    inBase base digits = case span (\c -> value c < base) digits of
      ([], _) -> []
      (own, rest) -> [(foldl (\n c -> n * base + value c) 0 own, rest)]
    isFraction ('.' : c : _) = isDigit c
    isFraction (mark : rest)
      | mark `elem` "eE", c : more <- rest = all isDigit (take 1 (if c `elem` "+-" then more ++ "." else rest))
    isFraction _ = False
    value c | isDigit c = fromEnum c - 48
            | c >= 'a' && c <= 'f' = fromEnum c - 87
            | c >= 'A' && c <= 'F' = fromEnum c - 55
            | otherwise = 16

reads :: Read a => ReadS a
reads text = readsPrec 0 text

read :: Read a => String -> a
read text = case [x | (x, rest) <- reads text, all isSpace rest] of [x] -> x

instance Read a => Read [a] where
  readsPrec _ = readList

instance Read Char where
  readsPrec _ = readParen False (\text -> [(c, rest) | ('\'' : body, rest) <- lex text, (c, "'") <- readLitChar body])
  readList text = readParen False quoted text ++ readsBracketed text
    where quoted start = [(s, rest) | ('"' : body, rest) <- lex start, s <- letters body]
          letters "\"" = [""]
          letters ('\\' : '&' : more) = letters more
          letters body = [c : s | (c, more) <- readLitChar body, s <- letters more]

instance Read Bool where
  readsPrec _ = readsOneOf [("False", False), ("True", True)]

instance Read Ordering where
  readsPrec _ = readsOneOf [("LT", LT), ("EQ", EQ), ("GT", GT)]

instance Read a => Read (Maybe a) where
  readsPrec d text = readsOneOf [("Nothing", Nothing)] text ++ readsApplied d "Just" Just text

instance (Read a, Read b) => Read (Either a b) where
  readsPrec d text = readsApplied d "Left" Left text ++ readsApplied d "Right" Right text

readsOneOf :: [(String, a)] -> ReadS a
readsOneOf table = readParen False (\text -> [(x, rest) | (word, rest) <- lex text, (name, x) <- table, name == word])

readsApplied :: Read a => Int -> String -> (a -> b) -> ReadS b
readsApplied d name f = readParen (d > 10) (\text -> [(f x, rest) | (_, more) <- readsWords name text, (x, rest) <- readsPrec 11 more])

readsBracketed :: Read a => ReadS [a]
readsBracketed = readParen False (\text -> [found | ("[", more) <- lex text, found <- end more ++ elements more])
  where end text = [([], rest) | ("]", rest) <- lex text]
        elements text = [(x : xs, rest) | (x, more) <- readsPrec 0 text, (xs, rest) <- end more ++ further more]
        further text = [found | (",", more) <- lex text, found <- elements more]

-- The lexemes of the first text, at the start of the second.
readsWords :: String -> ReadS ()
readsWords wanted text = case lex wanted of
  [("", _)] -> [((), text)]
  own -> [found | (word, later) <- own, (met, more) <- lex text, met == word, found <- readsWords later more]

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside = if needed then within else optional
  where optional text = inside text ++ within text
        within text = [(x, rest) | ("(", start) <- lex text, (x, end) <- optional start, (")", rest) <- lex end]

readLitChar :: ReadS Char
readLitChar [] = []
readLitChar ('\\' : text) = case span isDigit text of
  ([], _) -> take 1 [(c, drop (length name) text) | (name, c) <- names, take (length name) text == name]
  (digits, rest) -> [(toEnum (read digits), rest)]
  where names = [("\\", '\\'), ("\"", '"'), ("'", '\''), ("DEL", '\DEL')] ++ [(controlName n, toEnum n) | n <- [0 .. 31]]
readLitChar (c : rest) = [(c, rest)]

lex :: ReadS String
lex text = case dropWhile isSpace text of
  [] -> [("", "")]
  start@(c : rest)
    | c == '"' || c == '\'' -> [(c : body, end) | (body, end) <- upTo c rest]
    | c `elem` ",;()[]{}`" -> [([c], rest)]
    | isSign c -> [span isSign start]
    | isDigit c -> [span isDigit start]
    | isInAName c -> [span isInAName start]
    | otherwise -> []
  where isSign c = c `elem` "!@#$%&*+./<=>?\\^|:-~"
        isInAName c = isDigit c || c == '_' || c == '\'' || c > '\DEL' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')
        upTo _ [] = []
        upTo quote ('\\' : c : more) = [('\\' : c : body, end) | (body, end) <- upTo quote more]
        upTo quote (c : more) = if c == quote then [([c], more)] else [(c : body, end) | (body, end) <- upTo quote more]
