import { StreamLanguage, type StringStream } from "@codemirror/language";
import { formulaRules } from "./formula";
import {
  calls,
  numberRule,
  stringRule,
  tokenBy,
  tokensOf,
  wordRule,
  words,
  type Language,
  type Rule,
} from "./language";

const keywords = words(`agent proc prop set data confluent const type fun assert refines under deadlock-free
  divergence-free if then else is when and or not tau sum par let in case of for forall exists`);

const rules: Rule[] = [
  stringRule,
  numberRule,
  // No word is reserved, and `in` and `set` are common ports.
  [/^\p{Ll}+(?=\.|\([^()]*\)\.)(?<!tau)/u, null],
  wordRule(keywords, "keyword"),
  wordRule(["true", "false", "NIL", "bool"], "number"),
  [/^\p{Lu}[\p{L}\p{M}\w'?!#^]*/u, "typeName"],
  [/^'\p{L}[\p{L}\p{M}\w'?!#^]*/u, "labelName"],
  [/^\p{L}[\p{L}\p{M}\w'?!#^]*/u, null],
];

/** Where `*` multiplies or repeats. Elsewhere it starts a comment. */
interface Place {
  /** Within the brackets of a call or an action. */
  depth: number;
  /** Between those, a `;` ends an arm of a `case`. */
  braces: number;
  /** The token that ends the expression which we are in, if we are in one. */
  until: string;
  isInFormula: boolean;
  isInDeclaration: boolean;
}

const outside: Place = { depth: 0, braces: 0, until: "", isInFormula: false, isInDeclaration: false };
const expressionEnds: Partial<Record<string, string>> = {
  if: "then",
  let: "in",
  case: "of",
  when: ".",
  sum: ".",
  par: ".",
};

function noteWord(word: string, place: Place): void {
  if (!place.isInDeclaration && ["const", "type", "fun"].includes(word)) place.until = ";";
  else if (word === place.until) place.until = "";
  else place.until ||= expressionEnds[word] ?? "";
}

function noteSign(stream: StringStream, place: Place): void {
  const followsName = /[\p{L}\p{M}\w'\]]/u.test(stream.string.charAt(stream.pos - 1));
  if (stream.match("..")) return;
  // The `when` of an arm ends here.
  if (stream.match("->") && place.until === ".") place.until = "";
  if (stream.match("|=")) place.isInFormula = true;
  const sign = stream.pos > stream.start ? "" : stream.next();
  if ((sign === "(" || sign === "[") && (followsName || place.depth > 0)) place.depth += 1;
  if ((sign === ")" || sign === "]") && place.depth > 0) place.depth -= 1;
  if (sign === "{" || sign === "}") place.braces += sign === "{" ? 1 : -1;
  if (sign === "." && place.until === ".") place.until = "";
  if (sign === ";" && place.braces <= 0) Object.assign(place, outside);
}

const tokens = StreamLanguage.define<Place>({
  languageData: { commentTokens: { line: "*" } },
  startState: () => ({ ...outside }),
  token(stream, place) {
    if (stream.eatSpace()) return null;
    const isInText = place.depth === 0 && !place.until && !place.isInFormula;
    if (isInText && stream.match(/^(?:\*|#|\/\/).*/)) return "comment";
    if (place.isInFormula && stream.peek() !== ";") return tokenBy(formulaRules, stream);
    const rule = rules.find(([pattern]) => stream.match(pattern));
    if (!rule) {
      noteSign(stream, place);
      return null;
    }
    if (rule[1] === "keyword") noteWord(stream.current(), place);
    place.isInDeclaration = true;
    return rule[1];
  },
});

/** The text of a constant's value, if the file declares it. */
export function declaredValue({ text }: { text: string }, constant: string): string | undefined {
  const declarations = text.matchAll(/(?:^|;)[ \t]*const\s+([^\s=]+)\s*=([^;]*)/gm);
  return [...declarations].find(([, name]) => name === constant)?.[2]?.trim();
}

export const model: Language = {
  name: "CCS models",
  tokens,
  keywords: [...keywords, "true", "false", "bool", "always", "possibly", "inevitably"],
  builtIns: calls(`len(xs); head(xs); tail(xs); take(n, xs); drop(n, xs); repeat(n, v); union(s, t);
    inter(s, t); diff(s, t); min(a, b); max(a, b); abs(n)`),
  templates: {
    const: "const ${N} = ${3};",
    type: "type ${Id} = ${0..2};",
    fun: "fun ${f}(${x}) = ${x};",
    sum: "sum ${i} : ${0..2} . ${0}",
    par: "par ${i} : ${0..2} . ${0}",
    assert: "assert ${Main} deadlock-free;",
  },
  card: [
    [
      "Agents",
      [
        ["Cell = put.'get.Cell;", "receive on put, send on get, and start again"],
        ["Pick = a.0 + tau.b.0;", "a choice; tau is silent, and 0 does nothing"],
        ["Two = (Cell[m/get] | Cell[m/put]) \\ {m};", "relabelling, composition and restriction"],
        ["Quiet = Two / {put};", "hiding: those actions become silent"],
        ["* a comment", "to the end of the line"],
      ],
    ],
    [
      "Values",
      [
        ["Reg(v) = write(x : 0..2).Reg(x) + 'read(v).Reg(v);", "an open input needs a domain"],
        ["Down(n) = if n > 0 then tick.Down(n - 1);", "without else, it is 0"],
        ["Even = num(x : 0..9) when x % 2 == 0 . Even;", "an input that selects"],
        ["data Slot = Empty | Full(d : bool);", "constructors"],
        ["Show(s) = case s of { Full(d) -> 'out(d).0; _ -> 0 };", "also let x = e in P"],
        ["Queue(q) = 'size(len(q)).Queue(tail(q) ++ [1]);", "lists; sets are {1, 2}"],
      ],
    ],
    [
      "Any size",
      [
        ["const N = 3;", "it can be set above the view"],
        ["type Id = 0..N - 1;", "a domain"],
        ["fun next(i) = (i + 1) % N;", "a function"],
        ["Node(i) = token[i].'token[next(i)].Node(i);", "a port for each index"],
        ["Ring = par i : Id . Node(i);", "also sum, for a choice"],
      ],
    ],
    [
      "Checks and time",
      [
        ["assert Two deadlock-free;", "also divergence-free"],
        ["assert Two ~ Cell under weak-trace;", "also refines"],
        ["assert full : Two |= possibly [put]ff;", "a named formula"],
        ["Timer = start.2.'ring.Timer;", "a delay of 2 units makes the model timed"],
      ],
    ],
  ],
};

export const system: Language = {
  name: "Aldebaran systems",
  tokens: tokensOf([stringRule, numberRule, wordRule(["des", "tau"], "keyword"), [/^\w+/, null]]),
  keywords: ["des", "tau"],
  builtIns: {},
  templates: { des: "des (0, ${transitions}, ${states})" },
  card: [
    [
      "Lines",
      [
        ["des (0, 2, 3)", "the initial state, and the numbers of transitions and of states"],
        ['(0, "put(1)", 1)', "a transition"],
        ["(1, tau, 2)", "a silent one. Options can name other silent labels"],
      ],
    ],
  ],
};
