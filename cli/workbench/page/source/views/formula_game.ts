// A formula's game. The server replays the user's choices, and makes the tool's moves between them.
import { box, button, code, element, fill, hint, labelled, type Child } from "../dom";
import { Canvas } from "../graph/canvas";
import type { Answers, Target, Turn } from "../protocol";
import type { Attempt } from "../view";
import { moveText, roleMenu, turnHeadline, withMove } from "./game_parts";

type Play = Answers["formula_game"];

const tasks = {
  and: "Choose a part that you say is false.",
  or: "Choose a part that you say is true.",
  box: "Take a move after which you say the rest is false.",
  diamond: "Take a move after which you say the rest is true.",
  unfold: "",
};

function moveTo({ label, state, claim }: Turn, from: Turn): Child[] {
  return label === null ? [code(claim)] : moveText(label, state, /^(?:not )?(?:<<|\[\[)/.test(from.claim));
}

function ending({ winner, repeats, fixed_point }: Play, { kind, claim }: Turn): Child[] {
  if (repeats) {
    const sort = winner === "defender" ? "greatest" : "least";
    const name = fixed_point && code(`${fixed_point} `);
    return ["The play has come round again. Its outermost fixed point ", name, `acts as a ${sort} one.`];
  }
  if (kind === "and" || kind === "or") return ["The claim is ", code(claim), "."];
  return [`The ${winner === "attacker" ? "defender" : "attacker"} has no move for `, code(claim), "."];
}

export class FormulaGame {
  private readonly role = roleMenu(() => this.play([]));
  private readonly undo = button("Undo", () => this.play(this.chosen.slice(0, -1)));
  private readonly prompt = element("div", { role: "status", "aria-label": "Game", tabindex: -1 });
  private readonly choices = element("div", { class: "choices", role: "group", "aria-label": "Your moves" });
  private readonly log = element("ol", { class: "turns", "aria-label": "Play", tabindex: 0 });
  private readonly canvas = new Canvas("Game graph", "LR", {
    onOpen: (state) => {
      const leading = this.offered.filter((turn) => turn.label !== null && turn.state === state);
      if (leading.length === 1 && leading[0]) this.play([...this.chosen, this.offered.indexOf(leading[0])]);
    },
  });
  readonly element = box(
    "column game",
    box(
      "card",
      box(
        "row",
        labelled("You are", this.role),
        hint("The defender says that the formula holds."),
        box("spacer"),
        this.undo,
        button("Restart", () => this.play([])),
      ),
      this.prompt,
      this.choices,
    ),
    box("split", this.canvas.element, this.log),
  );
  private question: { target: Target; formula: string } | undefined;
  private chosen: number[] = [];
  private offered: Turn[] = [];

  constructor(private readonly attempt: Attempt) {}

  start(target: Target, formula: string): void {
    this.question = { target, formula };
    this.offered = [];
    this.canvas.clear();
    for (const part of [this.prompt, this.choices, this.log]) fill(part);
    this.play([]);
  }

  private play(choices: number[]): void {
    this.attempt("Playing", async (work) => {
      const attacks = this.role.value === "attacker";
      const play = await work.ask("formula_game", { ...this.question, attacks, choices });
      const here = play.turns.at(-1);
      if (!here) return;
      this.chosen = choices;
      this.offered = play.choices;
      this.undo.disabled = choices.length === 0;
      this.offer(play, here);
      this.record(play.turns);
      const moved = play.turns.findLastIndex(({ label }) => label !== null);
      const graph = withMove(
        play.graph,
        play.turns[moved - 1]?.state ?? 0,
        play.turns[moved]?.label ?? "",
        here.state,
      );
      await this.canvas.show(graph, here.state, work.signal);
    });
  }

  private offer(play: Play, here: Turn): void {
    const hadFocus = this.choices.contains(document.activeElement);
    const claim = [
      `State ${here.state} ${here.holds ? "satisfies" : "does not satisfy"} `,
      code(here.claim),
      ".",
    ];
    if (play.winner) {
      const title = play.winner === this.role.value ? "You win" : "The tool wins";
      fill(this.prompt, turnHeadline(title, ...ending(play, here)));
    } else {
      fill(this.prompt, turnHeadline("Your move", tasks[here.kind]), hint(...claim));
    }
    const choose = (turn: Turn, index: number): HTMLElement =>
      button(moveTo(turn, here), () => this.play([...this.chosen, index]));
    fill(this.choices, ...play.choices.map(choose));
    if (hadFocus) (this.choices.querySelector("button") ?? this.prompt).focus();
  }

  private record(turns: Turn[]): void {
    const entries = turns.map((turn, index) => {
      const from = turns[index - 1];
      const mover = from?.kind === "and" || from?.kind === "box" ? "attacker" : "defender";
      const who = mover === this.role.value ? "You" : "The tool";
      const how = !from ? "Start" : from.kind === "unfold" ? "Unfolded" : who;
      const move = from && turn.label !== null ? [": ", ...moveTo(turn, from)] : [];
      return element("li", {}, hint(how, ...move), code(`${turn.state} ⊨ ${turn.claim}`));
    });
    fill(this.log, ...entries);
    this.log.scrollTop = this.log.scrollHeight;
  }
}
