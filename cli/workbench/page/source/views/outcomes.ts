import { code, element } from "../dom";
import type { Outcomes } from "../protocol";

/** The results of a program, and how its other runs end. */
export function describeOutcomes(outcomes: Partial<Outcomes>, mostShown: number): HTMLElement {
  const { results = [], may_fail, may_diverge, errors = [], complete } = outcomes;
  const remarks = [
    results.length > mostShown && `and ${results.length - mostShown} more`,
    results.length === 0 && (complete ? "no result" : "no result was found"),
    may_fail && "may fail",
    may_diverge && "may run for ever",
    errors.length > 0 && "may hit an error",
    !complete && "not every run was explored",
  ];
  return element(
    "span",
    { class: "outcomes" },
    ...results.slice(0, mostShown).map(code),
    element("span", { class: "quiet" }, remarks.filter(Boolean).join("; ")),
  );
}
