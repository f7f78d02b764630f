// The answer to a law, or about a definition: for which inputs it holds, and the evidence.
import { box, code, counted, element, fact, hint, prose, type Child } from "../dom";
import type { Check, Mark, Side } from "../protocol";
import { instanceFact } from "./facts";
import { both, sideNames } from "./graph_pair";
import { describeOutcomes } from "./outcomes";
import { proofTree } from "./proof_tree";

/** Each admits all that the next does. */
const marks: Record<Mark, string> = {
  any: "also partial and infinite inputs, and choices",
  pure: "also partial and infinite inputs, but no choices",
  total: "finite inputs that are defined throughout",
};

export const inputChoices = {
  "": "as stated",
  any: "any",
  pure: "pure: no choices",
  total: "total: finite and defined",
};

function inputsFact({ verdict, inputs, holds_for, fails_for, parameters = "" }: Check): Child {
  if (!inputs) return false;
  const names = Object.keys(marks) as Mark[];
  const proved = verdict === "yes" ? inputs : holds_for;
  // A parameter's own mark narrows what was asked.
  const narrowest = names.findLastIndex((mark) => mark !== "any" && parameters.includes(`${mark} `));
  const chips = names.map((mark, index) => {
    const holds = proved && index >= Math.max(names.indexOf(proved), narrowest);
    const fails = verdict === "no" && index <= names.indexOf(fails_for ?? inputs);
    const [style, words] = holds
      ? ["yes", "holds"]
      : fails
        ? ["no", "fails"]
        : index < Math.max(names.indexOf(inputs), narrowest)
          ? ["unchecked", "not asked"]
          : ["unknown", "not proved"];
    return element("span", { class: `verdict ${style}`, title: marks[mark] }, `${mark}: ${words}`);
  });
  return fact("Inputs", element("span", { class: "outcomes" }, ...chips));
}

function proofFacts(check: Check): Child[] {
  const { covers, reason, lemmas = [], laws_used = [], assumes = [] } = check;
  const provisos = [check.assumes_no_overflow && ", barring overflow", reason && `; ${reason}`];
  return [
    hint(...prose(covers ? `Holds for ${covers}${provisos.filter(Boolean).join("")}.` : (reason ?? ""))),
    ...lemmas.map((lemma) => fact("Lemma", code(lemma))),
    laws_used.length > 0 && fact("Uses", laws_used.join(", ")),
    assumes.length > 0 && fact("Assumes", assumes.join("; ")),
  ];
}

function counterexampleFacts(check: Check): Child[] {
  const outcomes = (side: Side): Child => {
    const found = side === 0 ? check.left : check.right;
    if (typeof found !== "object") return false;
    const shown = found.values ? { results: found.values, complete: true } : found;
    return fact(sideNames[side], describeOutcomes(shown, 8));
  };
  return [
    instanceFact(check),
    ...Object.entries(check.types ?? {}).map(([variable, type]) =>
      fact("Type", code(`${variable} = ${type}`)),
    ),
    ...both(outcomes),
    check.reason && fact("Reason", ...prose(check.reason)),
    check.finest && fact("Still holds", `under ${check.finest}, for this instance`),
  ];
}

function doubtFacts({ reason, searched, stuck_on }: Check): Child[] {
  const { instances = 0, size = 0 } = searched ?? {};
  return [
    reason && fact("Reason", ...prose(reason)),
    instances > 0 && fact("Searched", `${counted(instances, "instance")}, among them all below size ${size}`),
    stuck_on && fact("Stuck on", code(stuck_on)),
  ];
}

export function lawFinding(check: Check, ...actions: Child[]): Child[] {
  const facts = { yes: proofFacts, no: counterexampleFacts, unknown: doubtFacts }[check.verdict](check);
  return [
    inputsFact(check),
    ...facts,
    ...(check.holds_at ?? []).map((types) => fact("Holds at", code(types))),
    actions.some(Boolean) && box("row actions", ...actions),
  ];
}

/** A proof needs the table's whole width. */
export function proofRow({ proof = [], verdict, holds_for }: Check): HTMLElement[] {
  if (proof.length === 0) return [];
  const steps = proof.filter(({ rule }) => rule !== "case" && rule !== "lemma");
  const title = `Proof${verdict === "yes" ? "" : ` for ${holds_for ?? ""} inputs`}: ${counted(steps.length, "step")}`;
  return [
    element(
      "tr",
      { class: "continued" },
      element("td"),
      element("td", { colspan: 2 }, proofTree(title, proof)),
    ),
  ];
}
