// The bisimulation and simulation games. The attacker takes one step, and in a weak game the defender answers
// with a weak move. The server ranks every move; the tool always plays a best one.
import { box, button, counted, element, fill, hint, labelled, menu, type Child } from "../dom";
import type { Answers, Graph, Move, Side, Target } from "../protocol";
import type { Attempt } from "../view";
import { moveText, roleMenu, turnHeadline, withMove } from "./game_parts";
import { both, GraphPair, opposite, sideNames, sides, type Both } from "./graph_pair";

type Position = Both<number>;

interface Round {
  from: Position;
  attack: Move;
  /** Null if the defender had none. */
  reply: number | null;
}

function after({ attack, reply, from }: Round): Position {
  return both((side) => (side === attack.side ? attack.target : (reply ?? from[side])));
}

const games = {
  weak: "weak bisimulation",
  strong: "strong bisimulation",
  "weak-sim": "weak simulation",
  sim: "strong simulation",
};

export function hasGame(relation: string): boolean {
  return Object.hasOwn(games, relation);
}

export class Game {
  private readonly role = roleMenu(() => this.restart());
  private readonly relation = menu(games, () => this.restart());
  private readonly swap = button("Swap sides", () => {
    if (this.targets) this.start([this.targets[1], this.targets[0]], this.relation.value);
  });
  private readonly undo = button("Undo", () => this.play(this.rounds.slice(0, -1)));
  private readonly prompt = element("div", { role: "status", "aria-label": "Game", tabindex: -1 });
  private readonly log = element("ol", { class: "rounds", "aria-label": "Rounds" });
  private readonly pair = new GraphPair((side, state) => {
    const choices = this.choices.filter((move) => move.side === side && move.target === state);
    if (choices.length === 1 && choices[0]) this.choose(choices[0]);
  });
  readonly element = box(
    "column game",
    box(
      "card",
      box(
        "row",
        labelled("You are", this.role),
        labelled("Rules", this.relation),
        this.swap,
        box("spacer"),
        this.undo,
        button("Restart", () => this.restart()),
      ),
      this.prompt,
      this.log,
    ),
    this.pair.element,
  );
  private targets: Both<Target> | undefined;
  private rounds: Round[] = [];
  private choices: Move[] = [];
  /** The tool's, while it waits for the user's reply. */
  private attack: Move | undefined;

  constructor(private readonly attempt: Attempt) {}

  start(targets: Both<Target>, relation: string): void {
    this.targets = targets;
    this.relation.value = hasGame(relation) ? relation : "weak";
    this.restart();
  }

  private get isSimulation(): boolean {
    return this.relation.value.endsWith("sim");
  }

  private get isWeak(): boolean {
    return this.relation.value.startsWith("weak");
  }

  private restart(): void {
    this.swap.hidden = !this.isSimulation;
    this.rounds = [];
    this.clear();
    this.play([]);
  }

  private clear(): void {
    this.choices = [];
    this.undo.disabled = true;
    this.pair.reset(this.targets);
    fill(this.prompt);
    fill(this.log);
  }

  private get position(): Position {
    const last = this.rounds.at(-1);
    return last ? after(last) : [0, 0];
  }

  private hasSeen(position: Position): boolean {
    return this.rounds.some(({ from }) => from[0] === position[0] && from[1] === position[1]);
  }

  private choose(move: Move): void {
    const { attack, position: from } = this;
    this.play([
      ...this.rounds,
      attack ? { from, attack, reply: move.target } : { from, attack: move, reply: move.reply },
    ]);
  }

  private play(rounds: Round[]): void {
    if (!this.targets) return;
    const [left, right] = this.targets;
    const last = rounds.at(-1);
    const position = last ? after(last) : [0, 0];
    this.attempt("Playing", async (work) => {
      const answer = await work.ask("game", {
        left,
        right,
        relation: this.relation.value,
        position,
        single_steps: true,
      });
      this.rounds = rounds;
      this.turn(answer);
      await Promise.all(
        both((side) =>
          this.pair.show(side, this.marked(side, answer.graphs[side]), this.position[side], work.signal),
        ),
      );
    });
  }

