// A drawing that can be moved, zoomed and walked through, by pointer or by keyboard.
import { box, button, fill, shape } from "../dom";
import type { Graph } from "../protocol";
import { draw, type Drawing } from "./drawing";
import type { Direction, Point } from "./layout";

/** Smaller than this, labels cannot be read, so a large graph is shown in part until the user asks for all. */
const leastReadableScale = 0.68;
const largestFittedScale = 1.2;
const margin = 70;
const steps: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export interface CanvasEvents {
  /** A click, or Enter. */
  onOpen(state: number): void;
  /** The arrow keys have moved here. */
  onVisit?(state: number): void;
}

export class Canvas {
  readonly element: HTMLElement;
  drawing: Drawing | undefined;
  private readonly viewport = shape("g");
  private readonly surface: SVGSVGElement;
  private view = { x: 0, y: 0, scale: 1 };
  private selected = 0;
  private isPlacedByUser = false;

  constructor(
    label: string,
    private readonly direction: Direction,
    private readonly events: CanvasEvents,
  ) {
    this.surface = shape("svg", { role: "group", "aria-label": label }, this.viewport);
    const zoom = box(
      "zoom",
      button("−", () => this.zoom(0.8), { "aria-label": "Zoom out" }),
      button("+", () => this.zoom(1.25), { "aria-label": "Zoom in" }),
      button("Fit", () => this.fit(0), { title: "Show the whole graph" }),
    );
    this.element = box("canvas blank", this.surface, zoom);
    this.followPointer();
    this.surface.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => {
      if (!this.isPlacedByUser) this.fit(leastReadableScale);
    }).observe(this.element);
  }

  clear(): void {
    this.drawing = undefined;
    this.isPlacedByUser = false;
    this.element.classList.add("blank");
    fill(this.viewport);
  }

  async show(graph: Graph, selected: number, signal: AbortSignal): Promise<void> {
    const drawing = await draw(graph, this.direction, signal);
    const hadFocus = this.surface.contains(document.activeElement);
    const [before, after] = [this.drawing, drawing].map((each) => each?.states.get(selected)?.box);
    this.drawing = drawing;
    this.selected = selected;
    this.element.classList.remove("blank");
    fill(this.viewport, drawing.group);
    for (const [id, { group }] of drawing.states)
      group.addEventListener("click", () => this.events.onOpen(id));
    if (this.isPlacedByUser && before && after) {
      // The state that was clicked stays under the pointer.
      this.move((before.x - after.x) * this.view.scale, (before.y - after.y) * this.view.scale);
    } else {
      this.fit(leastReadableScale);
    }
    this.select(selected, hadFocus);
  }

  select(state: number, takesFocus = false): void {
    this.selected = state;
    for (const [id, { group }] of this.drawing?.states ?? []) {
      group.classList.toggle("selected", id === state);
      group.tabIndex = id === state ? 0 : -1;
    }
    this.reveal(state, takesFocus);
  }

  private reveal(state: number, takesFocus: boolean): void {
    const found = this.drawing?.states.get(state);
    if (!found) return;
    const { clientWidth, clientHeight } = this.element;
    const shift = (place: number, room: number): number =>
      Math.max(16 - place, 0) + Math.min(room - 16 - place, 0);
    const { x, y, scale } = this.view;
    const [across, down] = [
      shift(x + found.box.x * scale, clientWidth),
      shift(y + found.box.y * scale, clientHeight),
    ];
    this.move(across + Math.sign(across) * margin, down + Math.sign(down) * margin);
    if (takesFocus) found.group.focus({ preventScroll: true });
  }

  private fit(leastScale: number): void {
    const { clientWidth, clientHeight } = this.element;
    if (!this.drawing || clientWidth === 0) return;
    const { width, height, states } = this.drawing;
    const scale = Math.max(
      Math.min(clientWidth / width, clientHeight / height, largestFittedScale),
      leastScale,
    );
    const focus = states.get(this.selected)?.box ?? { x: 0, y: 0 };
    const place = (room: number, size: number, centre: number): number =>
      size * scale <= room
        ? (room - size * scale) / 2
        : Math.min(0, Math.max(room - size * scale, room * 0.7 - centre * scale));
    this.view = { x: place(clientWidth, width, focus.x), y: place(clientHeight, height, focus.y), scale };
    this.isPlacedByUser = false;
    this.move(0, 0);
  }

  private move(across: number, down: number): void {
    this.view.x += across;
    this.view.y += down;
    this.viewport.setAttribute(
      "transform",
      `translate(${this.view.x} ${this.view.y}) scale(${this.view.scale})`,
    );
  }

  private zoom(wanted: number, about?: Point): void {
    const { x, y } = about ?? { x: this.element.clientWidth / 2, y: this.element.clientHeight / 2 };
    const factor = Math.min(Math.max(this.view.scale * wanted, 0.02), 4) / this.view.scale;
    this.view.scale *= factor;
    this.isPlacedByUser = true;
    this.move((x - this.view.x) * (1 - factor), (y - this.view.y) * (1 - factor));
  }

  private followPointer(): void {
    this.surface.addEventListener("pointerdown", (event) => {
      if (!(event.target instanceof Element && event.target.closest(".state")))
        this.surface.setPointerCapture(event.pointerId);
    });
    this.surface.addEventListener("pointermove", (event) => {
      if (!this.surface.hasPointerCapture(event.pointerId)) return;
      this.isPlacedByUser = true;
      this.move(event.movementX, event.movementY);
    });
    this.surface.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const { left, top } = this.surface.getBoundingClientRect();
        this.zoom(Math.exp(-event.deltaY / 500), { x: event.clientX - left, y: event.clientY - top });
      },
      { passive: false },
    );
  }

  private onKey(event: KeyboardEvent): void {
    const [focused] = [...(this.drawing?.states ?? [])].find(([, { group }]) => group === event.target) ?? [];
    if (focused === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = steps[event.key];
    if (step) this.visit(this.neighbour(focused, step));
    else if (event.key === "Enter" || event.key === " ") this.events.onOpen(focused);
    else if (event.key === "+" || event.key === "=") this.zoom(1.25);
    else if (event.key === "-") this.zoom(0.8);
    else if (event.key === "0") this.fit(0);
    else return;
    event.preventDefault();
  }

  private visit(state: number): void {
    this.events.onVisit?.(state);
    this.reveal(state, true);
  }

  /** The nearest state that way, where straying to the side counts double. */
  private neighbour(from: number, step: Point): number {
    const origin = this.drawing?.states.get(from)?.box ?? step;
    let best = { id: from, distance: Infinity };
    for (const [id, { box: place }] of this.drawing?.states ?? []) {
      const [across, down] = [place.x - origin.x, place.y - origin.y];
      const ahead = across * step.x + down * step.y;
      const distance = ahead + 2 * Math.abs(across * step.y + down * step.x);
      if (ahead > 1 && distance < best.distance) best = { id, distance };
    }
    return best.id;
  }
}
