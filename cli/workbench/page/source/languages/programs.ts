// The applicative language, and FGL.
import { calls, numberRule, stringRule, tokensOf, wordRule, words, type Language } from "./language";

const keywords = words(
  "if then else let in where case of data law under expr and or pure total refines when",
);
const atoms = words("true false tt ff nil fail bottom");

export const applicative: Language = {
  name: "Programs",
  tokens: tokensOf(
    [
      [/^--.*/, "comment"],
      stringRule,
      numberRule,
      wordRule(keywords, "keyword"),
      [/^[λ\\?□~]/, "keyword"],
      wordRule(atoms, "number"),
      wordRule(["int", "bool", "any"], "typeName"),
      [/^(?:\p{Lu}[\p{L}\p{M}\w']*|[\p{L}_][\p{L}\p{M}\w']*(?=\())/u, "typeName"],
      [/^[\p{L}_][\p{L}\p{M}\w']*/u, null],
    ],
    "--",
  ),
  keywords: [...keywords, ...atoms, "int", "bool"],
  builtIns: calls(`app(head, tail); first(s); rest(s); isnil(s); not(b); seq(a, z); spar(a, z); par(a, b);
    pcond(c, a, b); amb(a, b); gamb(a, b); isint(x); ref(x); deref(r); fst(p); snd(p); take(n, s); drop(n, s);
    map(f, s); filter(p, s); zipWith(f, a, b); foldr(f, z, s); foldr1(f, s); length(s); append(a, b);
    merge(a, b); list(domain); stream(domain)`),
  templates: {
    law: "law ${name}(${x : int}) : ${left} ~ ${right};",
    let: "let ${x} = ${value} in ${body}",
    case: "case ${subject} of { ${pattern} -> ${result} }",
  },
  card: [
    [
      "Definitions",
      [
        ["Double = λx. x + x;", "a function; \\ may stand for λ"],
        ["coin = 0 ? 1;", "a choice, made afresh at each mention"],
        ["size([]) = 0; size(_ : t) = 1 + size(t);", "rules, tried in order"],
        ["data Tree(a) = Leaf | Node(left : Tree(a), value : a);", "constructors with lazy fields"],
        ["-- a comment", "to the end of the line"],
      ],
    ],
    [
      "Expressions",
      [
        ["ones = let s = 1 : s in s;", "bindings are lazy, shared and recursive"],
        ["top(t) = case t of { Leaf -> fail; Node(_, v) -> v };", "fail is stuck at once"],
        ["sign(n) = if n < 0 then -1 else 1;", ""],
        ["quick = amb(bottom, 1);", "either side that has a result; bottom runs for ever"],
        ["eager(x) = seq(x, (x, [x]));", "demands x first"],
      ],
    ],
    [
      "Laws",
      [
        ["law twice(x : int) : x + x ~ 2 * x;", "for all inputs: also partial ones, and choices"],
        ["pure law keep(s : list(a)) : map(λv. v, s) ~ s;", "for inputs without choices"],
        [
          "total law one(x : int) : x / x ~ 1 when x != 0;",
          "for finite, defined inputs that meet a condition",
        ],
        [
          "law share(expr m : int) under weak-trace : Double(m) refines m + m;",
          "m is written out, not shared",
        ],
      ],
    ],
    ["The main expression", [["Double(coin)", "it comes last"]]],
  ],
};

const blockWords = words("FUNCTION IMPORTS LET BE RESULT WHERE END IF THEN ELSE");
const operators = calls(`cons(a, b); select(i, t); head t; tail t; null x; atom x; numberp x; cond(c, a, b);
  eq(a, b); lessp(a, b); add(a, b); mult(a, b); mod(a, b); seq(a, b); par(a, b)`);

export const fgl: Language = {
  name: "Function graphs (FGL)",
  tokens: tokensOf(
    [
      [/^--.*/, "comment"],
      stringRule,
      [/^'[^']*'?/, "string"],
      numberRule,
      wordRule([...blockWords, "and", "or"], "keyword", "i"),
      wordRule(Object.keys(operators), "typeName", "i"),
      [/^[\p{L}_][\p{L}\p{M}\w]*/u, null],
    ],
    "--",
  ),
  keywords: blockWords,
  builtIns: operators,
  templates: { FUNCTION: "FUNCTION ${name} ${x} RESULT ${x}" },
  card: [
    [
      "A block",
      [
        ["FUNCTION main", "the program is main"],
        ["LET s BE cons(1, double s)", "shared, and it may be cyclic; the parts of cons are lazy"],
        ["RESULT head tail s", "f g x is f(g(x))"],
        ["WHERE", "inner blocks follow"],
        ["FUNCTION twice n RESULT IF n = 0 THEN 1 ELSE 2 * n", "'nil' is false, and all else is true"],
        ["FUNCTION double x IMPORTS twice", "a block names what it takes from outside"],
        ["RESULT cons(twice head x, double tail x)", ""],
        ["END -- a comment", ""],
      ],
    ],
  ],
};
