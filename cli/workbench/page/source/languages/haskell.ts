// Haskell, and Curry.
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { calls, stringRule, tokenBy, wordRule, words, type Language, type Rule } from "./language";

const keywords =
  words(`case class data deriving do else forall hiding if import in infix infixl infixr instance
  let module newtype of qualified then type where`);

const builtIns = calls(`map f xs; filter p xs; foldr f z xs; foldl f z xs; length xs; reverse xs; concat xss;
  concatMap f xs; take n xs; drop n xs; takeWhile p xs; dropWhile p xs; zip xs ys; zipWith f xs ys; unzip ps;
  iterate f x; repeat x; replicate n x; elem x xs; lookup k ps; head xs; tail xs; null xs; sum xs; product xs;
  maximum xs; minimum xs; all p xs; any p xs; fst p; snd p; seq a b; show x; print x; maybe z f m; compare a b;
  undefined; otherwise; Int; Integer; Bool; Char; String; Maybe; Just; Nothing; Either; True; False`);

interface Place {
  /** Of block comments. */
  depth: number;
  isInCodeBlock: boolean;
}

function blockComment(stream: StringStream, place: Place): string {
  while (place.depth > 0 && !stream.eol()) {
    if (stream.match("{-")) place.depth += 1;
    else if (stream.match("-}")) place.depth -= 1;
    else stream.next();
  }
  return "comment";
}

function isProse(stream: StringStream, place: Place): boolean {
  const edge = /^\\(begin|end)\{code\}/.exec(stream.string)?.[1];
  if (edge) place.isInCodeBlock = edge === "begin";
  return edge !== undefined || !(place.isInCodeBlock || stream.string.startsWith(">"));
}

function tokensWith(own: string[], isLiterate: boolean): StreamLanguage<unknown> {
  const rules: Rule[] = [
    [/^\{-#\s*\w*|^#-\}/, "keyword"],
    [/^--+(?![!#$%&*+./<=>?@\\^|~:-]).*/, "comment"],
    stringRule,
    [/^'(?:[^'\\]|\\.[^']*)'/, "string"],
    [/^(?:0[xXoO][\da-fA-F]+|\d+)/, "number"],
    wordRule(own, "keyword"),
    [/^[A-Z][\w']*/, "typeName"],
    [/^[a-z_][\w']*/, null],
    [/^(?:::|[-=]>|<-|===|==>|<=>|<~>|-=-|[=|\\?])(?![!#$%&*+./<=>?@\\^|~:-])/, "keyword"],
    [/^[!#$%&*+./<=>?@\\^|~:-]+/, null],
  ];
  return StreamLanguage.define<Place>({
    languageData: { commentTokens: { line: "--" } },
    startState: () => ({ depth: 0, isInCodeBlock: false }),
    token(stream, place) {
      if (isLiterate && stream.sol() && isProse(stream, place)) {
        stream.skipToEnd();
        return "comment";
      }
      if (place.depth === 0 && stream.match(/^\{-(?!#)/)) place.depth = 1;
      return place.depth > 0 ? blockComment(stream, place) : tokenBy(rules, stream);
    },
  });
}

export const haskell: Language = {
  name: "Haskell",
  tokens: tokensWith(keywords, false),
  keywords,
  builtIns,
  templates: {
    RULES: '{-# RULES "${name}" forall ${xs}. ${left} = ${right} #-}',
    prop_: "prop_${name} ${xs} = ${left} == ${right}",
  },
  card: [
    [
      "Haskell 2010, without floating point or input",
      [
        ["import Test.QuickCheck", "also Data.List, Data.Maybe and others, and your own open files"],
        ["data Nat = Z | S Nat deriving (Eq, Show)", ""],
        ["twice :: (a -> a) -> a -> a", "signatures are optional"],
        ["twice f = f . f", ""],
        ["main = print (twice (+ 1) 0)", "Run takes main, or any expression"],
      ],
    ],
    [
      "Laws",
      [
        [
          '{-# RULES "map/id" forall xs. map id xs = xs #-}',
          "for pure inputs: they may be partial or infinite",
        ],
        ["prop_length xs = length (reverse xs) == length xs", "for total inputs"],
        [
          "prop_head x xs = null xs ==> last (x : xs) === x",
          "a condition, and a claim that both mean the same",
        ],
      ],
    ],
  ],
};

const curryKeywords = [...keywords, "free"];

export const curry: Language = {
  name: "Curry",
  tokens: tokensWith(curryKeywords, false),
  keywords: curryKeywords,
  builtIns: { ...builtIns, ...calls("failed; anyOf xs") },
  templates: {},
  card: [
    [
      "As Haskell, but",
      [
        ["import Test.Prop", "for the laws below"],
        ["coin = 0 ? 1", "a choice. An argument is chosen once"],
        ["some (x : _) = x", "every rule that matches applies"],
        ["some (_ : xs) = some xs", "and failed has no value"],
        ["other x | not y =:= x = y where y free", "a free variable"],
        ["final (_ ++ [x]) = x", "a functional pattern"],
      ],
    ],
    [
      "Laws",
      [
        ["sameValues = coin <~> (1 ? 0)", "the same set of values"],
        ["oneValue = not False -=- True", "exactly one value, and the same"],
        ["sameOperation = some <=> anyOf", "the same partial results on all partial arguments"],
      ],
    ],
  ],
};

export const literateHaskell: Language = { ...haskell, tokens: tokensWith(keywords, true) };
export const literateCurry: Language = { ...curry, tokens: tokensWith(curryKeywords, true) };
