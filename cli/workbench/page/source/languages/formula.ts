import { numberRule, stringRule, tokensOf, wordRule, words, type Language, type Rule } from "./language";

const keywords = words("and or not mu nu forall exists when always possibly inevitably tau");

export const formulaRules: Rule[] = [
  stringRule,
  numberRule,
  [/^(?:max|min)\s*=/, "keyword"],
  wordRule(keywords, "keyword"),
  wordRule(["tt", "ff", "true", "false"], "number"),
  [/^\p{Lu}[\p{L}\p{M}\w']*/u, "typeName"],
  [/^'\p{L}[\p{L}\p{M}\w']*/u, "labelName"],
  [/^\p{L}[\p{L}\p{M}\w']*/u, null],
];

export const formula: Language = {
  name: "Formulas",
  tokens: tokensOf(formulaRules),
  keywords: [...keywords, "tt", "ff"],
  builtIns: {},
  templates: {
    nu: "nu X. ${tt} and [-]X",
    mu: "mu X. ${ff} or <->X",
    forall: "forall ${i} : ${0..1} . ${tt}",
    exists: "exists ${i} : ${0..1} . ${tt}",
  },
  card: [
    [
      "One step",
      [
        ["<a>tt", "some a step leads to where tt holds"],
        ["[a, 'b]ff", "every a or 'b step leads to where ff holds: there is none"],
        ["<->tt and [-a]ff", "- is any action, and -a any but a"],
        ["<<a>>tt or not [['b]]ff", "the same with any silent steps before and after"],
      ],
    ],
    [
      "Runs",
      [
        ["always <->tt", "in every reachable state"],
        ["possibly <a>tt", "in some reachable state"],
        ["[a] inevitably <'b>tt", "at some point of every run that cannot be made longer"],
        ["[-*.a.(-'b)*.a]ff", "a regular expression: never a twice without 'b between"],
      ],
    ],
    [
      "Fixed points",
      [
        ["nu X. <->tt and [-]X", "greatest: a run may stay in X for ever"],
        ["mu X. <a>tt or <->X", "least: a run must leave X"],
        ["X max= <->tt and [-]X; X", "as equations, the first outermost"],
      ],
    ],
    [
      "Data and time",
      [
        ["forall i : 0..1 . possibly <'out(i)>tt", "also exists; _ stands for any value"],
        ["[2]<0,3><a>tt", "after 2 units of time, a is possible within 3 more"],
      ],
    ],
  ],
};
