// Every relation's verdict at a glance, from finest to coarsest.
import { button, element, fill, prose, verdictBadge } from "../dom";
import type { Comparison } from "../protocol";

const groups: Record<string, Record<string, string>> = {
  Bisimilarities: {
    strong: "strong bisimilarity",
    "div-branching": "branching bisimilarity with explicit divergence",
    branching: "branching bisimilarity",
    congruence: "observation congruence",
    "div-weak": "weak bisimilarity that sees divergence",
    weak: "observational equivalence",
  },
  Similarities: {
    "div-pre": "the bisimulation preorder with divergence, both ways",
    "coupled-sim": "coupled similarity",
    "ready-sim": "ready similarity",
    sim: "similarity",
    "weak-sim": "weak similarity",
  },
  "Failures and traces": {
    failures: "weak traces and stable failures",
    "failures-div": "failures and divergences: must testing",
    trace: "traces with tau",
    "weak-trace": "traces without tau: may testing",
  },
};

export class Spectrum {
  readonly element = element("aside", { class: "spectrum", "aria-label": "Spectrum" });
  private readonly rows = new Map<string, HTMLElement>();
  private readonly summary = element("p", { class: "summary" });

  constructor(onChoose: (relation: string) => void) {
    for (const [title, relations] of Object.entries(groups)) {
      this.element.append(element("h2", {}, title));
      for (const [name, meaning] of Object.entries(relations)) {
        const row = button(name, () => onChoose(name), { title: meaning });
        this.rows.set(name, row);
        this.element.append(row);
      }
    }
    this.element.append(this.summary);
  }

  select(relation: string): void {
    for (const [name, row] of this.rows) row.ariaPressed = String(name === relation);
  }

  show(comparison?: Comparison): void {
    for (const [name, row] of this.rows) {
      const verdict = comparison?.spectrum[name];
      fill(row, element("span", {}, name), " ", verdict && verdictBadge(verdict));
    }
    fill(
      this.summary,
      ...(comparison ? [element("strong", {}, "In short: "), ...prose(comparison.summary), "."] : []),
    );
  }
}
