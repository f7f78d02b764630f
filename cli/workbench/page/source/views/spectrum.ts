// Every relation's verdict at a glance, from finest to coarsest.
import { button, element, fill, prose, verdictBadge } from "../dom";
import type { Comparison } from "../protocol";
import { relationGroups } from "../relations";

export class Spectrum {
  readonly element = element("aside", { class: "spectrum", "aria-label": "Spectrum" });
  private readonly rows = new Map<string, HTMLElement>();
  private readonly summary = element("p", { class: "summary" });

  constructor(onChoose: (relation: string) => void) {
    for (const [title, relations] of Object.entries(relationGroups)) {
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
