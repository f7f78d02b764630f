// Places boxes and routes lines, in a worker: a large graph takes seconds, and must stay cancellable.

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Direction = "LR" | "TB";

export interface LayoutRequest {
  direction: Direction;
  nodes: (Size & { id: number })[];
  /** The size is the label's. */
  edges: (Size & { source: number; target: number })[];
}

export interface Route {
  points: Point[];
  label: Point;
}

/** In the order of the request. */
export interface Layout extends Size {
  nodes: Point[];
  edges: Route[];
}

const idle: Worker[] = [];

export function layOut(request: LayoutRequest, signal: AbortSignal): Promise<Layout> {
  signal.throwIfAborted();
  const worker = idle.pop() ?? new Worker("layout.js", { type: "module" });
  return new Promise((resolve, reject) => {
    const giveUp = (why: string): void => {
      worker.terminate();
      reject(new Error(`the graph could not be laid out: ${why}`));
    };
    const onAbort = (): void => giveUp("cancelled");
    signal.addEventListener("abort", onAbort);
    worker.onerror = (event) => giveUp(event.message || "the server does not answer");
    worker.onmessage = (event: MessageEvent<Layout>) => {
      signal.removeEventListener("abort", onAbort);
      idle.push(worker);
      resolve(event.data);
    };
    worker.postMessage(request);
  });
}
