// The selected state in full: its agents or its cells, and its transitions.
import { actionText, box, button, code, counted, element, fill, hint, type Child } from "../dom";
import { cellSigns } from "../graph/drawing";
import type { Cell, Graph, State, Transition } from "../protocol";

function cellRow({ name, status, value }: Cell): HTMLElement {
  const words = { waiting: "waiting", running: "running", holding: "holds " }[status];
  return element(
    "li",
    {},
    code(name),
    element("span", { class: `cell ${status}` }, `${cellSigns[status]} ${words}`, value && code(value)),
  );
}

function cellList({ cells, cell_count = 0 }: State): Child[] {
  if (!cells) return [];
  return [
    element("h3", {}, "Cells"),
    cells.length === 0 && hint("No cell is in use."),
    element("ul", { class: "cells", "aria-label": "Cells" }, ...cells.map(cellRow)),
    cell_count > cells.length && hint(`and ${counted(cell_count - cells.length, "other")}`),
  ];
}

export class StatePanel {
  readonly element = element("aside", { class: "details", "aria-label": "Selected state" });

  constructor(private readonly onGo: (state: number) => void) {}

  clear(): void {
    fill(this.element);
  }

  show(graph: Graph, id: number): void {
    const state = graph.states.find((each) => each.id === id);
    if (!state) return;
    const hadFocus = this.element.contains(document.activeElement);
    const moves = graph.transitions.filter(({ source }) => source === id);
    const heading = element("h2", { tabindex: -1 }, `State ${id}`);
    fill(
      this.element,
      heading,
      state.name && box("agents", ...state.name.split(/ (?=\| )/).map(code)),
      ...cellList(state),
      element("h3", {}, "Transitions"),
      !state.open && button("Open this state", () => this.onGo(id)),
      state.open && moves.length === 0 && hint("None: this state is stuck."),
      box("moves", ...moves.map((move) => this.moveButton(move))),
    );
    // Enter, again and again, walks on.
    if (hadFocus) (this.element.querySelector("button") ?? heading).focus();
  }

  private moveButton({ label, target, remarks, marked }: Transition): HTMLElement {
    const content = [
      box("row", code(actionText(label)), element("span", { class: "quiet" }, `→ ${target}`)),
      ...remarks.map((remark) => element("small", {}, remark)),
    ];
    return button(content, () => this.onGo(target), { class: marked ? "move marked" : "move" });
  }
}
