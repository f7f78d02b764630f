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
}

export interface Comparison {
  verdict: Verdict;
  relation: string;
  formula: string | null;
  trace: string[] | null;
  reason: string | null;
  spectrum: Record<string, Verdict>;
  summary: string;
  assumes_confluence?: boolean;
}

/** A law of a program, or a check that a model stores. */
export interface Check {
  verdict: Verdict;
  text?: string;
  relation?: string;
  parameters?: string;
  line?: number;
  covers?: string;
  reason?: string | null;
  instance?: Record<string, string>;
  finest?: string | null;
  sides?: [string, string];
  left?: Outcomes | string;
  right?: Outcomes | string;
  target?: string;
  formula?: string | null;
}

export interface Move {
  side: Side;
  label: string;
  target: number;
  reply: number | null;
  /** How many more the attacker needs after that reply; null if it cannot win. */
  rounds: number | null;
}

export interface Answers {
  inspect: { kind: "program" | "model" | "system"; targets: string[] };
  run: Outcomes;
  translate: { model: string; links: [number, number, number, number][] };
  graph: Graph & { reduced: boolean; run: string[] | null; followed: number | null };
  export: { aut: string | null };
  compare: Comparison;
  game: { rounds: number | null; moves: Move[]; graphs: [Graph, Graph] };
  verify: { checks: Record<string, Check>; assumes_confluence?: boolean };
}

export interface Reply<Answer> {
  answer: Answer | null;
  messages: string;
}

export interface Progress {
  states: number;
  megabytes: number;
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

/** Aborting closes the connection, and that ends the job. It rejects only then. */
export async function post<Answer>(
  request: object,
  signal: AbortSignal,
  onProgress?: (progress: Progress) => void,
): Promise<Reply<Answer>> {
  const failure = (why: string): Reply<Answer> => ({ answer: null, messages: `error: ${why}` });
  const body = new Blob([JSON.stringify(request)], { type: "application/json" });
  if (body.size > largestRequest) return failure("this is too large for the workbench; use the command line");
  try {
    const response = await fetch("api/job", { method: "POST", body, signal });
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
  }
}
