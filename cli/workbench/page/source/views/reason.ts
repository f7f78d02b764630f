// Why two targets differ, drawn on both: the run of one, and the other's attempts to follow it.
import { box, code, element, fill, hint, prose, verdictBadge, type Child } from "../dom";
import { isProgram } from "../languages";
import type { Answers, Comparison, Side, Target } from "../protocol";
import { targetText } from "../targets";
import type { Fields } from "../store";
import type { Attempt, Work } from "../view";
import { factsOf, runCode } from "./facts";
import { both, GraphPair, opposite, sides, type Both } from "./graph_pair";

type Drawn = Answers["graph"];

const firstStates = 14;
const countSilentSteps = ["strong", "sim", "trace"];

/** The formula holds on the left. So it opens with what the left can do, or with what only the right can. */
function leaderOf(formula: string, graphs: Both<Drawn>): Side {
  const opening = /^[(\s]*(<|\[|not\b)/.exec(formula)?.[1];
  if (opening) return opening === "<" ? 0 : 1;
  return (graphs[0].run?.length ?? 0) >= (graphs[1].run?.length ?? 0) ? 0 : 1;
}

function runText(steps: string[] | null): Child[] {
  return steps?.length ? ["It can take the marked run ", runCode(steps), "."] : [];
}

function attemptsText(trace: string[], followed: number | null, whose: string): Child[] {
  if (followed === null) return [];
  if (trace.length === 0) return ["It can be in the marked states before any visible action."];
  if (followed === trace.length) return [`Every way to follow ${whose} is marked.`];
  const missing = runCode(trace.slice(followed, followed + 1));
  if (followed === 0) return ["It cannot do ", missing, " from the marked states."];
  return ["It follows ", runCode(trace.slice(0, followed)), " and then cannot do ", missing, "."];
}

export class Reason {
  private readonly card = element("div", { class: "card", role: "status", "aria-label": "Verdict" });
  private readonly pair = new GraphPair((side, state) => this.open(side, state));
  readonly element = box("column reason", this.card, this.pair.element);
  private readonly remarks = both((): Child[] => []);
  private requests: Fields[] = [];
  private graphs: (Drawn | undefined)[] = [];

  constructor(private readonly attempt: Attempt) {}

  clear(advice = ""): void {
    fill(this.card, advice && hint(advice));
    this.pair.reset();
    this.graphs = [];
  }

  async show(targets: Both<Target>, comparison: Comparison, work: Work): Promise<void> {
    this.describe(targets, comparison);
    this.pair.reset(targets);
    const { formula, relation } = comparison;
    const weak = !countSilentSteps.includes(relation);
    const requests = both((side): Fields => {
      const target = targets[side];
      return { target, formula, reduce: weak && isProgram(target.file), grow: firstStates };
    });
    const graphs = await Promise.all(both((side) => work.ask("graph", requests[side])));
    const remarks = both((side) => runText(graphs[side].run));
    const leader = leaderOf(formula ?? "", graphs);
    const follower = opposite(leader);
    const observed = (side: Side): string[] =>
      (graphs[side].run ?? []).filter((label) => !weak || label !== "tau");
    const follow = async (side: Side, trace: string[], whose: string): Promise<void> => {
      Object.assign(requests[side], { trace, weak });
      graphs[side] = await work.ask("graph", requests[side]);
      remarks[side] = attemptsText(trace, graphs[side].followed, whose);
    };
    if (graphs[leader].run?.length) {
      // If the follower's own run goes further, that is what tells the two apart.
      if (observed(follower).length <= observed(leader).length)
        await follow(follower, observed(leader), "that run");
    } else if (comparison.verdict === "no" && (comparison.trace || weak)) {
      // No finite run settles a divergence, or a refusal at the start.
      await Promise.all(both((side) => follow(side, comparison.trace ?? [], "the trace")));
    }
    this.requests = requests;
    for (const side of sides) {
      const truth =
        formula && element("strong", {}, side === 0 ? "The formula holds. " : "The formula fails. ");
      this.remarks[side] = [truth, ...remarks[side]];
    }
    await Promise.all(
      both((side) =>
        this.draw(side, graphs[side], graphs[side].states.find(({ end }) => end)?.id ?? 0, work),
      ),
    );
  }

  private async draw(side: Side, graph: Drawn, selected: number, work: Work): Promise<void> {
    await this.pair.show(side, graph, selected, work.signal);
    this.graphs[side] = graph;
    const remarks = this.remarks[side];
    this.pair.setFoot(
      side,
      remarks.some(Boolean) && element("p", {}, ...remarks),
      ...graph.notes.map((note) => hint(...prose(note))),
    );
  }

  private open(side: Side, state: number): void {
    const opened = this.graphs[side]?.opened ?? [];
    this.pair.canvases[side].select(state);
    if (opened.includes(state)) return;
    this.attempt("Exploring", async (work) => {
      const graph = await work.ask("graph", { ...this.requests[side], opened: [...opened, state], grow: 0 });
      await this.draw(side, graph, state, work);
    });
  }

  private describe(targets: Both<Target>, comparison: Comparison): void {
    const { verdict, relation } = comparison;
    const verb = { yes: "are", no: "are not", unknown: "may or may not be" }[verdict];
    const [left, right] = both((side) => code(targetText(targets[side])));
    fill(
      this.card,
      box(
        "headline",
        verdictBadge(verdict),
        element("p", {}, left, " and ", right, ` ${verb} equivalent under `, element("strong", {}, relation)),
      ),
      ...factsOf(comparison),
    );
  }
}
