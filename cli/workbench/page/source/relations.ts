/** By the names that the command line uses, from finest to coarsest. */
export const relationGroups: Record<string, Record<string, string>> = {
  Bisimilarities: {
    strong: "strong bisimilarity",
    "div-branching": "branching bisimilarity with explicit divergence",
    branching: "branching bisimilarity",
    congruence: "observation congruence",
    "div-weak": "weak bisimilarity that sees divergence",
    weak: "weak bisimilarity",
  },
  Similarities: {
    "div-pre": "bisimulation preorder with divergence",
    "coupled-sim": "coupled similarity",
    "ready-sim": "ready similarity",
    sim: "strong similarity",
    "weak-sim": "weak similarity",
  },
  "Failures and traces": {
    failures: "weak traces and stable failures",
    "failures-div": "failures and divergences: must testing",
    trace: "traces with tau",
    "weak-trace": "traces without tau: may testing",
  },
};

/** For a menu. A bisimilarity is no preorder. */
export function relationChoices({ preorders = false } = {}): Record<string, string> {
  const all = Object.values(relationGroups).slice(preorders ? 1 : 0);
  const entries = all.flatMap((group) => Object.entries(group));
  return Object.fromEntries(entries.map(([name, meaning]) => [name, `${name} (${meaning})`]));
}
