// All that is known of one property: its verdict and reason, its run to play, and its game.
import { box, button, element, fill, hint, prose, verdictBadge, type Child } from "../dom";
import { parseMessages } from "../messages";
import { isComparison, type Property } from "../property";
import type { Finding, Reply, Target } from "../protocol";
import type { Attempt, Workbench } from "../view";
import { factsOf } from "./facts";
import { FormulaGame } from "./formula_game";
import { Game, hasGame } from "./game";
import { Modes } from "./modes";
import { Player, storyOf } from "./player";

const findings: Record<Property["kind"], [yes: string, no: string]> = {
  equivalence: ["The two are equivalent.", "The two are not equivalent."],
  preorder: [
    "The second allows all that the first does.",
    "The second does not allow all that the first does.",
  ],
  formula: ["The formula holds.", "The formula does not hold."],
  "deadlock-free": ["There is no deadlock.", "It can reach a state with no transition."],
  "divergence-free": ["There is no divergence.", "It can reach a cycle of silent steps."],
};

function remarksOf(report: string): Child[] {
  return parseMessages(report).map(({ severity, text, excerpt }) =>
    box(severity, element("p", {}, ...prose(text)), excerpt && element("pre", {}, excerpt)),
  );
}

export class PropertyDetail {
  private readonly card = element("div", { role: "status", "aria-label": "Verdict" });
  private readonly actions = box("row");
  private readonly player: Player;
  private readonly game: Game;
  private readonly formulaGame: FormulaGame;
  private readonly modes: Modes;
  readonly element: HTMLElement;
  private property: Property | undefined;

  constructor(
    private readonly workbench: Workbench,
    attempt: Attempt,
  ) {
    this.player = new Player(workbench.store);
    this.game = new Game(attempt);
    this.formulaGame = new FormulaGame(attempt);
    const games = box("column", this.game.element, this.formulaGame.element);
    this.modes = new Modes({ Run: this.player.element, Game: games }, (mode) => {
      if (mode === "Game") this.startGame();
    });
    const top = box("card beside", this.card, box("row", this.actions, this.modes.element));
    this.element = box("column detail", top, this.player.element, games);
  }

  /** A stored check has no `property` until it has been run, and some never have one. */
  show(property: Property | undefined, reply: Reply<Finding> | undefined): void {
    this.property = property;
    const finding = reply?.answer;
    const words = property && finding && findings[property.kind][["yes", "no"].indexOf(finding.verdict)];
    fill(
      this.card,
      finding && box("headline", verdictBadge(finding.verdict), words && element("p", {}, words)),
      !finding && !reply?.messages.trim() && hint("This has not been checked yet."),
      ...(finding ? factsOf(finding) : []),
      ...remarksOf(reply?.messages ?? ""),
    );
    const leader = finding?.run_of === "second" ? property?.right : property?.left;
    const story = finding?.verdict === "no" ? storyOf(finding, this.target(leader)) : undefined;
    const isPlayable =
      property && !property.untimed && (property.kind === "formula" || hasGame(property.relation));
    this.modes.offer([...(story ? ["Run"] : []), ...(isPlayable ? ["Game"] : [])], story ? "Run" : "");
    if (story) this.player.show(story);
    fill(this.actions, property && !property.untimed && this.wayOn(property, finding?.verdict === "no"));
  }

  private target(name = ""): Target {
    return { file: this.workbench.store.current.name, name };
  }

  private wayOn(property: Property, fails: boolean): HTMLElement {
    const { kind, left, right, relation, formula } = property;
    if (isComparison(property))
      return button("Compare", () => this.workbench.compare(this.target(left), this.target(right), relation));
    const shown = kind === "deadlock-free" ? "nu X. <->tt and [-]X" : formula;
    return button("Explore", () => this.workbench.explore(this.target(left), fails ? shown : undefined));
  }

  private startGame(): void {
    if (!this.property) return;
    const { kind, left, right, relation, formula } = this.property;
    this.formulaGame.element.hidden = kind !== "formula";
    this.game.element.hidden = kind === "formula";
    if (kind === "formula") this.formulaGame.start(this.target(left), formula);
    else this.game.start([this.target(left), this.target(right)], relation);
  }
}