  private turn({ moves, rounds }: Answers["game"]): void {
    const isAttacker = this.role.value === "attacker";
    const [attacker, defender] = isAttacker ? ["You win", "The tool wins"] : ["The tool wins", "You win"];
    const [related, unrelated] = this.isSimulation
      ? ["The right state simulates the left", "The right state does not simulate the left"]
      : ["These two states are bisimilar", "These two states are not bisimilar"];
    const outlook = hint(
      rounds === null
        ? `${related}: the defender can always reply.`
        : `${unrelated}: the attacker can win in ${counted(rounds, "round")}.`,
    );
    this.attack = undefined;
    if (this.rounds.at(-1)?.reply === null) {
      this.offer([], attacker, ["The defender has no reply."]);
    } else if (moves.length === 0) {
      this.offer([], defender, ["The attacker has no move."]);
    } else if (this.hasSeen(this.position)) {
      this.offer(
        [],
        defender,
        ["This position has come round again, so the play could go on for ever."],
        outlook,
      );
    } else if (isAttacker) {
      this.offer(
        moves,
        "Your attack",
        [
          this.isSimulation
            ? "Take a step on the left. The tool must match it on the right"
            : "Take a step on either side. The tool must match it on the other",
          this.isWeak ? ", with any silent steps." : ".",
        ],
        outlook,
      );
    } else {
      const attack = (this.attack = moves.reduce((best, move) =>
        this.cost(move) < this.cost(best) ? move : best,
      ));
      const replies = attack.replies.map((target) => ({ ...attack, side: opposite(attack.side), target }));
      const played = [
        "The tool plays ",
        ...moveText(attack.label, attack.target),
        ` on the ${sideNames[attack.side].toLowerCase()}`,
      ];
      if (replies.length > 0) this.offer(replies, "Your reply", [...played, ". Match it."], outlook);
      else this.offer([], attacker, [...played, ", and you have no reply."]);
    }
  }

  /** The quickest win. If there is none, a move to somewhere new gives the defender a chance to slip. */
  private cost(attack: Move): number {
    const hopeless = Number.MAX_SAFE_INTEGER - 1;
    const next = after({ from: this.position, attack, reply: attack.reply });
    const isOld = this.hasSeen(next) || next.every((state, side) => state === this.position[side]);
    return attack.rounds ?? hopeless + Number(isOld);
  }

  private offer(choices: Move[], title: string, words: Child[], outlook?: HTMLElement): void {
    const hadFocus = this.pair.element.querySelector(".foot :focus") !== null;
    this.choices = choices;
    this.undo.disabled = this.rounds.length === 0;
    fill(this.prompt, turnHeadline(title, ...words), outlook);
    fill(this.log, ...this.rounds.map((round) => this.logEntry(round)));
    for (const side of sides) {
      const own = choices.filter((move) => move.side === side);
      const buttons = own.map((move) =>
        button(moveText(move.label, move.target, this.isWeak && !!this.attack), () => this.choose(move)),
      );
      this.pair.setFoot(
        side,
        box("choices", element("span", { class: "quiet" }, `In state ${this.position[side]}`), ...buttons),
      );
    }
    if (hadFocus) (this.pair.element.querySelector<HTMLElement>(".foot button") ?? this.prompt).focus();
  }

  private logEntry({ attack, reply }: Round): HTMLElement {
    const answer =
      reply === null
        ? "no reply"
        : `${sideNames[opposite(attack.side)].toLowerCase()} ${this.isWeak ? "⇒" : "→"} ${reply}`;
    return element(
      "li",
      {},
      `${sideNames[attack.side].toLowerCase()} `,
      ...moveText(attack.label, attack.target),
      `, ${answer}`,
    );
  }

  /** Marks the attack that waits for a reply, or else the last round. */
  private marked(side: Side, graph: Graph): Graph {
    const round = this.attack
      ? { from: this.position, attack: this.attack, reply: null }
      : this.rounds.at(-1);
    if (!round || (round.reply === null && round.attack.side !== side)) return graph;
    return withMove(graph, round.from[side], round.attack.label, after(round)[side]);
  }
}
