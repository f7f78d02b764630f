// A run as a message sequence chart: a lane for each component and one for the environment, a row for each step.
import { actionText, box, element, fill } from "../dom";
import type { Step, WaitingAgent } from "../protocol";

export interface Story {
  /** Whose run it is. */
  title: string;
  file: string;
  steps: Step[];
  cycleStart?: number;
  /** Where the run ends. */
  agents: WaitingAgent[];
  isStuck: boolean;
}

/** A longer run is drawn a page at a time. */
const rowsOnAPage = 200;
const letterWidth = 7.3;
const outside = "environment";

export function stepText({ label, handshake, receiver }: Step): string {
  return handshake ? handshake + (receiver ? "" : " (hidden)") : actionText(label);
}

function isVisible({ label, actor }: Step): boolean {
  return label !== "tau" && Boolean(actor) && !/^\d/.test(label);
}

export class SequenceChart {
  readonly element = element("div", {
    class: "chart",
    role: "group",
    "aria-label": "Message sequence chart",
    tabindex: 0,
  });
  private story: Story | undefined;
  private lanes: string[] = [];
  private rows: HTMLElement[] = [];
  private page = -1;

  constructor(private readonly onPick: (step: number) => void) {}

  show(story: Story): void {
    const { steps, agents } = (this.story = story);
    const movers = steps.flatMap(({ actor, receiver }) => [actor ?? [], receiver ?? []].flat());
    const names = new Set([...agents, ...movers].map(({ component }) => component));
    this.lanes = [...(steps.some(isVisible) ? [outside] : []), ...(names.size > 0 ? names : ["system"])];
    const longest = [...names, ...steps.map(stepText)].reduce(
      (most, { length }) => Math.max(most, length),
      0,
    );
    this.element.style.setProperty("--lane", `${Math.min(Math.max(longest * letterWidth + 18, 78), 170)}px`);
    this.element.style.setProperty("--lanes", String(this.lanes.length));
    this.page = -1;
  }

  /** The row after the last step is the run's end. */
  select(step: number): void {
    if (Math.floor(step / rowsOnAPage) !== this.page) this.draw(Math.floor(step / rowsOnAPage));
    this.rows.forEach((row, index) => {
      row.ariaCurrent = index === step % rowsOnAPage ? "step" : null;
      row.classList.toggle("ahead", index > step % rowsOnAPage);
    });
    const row = this.rows[step % rowsOnAPage];
    if (!row) return;
    const { scrollTop, clientHeight, clientWidth } = this.element;
    const least = row.offsetTop + row.offsetHeight - clientHeight;
    this.element.scrollTop = Math.max(Math.min(scrollTop, row.offsetTop - 48), least);
    const message = row.querySelector<HTMLElement>(".message");
    if (message) this.element.scrollLeft = message.offsetLeft + message.offsetWidth / 2 - clientWidth / 2;
  }

  private draw(page: number): void {
    if (!this.story) return;
    const { steps, cycleStart } = this.story;
    const first = (this.page = page) * rowsOnAPage;
    this.rows = steps.slice(first, first + rowsOnAPage).map((step, index) => {
      const isInCycle = cycleStart !== undefined && first + index >= cycleStart;
      return box(
        `step${isInCycle ? " cycle" : ""}`,
        box("number", String(first + index + 1)),
        this.message(step),
      );
    });
    if (cycleStart === undefined && this.rows.length < rowsOnAPage) this.rows.push(this.end(this.story));
    this.rows.forEach((row, index) => row.addEventListener("click", () => this.onPick(first + index)));
    const names = this.lanes.map((name) =>
      element("span", { class: name === outside ? "outside" : undefined, title: name }, name),
    );
    fill(this.element, box("lanes", box("number"), ...names), ...this.rows);
  }

  private message(step: Step): HTMLElement {
    const laneOf = (name?: string): number => Math.max(this.lanes.lastIndexOf(name ?? ""), 0);
    const own = laneOf(step.actor?.component);
    const outer: [number, number] = step.label.startsWith("'") ? [own, 0] : [0, own];
    const [from, to] = step.receiver
      ? [own, laneOf(step.receiver.component)]
      : isVisible(step)
        ? outer
        : [own, own];
    const way = from === to ? "alone" : from < to ? "rightward" : "leftward";
    const made = box(
      `message ${way}${isVisible(step) ? " visible" : ""}`,
      element("span", {}, stepText(step)),
    );
    made.style.gridColumn = `${Math.min(from, to) + 2} / ${Math.max(from, to) + 3}`;
    made.style.setProperty("--span", String(Math.abs(from - to) + 1));
    return made;
  }

  private end({ agents, isStuck }: Story): HTMLElement {
    const waits = this.lanes.map((name) => {
      const offers = agents
        .find(({ component }) => component === name)
        ?.waits_for.map(({ action }) => action);
      if (!offers) return element("span");
      const words =
        offers.length > 0 ? `${isStuck ? "waits for" : "offers"} ${offers.join(", ")}` : "offers nothing";
      return element("span", { class: isStuck ? "wait stuck" : "wait" }, words);
    });
    return box("step end", box("number", "end"), ...waits);
  }
}
