// A proof as a tree that unfolds. A branch is built when it is opened, since a proof may have thousands of steps.
import { code, element, hint } from "../dom";
import type { ProofLine } from "../protocol";

/** As docs/proofs.md has them, in short. */
const rules: Partial<Record<string, string>> = {
  simplify: "evaluate, with the facts",
  split: "take each case of",
  force: "it is defined, or it is not:",
  unfold: "unfold",
  congruence: "compare the parts",
  extend: "apply both to new arguments",
  arithmetic: "by arithmetic",
  same: "the sides are the same",
  evaluate: "evaluate one step",
  cases: "take each case of",
  demand: "both demand the same inputs",
  pair: "compare the parts",
  "call-both": "call both on new arguments",
  share: "give both one cell for",
  choose: "take each branch of a choice",
  "choose-both": "both make a choice",
  pick: "pick a branch on the right",
  "both-ways": "show refinement both ways",
  mark: "remember this goal",
  repeat: "this goal has come up before",
  settle: "nothing chooses, so compare the values",
  absurd: "the conditions cannot be met",
  purify: "take the inputs as one trace sees them",
};

interface Node extends ProofLine {
  children: Node[];
}

function treesOf(lines: ProofLine[]): Node[] {
  const roots: Node[] = [];
  const path: Node[] = [];
  for (const line of lines) {
    const node = { ...line, children: [] };
    while ((path.at(-1)?.depth ?? -1) >= line.depth) path.pop();
    (path.at(-1)?.children ?? roots).push(node);
    path.push(node);
  }
  return roots;
}

export function unfolding(summary: HTMLElement, content: () => HTMLElement): HTMLElement {
  const made = element("details", {}, summary);
  made.addEventListener("toggle", () => made.append(content()), { once: true });
  return made;
}

function listOf(nodes: Node[]): HTMLElement {
  const item = ({ goal, rule, detail, children }: Node): HTMLElement => {
    // A case that one step closes needs no unfolding.
    if (rule === "case" && children.length === 1 && children[0]) return item(children[0]);
    const parts = [
      code(goal),
      hint(element("strong", {}, rule), ` ${rules[rule] ?? ""} `, detail && code(detail)),
    ];
    if (children.length === 0) return element("li", { class: "leaf" }, ...parts);
    return element(
      "li",
      {},
      unfolding(element("summary", {}, ...parts), () => listOf(children)),
    );
  };
  return element("ul", {}, ...nodes.map(item));
}

export function proofTree(title: string, lines: ProofLine[]): HTMLElement {
  const made = unfolding(element("summary", {}, title), () => listOf(treesOf(lines)));
  made.className = "proof";
  return made;
}
