// Highlighting, by tokens alone. Whether a text is right is for the server's parsers to say.
import { StreamLanguage } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

type Rule = [pattern: RegExp, style: string | null];

const string: Rule = [/^"(?:[^"\\]|\\.)*"?/, "string"];
const number: Rule = [/^\d+/, "number"];

const programRules: Rule[] = [
  [/^--.*/, "comment"],
  string,
  number,
  [/^(?:(?:if|then|else|let|in|where|case|of|data|law|under|expr|and|or)\b(?!')|λ|\\)/, "keyword"],
  [/^(?:true|false|tt|ff|nil|fail|bottom)\b(?!')/, "number"],
  [/^(?:\p{Lu}[\p{L}\p{M}\w']*|[\p{L}_][\p{L}\p{M}\w']*(?=\())/u, "typeName"],
  [/^[\p{L}_][\p{L}\p{M}\w']*/u, null],
  [/^[?□~]/, "keyword"],
];

const modelRules: Rule[] = [
  string,
  number,
  [/^(?:agent|proc|prop|set|data|confluent|if|then|else|is|when|and|or|not|tau)(?![\w'])/, "keyword"],
  [/^(?:true|false|NIL)(?![\w'])/, "number"],
  [/^\p{Lu}[\p{L}\p{M}\w'?!#^]*/u, "typeName"],
  [/^'\p{L}[\p{L}\p{M}\w'?!#^]*/u, "labelName"],
  [/^\p{L}[\p{L}\p{M}\w'?!#^]*/u, null],
];

const program = StreamLanguage.define({
  languageData: { commentTokens: { line: "--" } },
  token(stream) {
    const rule = programRules.find(([pattern]) => stream.match(pattern));
    if (!rule) stream.next();
    return rule?.[1] ?? null;
  },
});

/** `*` multiplies between the brackets of a call or an action, and in a test. Elsewhere it starts a comment. */
const model = StreamLanguage.define({
  languageData: { commentTokens: { line: "*" } },
  startState: () => ({ depth: 0, isInTest: false }),
  token(stream, state) {
    if (state.depth === 0 && !state.isInTest && stream.match(/^(?:\*|#|\/\/).*/)) return "comment";
    const rule = modelRules.find(([pattern]) => stream.match(pattern));
    if (rule) {
      if (["if", "then"].includes(stream.current())) state.isInTest = stream.current() === "if";
      return rule[1];
    }
    const followsName = /[\p{L}\p{M}\w']/u.test(stream.string.charAt(stream.pos - 1));
    const letter = stream.next();
    if (letter === "(" && (followsName || state.depth > 0)) state.depth += 1;
    if (letter === ")" && state.depth > 0) state.depth -= 1;
    if (letter === ";") Object.assign(state, { depth: 0, isInTest: false });
    return null;
  },
});

export function isProgram(name: string): boolean {
  return /\.(app|fgl)$/i.test(name);
}

export function languageOf(name: string): Extension {
  return isProgram(name) ? program : model;
}
