// The lines that explain a verdict.
import { actionText, code, element, fact, hint, prose, type Child } from "../dom";
import type { Finding } from "../protocol";

export function runCode(labels: string[]): HTMLElement {
  return code(labels.map(actionText).join(" "));
}

export function instanceFact({ instance = {} }: Finding): Child {
  const values = Object.entries(instance).map(([parameter, value]) => code(`${parameter} = ${value}`));
  return values.length > 0 && fact("Instance", element("span", { class: "outcomes" }, ...values));
}

export const confluenceRemark = "This takes the model's `confluent` declaration on trust.";

export function factsOf(finding: Finding): Child[] {
  const { reason, trace, cycle, formula, relation } = finding;
  return [
    instanceFact(finding),
    reason && fact("Reason", ...prose(reason)),
    trace && fact("Trace", trace.length > 0 ? runCode(trace) : "empty"),
    cycle && fact("For ever", runCode(cycle)),
    relation !== undefined && formula && fact("Formula", code(formula)),
    finding.assumes_confluence && hint(...prose(confluenceRemark)),
  ];
}
