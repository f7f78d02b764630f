// A run, played step by step: its chart, and the text with each component's line marked.
import { EditorState, StateEffect, StateField, type Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { box, button, code, element, fill, type Child } from "../dom";
import { paneExtensions } from "../editor";
import type { Finding, Party, Step, Target } from "../protocol";
import type { Store } from "../store";
import { targetText } from "../targets";
import { SequenceChart, stepText, type Story } from "./sequence_chart";

const millisecondsAStep = 900;

/** A program's agents mean nothing to its author, so its steps are the places that the run passes. */
function stepAt(place: string, file: string): Step {
  const line = Number(/^(\d+):\d+ /.exec(place)?.[1] ?? 0);
  return { label: place, actor: { component: "program", file, line } };
}

/** Undefined if the finding has no run to show. */
export function storyOf(finding: Finding, target: Target): Story | undefined {
  const { run, trace, cycle, places = [], agents = [] } = finding;
  const common = {
    title: targetText(target),
    file: target.file,
    agents,
    isStuck: finding.waiting !== undefined,
  };
  if (run) return { ...common, steps: run, cycleStart: finding.cycle_start };
  if (places.length > 0) return { ...common, steps: places.map((place) => stepAt(place, target.file)) };
  if (!trace) return undefined;
  const steps = [...trace, ...(cycle ?? [])].map((label) => ({ label }));
  return { ...common, steps, cycleStart: cycle ? trace.length : undefined };
}

function partiesOf(step?: Step): Party[] {
  return [step?.actor ?? [], step?.receiver ?? []].flat();
}

/** A component stands at the next prefix that it takes, or else at those where the run leaves it. */
function standing({ steps, cycleStart, agents }: Story, position: number): Party[] {
  const ahead = [...steps.slice(position), ...steps.slice(cycleStart ?? steps.length)];
  const next = new Map(
    ahead.toReversed().flatMap((step) => partiesOf(step).map((each) => [each.component, each])),
  );
  const resting = agents.filter(({ component }) => !next.has(component));
  return [
    ...next.values(),
    ...resting.flatMap(({ component, waits_for }) => waits_for.map((offer) => ({ ...offer, component }))),
  ];
}

class Tag extends WidgetType {
  constructor(
    private readonly name: string,
    private readonly moves: boolean,
  ) {
    super();
  }

  toDOM(): HTMLElement {
    return element("span", { class: this.moves ? "tag moving" : "tag" }, this.name);
  }
}

const setLines = StateEffect.define<DecorationSet>();
const lines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects }) => effects.find((effect) => effect.is(setLines))?.value ?? old,
  provide: (field) => EditorView.decorations.from(field),
});

export class Player {
  private readonly chart = new SequenceChart((step) => this.pick(step));
  private readonly text = new EditorView();
  private readonly caption = element("p", { role: "status", "aria-label": "Step" });
  private readonly toggle = button("Play", () => this.togglePlaying(), { class: "play" });
  readonly element = box(
    "column player",
    box(
      "row controls",
      button("⇤", () => this.pick(0), { "aria-label": "First step" }),
      button("←", () => this.pick(this.position - 1), { "aria-label": "Previous step" }),
      this.toggle,
      button("→", () => this.pick(this.next), { "aria-label": "Next step" }),
      button("⇥", () => this.pick(this.last), { "aria-label": "Last step" }),
      this.caption,
    ),
    box("split", this.chart.element, box("pane", this.text.dom)),
  );
  private story: Story = { title: "", file: "", steps: [], agents: [], isStuck: false };
  private position = 0;
  private timer: number | undefined;

  constructor(private readonly store: Store) {
    this.chart.element.addEventListener("keydown", (event) => {
      const wanted = { ArrowDown: this.next, ArrowUp: this.position - 1, Home: 0, End: this.last }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      this.pick(wanted);
    });
  }

  show(story: Story): void {
    this.story = story;
    this.chart.show(story);
    const extensions = [paneExtensions(story.file, "Text of the run"), EditorState.readOnly.of(true), lines];
    this.text.setState(EditorState.create({ doc: this.store.find(story.file)?.text, extensions }));
    this.pick(0);
  }

  private get last(): number {
    return this.story.steps.length - (this.story.cycleStart === undefined ? 0 : 1);
  }

  private get next(): number {
    return this.position < this.last ? this.position + 1 : (this.story.cycleStart ?? this.last);
  }

  private pick(position: number): void {
    this.pause();
    this.go(Math.max(position, 0));
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.toggle.textContent = "Play";
  }

  private togglePlaying(): void {
    if (this.timer !== undefined) {
      this.pause();
      return;
    }
    if (this.position === this.story.steps.length) this.go(0);
    this.toggle.textContent = "Pause";
    this.timer = window.setInterval(() => {
      this.go(this.next);
      if (this.position === this.story.steps.length || this.element.offsetParent === null) this.pause();
    }, millisecondsAStep);
  }

  private go(position: number): void {
    this.position = position;
    this.chart.select(position);
    this.markLines();
    fill(this.caption, code(this.story.title), ...this.words());
  }

  private words(): Child[] {
    const { steps, cycleStart = Infinity, isStuck } = this.story;
    const step = steps[this.position];
    if (!step) return [isStuck ? " is stuck: nothing can move." : " is at the end of the run."];
    const who = partiesOf(step).map(({ component }) => component);
    return [
      `, step ${this.position + 1} of ${steps.length}: `,
      code(stepText(step)),
      who.length === 2 ? ` from ${who.join(" to ")}` : who.length === 1 && ` by ${who.join("")}`,
      this.position >= cycleStart && `. Steps ${cycleStart + 1} to ${steps.length} repeat for ever.`,
    ];
  }

  private markLines(): void {
    const { doc } = this.text.state;
    const movers = partiesOf(this.story.steps[this.position]).map(({ component }) => component);
    const parties = standing(this.story, this.position).filter(
      ({ file, line }) => file === this.story.file && line >= 1 && line <= doc.lines,
    );
    const once = new Map(parties.map((party) => [`${party.line} ${party.component}`, party]));
    const marks = [...once.values()].toReversed().flatMap(({ component, line }): Range<Decoration>[] => {
      const moves = movers.includes(component);
      return [
        Decoration.line({ class: moves ? "moving" : "standing" }).range(doc.line(line).from),
        Decoration.widget({ widget: new Tag(component, moves), side: 1 }).range(doc.line(line).to),
      ];
    });
    const shown = parties.find(({ component }) => component === movers[0]) ?? parties[0];
    const scroll = shown ? [EditorView.scrollIntoView(doc.line(shown.line).from, { yMargin: 40 })] : [];
    this.text.dispatch({ effects: [setLines.of(Decoration.set(marks, true)), ...scroll] });
  }
}
