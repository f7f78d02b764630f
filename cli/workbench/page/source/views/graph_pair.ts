// The two graphs of a comparison, each with a title above and room below.
import { box, code, element, fill, type Child } from "../dom";
import { Canvas } from "../graph/canvas";
import type { Graph, Side, Target } from "../protocol";
import { targetText } from "../targets";

export type Both<Each> = readonly [Each, Each];
export const sides = [0, 1] as const;
export const sideNames = ["Left", "Right"] as const;

export function both<Each>(make: (side: Side) => Each): [Each, Each] {
  return [make(0), make(1)];
}

export function opposite(side: Side): Side {
  return side === 0 ? 1 : 0;
}

export class GraphPair {
  readonly canvases: Both<Canvas>;
  readonly element: HTMLElement;
  private readonly titles = both(() => element("h2", { class: "caption" }));
  private readonly feet = both((side) =>
    element("div", { class: "foot", role: "group", "aria-label": `${sideNames[side]} side` }),
  );

  constructor(onOpen: (side: Side, state: number) => void) {
    this.canvases = both(
      (side) => new Canvas(`${sideNames[side]} graph`, "TB", { onOpen: (state) => onOpen(side, state) }),
    );
    const halves = both((side) =>
      box("column half", this.titles[side], this.canvases[side].element, this.feet[side]),
    );
    this.element = box("split", ...halves);
  }

  reset(targets?: Both<Target>): void {
    for (const side of sides) {
      fill(this.titles[side], sideNames[side], targets && code(targetText(targets[side])));
      this.canvases[side].clear();
      this.setFoot(side);
    }
  }

  /** Cells are left to the explorer: here they would crowd out the transitions. */
  show(side: Side, graph: Graph, selected: number, signal: AbortSignal): Promise<void> {
    const states = graph.states.map(({ id, open, end, name }) => ({ id, open, end, name }));
    return this.canvases[side].show({ ...graph, states }, selected, signal);
  }

  setFoot(side: Side, ...children: Child[]): void {
    fill(this.feet[side], ...children);
  }
}
