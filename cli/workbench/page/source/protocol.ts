// The server's routes, and the answers of its jobs.

export interface TextFile {
  name: string;
  text: string;
}

export interface Target {
  file: string;
  name: string;
}

export type Verdict = "yes" | "no" | "unknown";
export type Side = 0 | 1;

export interface Cell {
  name: string;
  status: "waiting" | "running" | "holding";
  value: string;
}

export interface State {
  id: number;
  open: boolean;
  end: boolean;
  name?: string;
  cells?: Cell[];
  cell_count?: number;
}

export interface Transition {
  source: number;
  label: string;
  target: number;
  remarks: string[];
  marked: boolean;
}

export interface Graph {
  states: State[];
  transitions: Transition[];
  opened: number[];
  notes: string[];
}

export interface Outcomes {
  results: string[];
  total: boolean;
  may_fail: boolean;
  may_diverge: boolean;
  errors: { place: string; message: string }[];
  complete: boolean;
  /** Of a side of a law in Haskell or Curry, also those that are defined only in part. */
  values?: string[];
}

export interface Party {
  component: string;
  file: string;
  line: number;
}

export interface Step {
  label: string;
  handshake?: string | null;
  actor?: Party | null;
  receiver?: Party | null;
}

export interface WaitingAgent {
  component: string;
  agent: string;
  waits_for: { action: string; file: string; line: number }[];
}

/** A verdict, with as much of a reason as there is. */
export interface Finding {
  verdict: Verdict;
  relation?: string | null;
  formula?: string | null;
  reason?: string | null;
  trace?: string[] | null;
  cycle?: string[] | null;
  run?: Step[];
  run_of?: "first" | "second";
  cycle_start?: number;
  agents?: WaitingAgent[];
  waiting?: WaitingAgent[];
  /** In a program. */
  places?: string[];
  instance?: Record<string, string>;
  states?: number;
  assumes_confluence?: boolean;
}

export interface Comparison extends Finding {
  relation: string;
  spectrum: Record<string, Verdict>;
  summary: string;
}

export interface ProofLine {
  depth: number;
  goal: string;
  rule: string;
  detail: string;
}

/** A law or a stored check, as its file states it. */
export interface Statement {
  name: string;
  text?: string;
  parameters?: string;
  line?: number;
}

export type Mark = "any" | "pure" | "total";

/** The answer to a law, to a check that a model stores, or about a definition. */
export interface Check extends Finding, Omit<Statement, "name"> {
  inputs?: Mark;
  holds_for?: Mark | null;
  fails_for?: Mark | null;
  method?: "proof" | "instances" | null;
  covers?: string;
  assumes_no_overflow?: boolean;
  assumes?: string[];
  types?: Record<string, string>;
  holds_at?: string[];
  lemmas?: string[];
  laws_used?: string[];
  proof?: ProofLine[];
  stuck_on?: string | null;
  searched?: { instances: number; size: number };
  finest?: string | null;
  sides?: [string, string];
  left?: Outcomes | string;
  right?: Outcomes | string;
  refinement?: boolean;
  target?: string;
}

export interface Outline {
  kind: "program" | "model" | "system";
  targets: string[];
  checks?: Statement[];
  ports?: string[];
  labels?: string[];
  constants?: string[];
}

export interface Move {
  side: Side;
  label: string;
  target: number;
  replies: number[];
  reply: number | null;
  /** How many more the attacker needs after that reply; null if it cannot win. */
  rounds: number | null;
}

export type Role = "attacker" | "defender";

export interface Turn {
  state: number;
  claim: string;
  kind: "and" | "or" | "box" | "diamond" | "unfold";
  label: string | null;
  holds: boolean;
}

export interface Versions {
  verdict: Verdict;
  definitions: Record<string, Check>;
  /** Of each definition, before and after. */
  texts: [Record<string, string>, Record<string, string>];
}

export interface Answers {
  inspect: Outline;
  run: Outcomes;
  translate: { model: string; links: [number, number, number, number][] };
  graph: Graph & { reduced: boolean; run: string[] | null; followed: number | null };
  export: { aut: string | null };
  compare: Comparison;
  game: { rounds: number | null; moves: Move[]; graphs: [Graph, Graph] };
  formula_game: {
    turns: Turn[];
    choices: Turn[];
    winner: Role | null;
    repeats: boolean;
    fixed_point: string;
    graph: Graph;
  };
  check: Finding;
  relate: Finding;
  formula: { weak: boolean };
  rules: { rules: { name: string; effect: string; sound: string }[] };
  transform: Versions &
    Finding & {
      original: string;
      program: string;
      rewrites: number;
      left_alone?: { place: string; rule: string; check: Check }[];
    };
  definitions: Versions & { only_left: string[]; only_right: string[] };
  verify: { checks: Record<string, Check>; assumes_confluence?: boolean };
}

export interface Reply<Answer> {
  answer: Answer | null;
  messages: string;
}

export interface Progress {
  states: number;
  megabytes: number;
  /** Fields of the answer to come. */
  found?: object;
}

export interface Library {
  examples: TextFile[];
  given: TextFile | null;
  problem: string | null;
  options: Record<string, string>;
  largest_request: number;
}

const unreachable =
  "the server does not answer. Start `ccs serve` again; your files are kept in this browser";
let largestRequest = Infinity;

export async function fetchLibrary(): Promise<Library> {
  try {
    const library = (await (await fetch("api/files")).json()) as Library;
    largestRequest = library.largest_request;
    return library;
  } catch {
    return {
      examples: [],
      given: null,
      problem: `error: ${unreachable}`,
      options: {},
      largest_request: Infinity,
    };
  }
}

interface Listener {
  onProgress?: (progress: Progress) => void;
  /** Asks the job to answer with what it has found. */
  stopping?: AbortSignal;
}

/** Aborting closes the connection, and that ends the job. It rejects only then. */
export async function post<Answer>(
  request: object,
  signal: AbortSignal,
  { onProgress, stopping }: Listener = {},
): Promise<Reply<Answer>> {
  const failure = (why: string): Reply<Answer> => ({ answer: null, messages: `error: ${why}` });
  const body = new Blob([JSON.stringify(request)], { type: "application/json" });
  if (body.size > largestRequest) return failure("this is too large for the workbench; use the command line");
  const id = crypto.randomUUID();
  const stop = (): void => {
    const empty = new Blob(["{}"], { type: "application/json" });
    // If the server has gone, the job's own connection says so.
    fetch(`api/stop?id=${id}`, { method: "POST", body: empty }).catch(() => undefined);
  };
  try {
    const response = await fetch(`api/job?id=${id}`, { method: "POST", body, signal });
    if (stopping?.aborted) stop();
    stopping?.addEventListener("abort", stop);
    if (!response.ok || !response.body) return failure(await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unread = "";
    let last = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (unread + chunk.value).split("\n");
      unread = lines.pop() ?? "";
      for (const line of lines) {
        if (line.startsWith('{"progress"'))
          onProgress?.((JSON.parse(line) as { progress: Progress }).progress);
        else last = line;
      }
    }
    signal.throwIfAborted();
    return JSON.parse(last) as Reply<Answer>;
  } catch {
    signal.throwIfAborted();
    return failure(unreachable);
  } finally {
    stopping?.removeEventListener("abort", stop);
  }
}
