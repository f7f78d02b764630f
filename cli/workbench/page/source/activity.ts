// The one piece of work that the user is waiting for: its progress, and the way to cancel it.
import { box, button, counted, element } from "./dom";
import type { Progress } from "./protocol";

/** Quicker work would only make the bar flicker. */
const quietMilliseconds = 300;

export class Activity {
  private readonly label = element("strong");
  private readonly figures = element("span", { class: "figures" });
  readonly element = element(
    "div",
    { class: "activity", role: "group", "aria-label": "Progress", hidden: true },
    box("spinner"),
    this.label,
    this.figures,
    button(["Cancel", element("kbd", { "aria-hidden": true }, "Esc")], () => this.cancel()),
  );
  private controller: AbortController | undefined;
  private stopper = new AbortController();
  private timer = 0;
  private progress: Progress | undefined;

  constructor() {
    addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented && !document.querySelector(":popover-open"))
        this.cancel();
    });
  }

  /** Ends the work before it without a word. After `stopping`, the work has a moment to show what it has. */
  begin(label: string): { signal: AbortSignal; stopping: AbortSignal } {
    this.stop("replaced");
    this.controller = new AbortController();
    this.stopper = new AbortController();
    this.label.textContent = label;
    this.progress = undefined;
    const started = performance.now();
    this.timer = window.setInterval(() => this.show(performance.now() - started), quietMilliseconds);
    return { signal: this.controller.signal, stopping: this.stopper.signal };
  }

  report(progress: Progress): void {
    this.progress = progress;
  }

  end(signal: AbortSignal): void {
    if (signal === this.controller?.signal) this.stop("done");
  }

  /** A second time, it does not wait. */
  cancel(): void {
    if (this.stopper.signal.aborted) this.stop("cancelled");
    this.stopper.abort();
    this.label.textContent = "Stopping";
  }

  /** Returns whether there was any work. */
  stop(reason: "cancelled" | "replaced" | "done"): boolean {
    const wasBusy = this.controller !== undefined;
    this.controller?.abort(reason);
    this.controller = undefined;
    clearInterval(this.timer);
    this.element.hidden = true;
    return wasBusy;
  }

  private show(milliseconds: number): void {
    const { states = 0, megabytes = 0 } = this.progress ?? {};
    const parts = [states && counted(states, "state"), megabytes && `${megabytes} MB`];
    this.figures.textContent = [...parts, `${Math.floor(milliseconds / 1000)} s`].filter(Boolean).join(" · ");
    this.element.hidden = false;
  }
}
