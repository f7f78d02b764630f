import { box, element, fill, menu } from "../dom";
import type { Side, Target } from "../protocol";
import { submitButton, suggestionsFor, TargetInput, toolbar } from "../targets";
import { View, type Work, type Workbench } from "../view";
import { Game } from "./game";
import { both, sideNames, sides } from "./graph_pair";
import { Modes } from "./modes";
import { Player, storyOf } from "./player";
import { Reason } from "./reason";
import { Spectrum } from "./spectrum";

export class CompareView extends View {
  private readonly files = both((side) => menu({}, () => this.changeFile(side)));
  private readonly names = both((side) => new TargetInput(`${sideNames[side]} target`, () => this.submit()));
  private readonly spectrum = new Spectrum((relation) => this.ask(relation));
  private readonly reason = new Reason(this.attempt);
  private readonly game = new Game(this.attempt);
  private readonly player = new Player(this.store);
  private readonly modes = new Modes(
    { Reason: this.reason.element, Run: this.player.element, Game: this.game.element },
    (mode) => this.switchTo(mode),
  );
  private targets: [Target, Target] | undefined;
  private isReasonShown = false;

  constructor(workbench: Workbench) {
    super(workbench);
    const pickers = both((side) => {
      this.files[side].ariaLabel = `${sideNames[side]} file`;
      return box(
        "field picker",
        element("span", {}, sideNames[side]),
        this.files[side],
        this.names[side].element,
      );
    });
    const bar = toolbar(
      () => this.submit(),
      ...pickers,
      submitButton("Compare"),
      box("spacer"),
      this.modes.element,
    );
    fill(
      this.element,
      bar,
      this.notices,
      box("split", this.spectrum.element, this.reason.element, this.player.element, this.game.element),
    );
  }

  prepare(pair: [Target, Target], relation: string): void {
    this.store.remember({ pair, relation, mode: undefined });
    this.invalidate();
  }

  private get relation(): string {
    return this.store.current.relation ?? "weak";
  }

  protected refresh(): void {
    const file = this.store.current;
    this.clear();
    const saved = file.pair?.every((target) => this.store.find(target.file)) ? file.pair : undefined;
    for (const side of sides) {
      fill(this.files[side], ...this.store.files.map(({ name }) => element("option", { value: name }, name)));
      this.files[side].value = saved?.[side].file ?? file.name;
      this.names[side].value = saved?.[side].name ?? "";
    }
    this.attempt("Comparing", async (work) => {
      const suggestions = await Promise.all(both((side) => this.suggest(side, work)));
      if (!saved) for (const side of sides) this.names[side].value = suggestions[0].pair[side] ?? "";
      const isChosen = (side: Side): boolean =>
        this.names[side].value !== "" || suggestions[side].names.includes("");
      if (sides.every(isChosen) && (saved || suggestions[0].pair.length > 0)) await this.compare(work);
      else this.reason.clear("Name two targets, in one file or in two, and press Compare.");
    });
  }

  private clear(): void {
    this.targets = undefined;
    this.modes.offer(["Reason"]);
    this.spectrum.select(this.relation);
    this.spectrum.show();
    this.reason.clear();
  }

  private async suggest(side: Side, work: Work): ReturnType<typeof suggestionsFor> {
    const file = this.store.find(this.files[side].value) ?? this.store.current;
    const suggestions = await suggestionsFor(file, work);
    this.names[side].suggest(file.name, suggestions);
    return suggestions;
  }

  private changeFile(side: Side): void {
    this.clear();
    this.attempt("Reading the file", async (work) => {
      this.names[side].value = (await this.suggest(side, work)).names[0] ?? "";
      this.reason.clear("Press Compare.");
    });
  }

  private get typed(): [Target, Target] {
    return both((side) => ({ file: this.files[side].value, name: this.names[side].value }));
  }

  private submit(): void {
    this.store.remember({ pair: this.typed, mode: undefined });
    this.refresh();
  }

  private ask(relation: string): void {
    this.store.remember({ relation, mode: undefined });
    if (JSON.stringify(this.targets) !== JSON.stringify(this.typed)) {
      this.submit();
      return;
    }
    this.spectrum.select(relation);
    this.modes.offer(["Reason"]);
    this.reason.clear();
    this.attempt("Comparing", (work) => this.compare(work));
  }

  private async compare(work: Work): Promise<void> {
    const targets = (this.targets ??= this.typed);
    this.isReasonShown = false;
    this.modes.offer(["Reason", "Game"]);
    const comparison = await work.ask("compare", {
      left: targets[0],
      right: targets[1],
      relation: this.relation,
    });
    this.spectrum.show(comparison);
    const story = storyOf(comparison, targets[comparison.run_of === "second" ? 1 : 0]);
    if (story) {
      this.player.show(story);
      this.modes.offer(["Reason", "Run", "Game"], this.modes.chosen);
    }
    await this.reason.show(targets, comparison, work);
    this.isReasonShown = true;
    this.modes.choose(this.store.current.mode);
  }

  private switchTo(mode: string): void {
    this.store.remember({ mode });
    if (mode === "Game" && this.targets) this.game.start(this.targets, this.relation);
    if (mode === "Reason" && !this.isReasonShown) this.ask(this.relation);
  }
}
