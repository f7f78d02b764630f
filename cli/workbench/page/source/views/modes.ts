// A row of buttons that shows one of several panes.
import { button, element } from "../dom";

export class Modes {
  readonly element = element("div", { class: "segments", role: "group", "aria-label": "Mode" });
  chosen = "";
  private readonly buttons = new Map<string, HTMLButtonElement>();

  constructor(
    private readonly panes: Record<string, HTMLElement>,
    private readonly onChoose: (mode: string) => void,
  ) {
    for (const mode of Object.keys(panes))
      this.buttons.set(
        mode,
        button(mode, () => this.choose(mode)),
      );
    this.element.append(...this.buttons.values());
    this.offer([]);
  }

  offer(modes: string[], shown = modes[0] ?? ""): void {
    for (const [mode, each] of this.buttons) each.disabled = !modes.includes(mode);
    this.show(shown);
  }

  /** As a click would. */
  choose(mode = ""): void {
    if (mode === this.chosen || this.buttons.get(mode)?.disabled !== false) return;
    this.show(mode);
    this.onChoose(mode);
  }

  private show(shown: string): void {
    this.chosen = shown;
    for (const [mode, each] of this.buttons) each.ariaPressed = String(mode === shown);
    for (const [mode, pane] of Object.entries(this.panes)) pane.hidden = mode !== shown;
  }
}
