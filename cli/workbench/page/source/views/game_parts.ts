// What the games have in common.
import { actionText, box, code, element, menu, type Child } from "../dom";
import type { Graph, Transition } from "../protocol";

export function roleMenu(onChange: () => void): HTMLSelectElement {
  return menu({ attacker: "the attacker", defender: "the defender" }, onChange);
}

export function moveText(label: string, target: number, isWeak = false): Child[] {
  return [code(actionText(label)), ` ${isWeak ? "⇒" : "→"} ${target}`];
}

export function turnHeadline(title: string, ...words: Child[]): HTMLElement {
  const style = { "You win": "yes", "The tool wins": "no" }[title] ?? "turn";
  return box("headline", element("span", { class: `verdict ${style}` }, title), element("p", {}, ...words));
}

/** A shortest run that makes the move, with silent steps around it if need be. Empty if none is drawn. */
function runOf({ transitions }: Graph, source: number, label: string, target: number): Transition[] {
  const direct = transitions.filter(
    (each) => each.source === source && each.label === label && each.target === target,
  );
  if (direct.length > 0) return direct;
  const visits = new Map([["start", { state: source, isDone: label === "tau", run: [] as Transition[] }]]);
  for (const { state, isDone, run } of visits.values()) {
    if (isDone && state === target) return run;
    for (const step of transitions) {
      if (step.source !== state || (step.label !== "tau" && (isDone || step.label !== label))) continue;
      const next = { state: step.target, isDone: isDone || step.label === label, run: [...run, step] };
      const key = `${next.state} ${String(next.isDone)}`;
      if (!visits.has(key)) visits.set(key, next);
    }
  }
  return [];
}

/** The graph with that move marked. */
export function withMove(graph: Graph, source: number, label: string, target: number): Graph {
  const run = runOf(graph, source, label, target);
  return {
    ...graph,
    states: graph.states.map((state) => ({ ...state, end: state.id === target })),
    transitions: graph.transitions.map((each) => ({ ...each, marked: run.includes(each) })),
  };
}
