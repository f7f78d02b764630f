import {
  box,
  button,
  checkbox,
  code,
  counted,
  download,
  element,
  fill,
  hint,
  labelled,
  menu,
  ticked,
  withExtension,
} from "../dom";
import { Canvas } from "../graph/canvas";
import { svgFile } from "../graph/svg_file";
import type { Answers, Target } from "../protocol";
import { submitButton, suggestionsFor, TargetInput, toolbar } from "../targets";
import { notice, View, type Work, type Workbench } from "../view";
import { StatePanel } from "./state_panel";

const firstStates = 6;
const firstClasses = 40;
const moreStates = 20;
const relations = ["strong", "div-branching", "branching", "weak"];

export class ExploreView extends View {
  private readonly target = new TargetInput("Target", () => this.submit());
  private readonly collapse = menu(
    { "": "nothing", ...Object.fromEntries(relations.map((name) => [name, name])) },
    () => this.restart(),
  );
  private readonly reduce = checkbox(() => this.restart());
  private readonly canvas = new Canvas("Transition system", "LR", {
    onOpen: (state) => this.open(state),
    onVisit: (state) => this.select(state),
  });
  private readonly panel = new StatePanel((state) => this.open(state));
  private readonly banner = box("notices");
  private readonly counts = element("p", { role: "status", "aria-label": "Size" });
  private readonly grow = button(`Open ${moreStates} more`, () =>
    this.attempt("Exploring", (work) => this.load(work, this.graph?.opened ?? [], moreStates)),
  );
  private readonly exports = [
    button("Export SVG", () => this.exportPicture()),
    button("Export .aut", () => this.exportSystem()),
  ];
  private shown: Target = { file: "", name: "" };
  private graph: Answers["graph"] | undefined;
  private selected = 0;
  /** It holds only for the text and the target that it was found for. */
  private counterexample: { formula: string; name: string; revision: number } | undefined;

  constructor(workbench: Workbench) {
    super(workbench);
    const bar = toolbar(
      () => this.submit(),
      labelled("Target", this.target.element),
      submitButton("Explore"),
      labelled("Collapse by", this.collapse),
      ticked("Skip confluent steps", this.reduce),
      box("spacer"),
      ...this.exports,
    );
    const footer = box(
      "footer",
      this.counts,
      this.grow,
      box("spacer"),
      hint("Click a state to open it. Drag to move, scroll to zoom."),
    );
    const graph = box("column", this.canvas.element, footer);
    fill(this.element, bar, this.notices, this.banner, box("split", graph, this.panel.element));
  }

  prepare({ name }: Target, formula: string | undefined): void {
    this.store.remember({ target: name });
    this.counterexample = formula ? { formula, name, revision: this.store.revision } : undefined;
    this.collapse.value = "";
    this.reduce.checked = true;
    this.invalidate();
  }

  override show(): void {
    const { name, target } = this.store.current;
    if (target !== undefined && (name !== this.shown.file || target !== this.shown.name)) this.invalidate();
    super.show();
  }

  protected refresh(): void {
    const file = this.store.current;
    const found = this.counterexample;
    if (found?.revision !== this.store.revision || found.name !== file.target)
      this.counterexample = undefined;
    if (file.name !== this.shown.file && !this.counterexample) {
      this.collapse.value = "";
      this.reduce.checked = false;
    }
    this.shown = { file: file.name, name: file.target ?? "" };
    this.target.value = this.shown.name;
    this.graph = undefined;
    this.selected = 0;
    this.canvas.clear();
    this.panel.clear();
    this.describe();
    this.attempt("Exploring", async (work) => {
      const suggestions = await suggestionsFor(file, work);
      this.target.suggest(file.name, suggestions);
      this.shown.name = this.target.value = file.target ?? suggestions.names[0] ?? "";
      if (this.shown.name || suggestions.names.includes(""))
        await this.load(work, [], this.collapse.value ? firstClasses : firstStates);
      else this.counts.textContent = "Type a target to explore.";
    });
  }

  private submit(): void {
    this.store.remember({ target: this.target.value });
    this.refresh();
  }

  private restart(): void {
    if (this.collapse.value) this.counterexample = undefined;
    this.refresh();
  }

  private open(state: number): void {
    const opened = this.graph?.opened ?? [];
    this.select(state);
    if (!opened.includes(state)) this.attempt("Exploring", (work) => this.load(work, [...opened, state], 0));
  }

  private select(state: number): void {
    this.selected = state;
    this.canvas.select(state);
    if (this.graph) this.panel.show(this.graph, state);
  }

  private get system(): { target: Target; collapse: string; reduce: boolean } {
    return { target: this.shown, collapse: this.collapse.value, reduce: this.reduce.checked };
  }

  private async load(work: Work, opened: number[], grow: number): Promise<void> {
    const graph = await work.ask("graph", {
      ...this.system,
      formula: this.counterexample?.formula,
      opened,
      grow,
    });
    if (!this.graph) this.selected = graph.states.find(({ end }) => end)?.id ?? 0;
    else if (grow > 0) this.selected = graph.opened.at(-1) ?? 0;
    await this.canvas.show(graph, this.selected, work.signal);
    this.graph = graph;
    // A formula that counts silent steps needs them all.
    this.reduce.checked = graph.reduced;
    this.say(graph.notes.map((note) => (note.includes("error: ") ? note : `warning: ${note}`)).join("\n"));
    this.panel.show(graph, this.selected);
    this.describe();
  }

  private describe(): void {
    const { states = [], transitions = [], run } = this.graph ?? {};
    const closed = states.filter(({ open }) => !open).length;
    const whole = this.collapse.value ? `the whole ${this.collapse.value} quotient` : "the whole system";
    const size = `${counted(states.length, "state")}, ${counted(transitions.length, "transition")}`;
    this.counts.textContent = this.graph ? `${size} · ${closed > 0 ? `${closed} not opened` : whole}` : "";
    this.grow.hidden = closed === 0;
    for (const each of this.exports) each.disabled = !this.graph;
    fill(this.banner, this.counterexample && run && this.explanation(this.counterexample.formula, run));
  }

  private explanation(formula: string, run: string[]): HTMLElement {
    const words = run.length > 0 ? "The marked run decides " : "No single run of this target decides ";
    return notice("mark", element("p", {}, element("strong", {}, "Counterexample. "), words, code(formula)));
  }

  private exportPicture(): void {
    if (this.canvas.drawing) download(withExtension(this.shown.file, ".svg"), svgFile(this.canvas.drawing));
  }

  private exportSystem(): void {
    this.attempt("Exporting", async (work) => {
      const { aut } = await work.ask("export", { ...this.system, reduce: this.graph?.reduced });
      if (aut !== null) download(withExtension(this.shown.file, ".aut"), aut);
    });
  }
}
