// A graph as SVG elements.
import { shape } from "../dom";
import type { Cell, Graph, State, Transition } from "../protocol";
import { arrow, border, cornerRadius, type Box } from "./geometry";
import { layOut, type Direction, type Route, type Point, type Size } from "./layout";

const letterWidth = 7.3;
const lineHeight = 15;
const loopReach = 26;
const mostLines = 4;
const laneGap = 10;

export interface Drawing extends Size {
  group: SVGGElement;
  states: Map<number, { box: Box; group: SVGGElement }>;
}

interface Line {
  text: string;
  style: string;
}

/** The transitions from one state to another share one arrow. Those on a marked run share another. */
interface Bundle {
  source: number;
  target: number;
  members: Transition[];
}

interface Road {
  source: number;
  target: number;
  lanes: Bundle[];
}

function shortened(text: string, most: number): string {
  const letters = Array.from(text);
  return letters.length > most ? letters.slice(0, most - 1).join("") + "…" : text;
}

function capped(lines: Line[], total = lines.length): Line[] {
  if (total <= mostLines) return lines;
  return [...lines.slice(0, mostLines - 1), { text: `${total - mostLines + 1} more`, style: "quiet" }];
}

export const cellSigns: Record<Cell["status"], string> = { waiting: "○", running: "◐", holding: "●" };

function cellLine({ name, status, value }: Cell): Line {
  return { text: shortened(`${cellSigns[status]} ${name}${value && ` = ${value}`}`, 22), style: status };
}

function stateLines({ id, name, cells = [], cell_count }: State): Line[] {
  const title = name && name.length <= 16 && name !== "0" ? `${id}: ${name}` : String(id);
  // If only some cells fit, those at work matter most.
  const rank = ({ status }: Cell): number => Number(cells.length > mostLines && status !== "running");
  const lines = cells.toSorted((a, b) => rank(a) - rank(b)).map(cellLine);
  return [{ text: title, style: "title" }, ...capped(lines, cell_count)];
}

function bundleLines({ members }: Bundle): Line[] {
  return capped(
    members.map(({ label }) =>
      label === "tau" ? { text: "τ", style: "quiet" } : { text: shortened(label, 24), style: "action" },
    ),
  );
}

function sizeOf(lines: Line[]): Size {
  const letters = Math.max(0, ...lines.map(({ text }) => text.length));
  return { width: letters * letterWidth, height: lines.length * lineHeight };
}

function stateSize(state: State): Size {
  const { width, height } = sizeOf(stateLines(state));
  return { width: Math.max(width + 15, 2 * cornerRadius), height: height + 15 };
}

function texts(lines: Line[], { x, y }: Point): SVGElement[] {
  const top = y - ((lines.length - 1) * lineHeight) / 2 + 4;
  return lines.map(({ text, style }, row) =>
    shape("text", { x, y: top + row * lineHeight, class: style }, text),
  );
}

function bundled(transitions: Transition[]): Bundle[] {
  const bundles = new Map<string, Bundle>();
  for (const transition of transitions) {
    const { source, target, marked } = transition;
    const key = `${source} ${target} ${String(marked && source !== target)}`;
    const bundle = bundles.get(key) ?? { source, target, members: [] };
    bundles.set(key, bundle);
    bundle.members.push(transition);
  }
  return [...bundles.values()];
}

/** The arrows between two states, either way, are laid out as one road and drawn side by side. */
function roadsOf(bundles: Bundle[]): Road[] {
  const roads = new Map<string, Road>();
  for (const bundle of bundles) {
    // States are numbered as they are met, so pointing every road at the later one puts the start first.
    const [source, target] = [Math.min(bundle.source, bundle.target), Math.max(bundle.source, bundle.target)];
    const road = roads.get(`${source} ${target}`) ?? { source, target, lanes: [] };
    roads.set(`${source} ${target}`, road);
    road.lanes.push(bundle);
  }
  return [...roads.values()];
}

function across(direction: Direction): keyof Size {
  return direction === "LR" ? "height" : "width";
}

function roadSize({ lanes }: Road, direction: Direction): Size {
  const sizes = lanes.map((lane) => sizeOf(bundleLines(lane)));
  return {
    width: Math.max(...sizes.map(({ width }) => width)),
    height: Math.max(...sizes.map(({ height }) => height)),
    [across(direction)]: sizes.reduce((sum, size) => sum + size[across(direction)] + laneGap, -laneGap),
  };
}

function drawArrow(points: Point[]): SVGElement[] {
  const { line, head } = arrow(points);
  return [shape("path", { class: "line", d: line }), shape("path", { class: "head", d: head })];
}

function drawBundle(bundle: Bundle, points: Point[], label: Point): SVGGElement {
  const isMarked = bundle.members.some(({ marked }) => marked);
  const isSilent = bundle.members.every((member) => member.label === "tau");
  const lines = bundleLines(bundle);
  const { width, height } = sizeOf(lines);
  const ground = { x: label.x - width / 2 - 2, y: label.y - height / 2, width: width + 4, height, rx: 4 };
  return shape(
    "g",
    { class: `transition${isMarked ? " marked" : ""}${isSilent ? " silent" : ""}` },
    shape("title", {}, bundle.members.flatMap((member) => [member.label, ...member.remarks]).join("\n")),
    ...drawArrow(points),
    shape("rect", { class: "ground", ...ground }),
    ...texts(lines, label),
  );
}

function drawRoad(road: Road, route: Route, boxOf: (id: number) => Box, direction: Direction): SVGGElement[] {
  let edge = -roadSize(road, direction)[across(direction)] / 2;
  return road.lanes.map((lane) => {
    const breadth = sizeOf(bundleLines(lane))[across(direction)];
    const offset = edge + breadth / 2;
    edge += breadth + laneGap;
    const aside = ({ x, y }: Point): Point =>
      direction === "LR" ? { x, y: y + offset } : { x: x + offset, y };
    const label = aside(route.label);
    const bends = route.points.slice(1, -1).map(aside);
    if (lane.source !== road.source) bends.reverse();
    const start = border(boxOf(lane.source), bends[0] ?? label);
    return drawBundle(lane, [start, ...bends, border(boxOf(lane.target), bends.at(-1) ?? label)], label);
  });
}

function drawLoop(bundle: Bundle, box: Box, direction: Direction): SVGGElement {
  const at = (out: number, aside: number): Point =>
    direction === "LR"
      ? { x: box.x + aside, y: box.y - box.height / 2 - out }
      : { x: box.x + box.width / 2 + out, y: box.y + aside };
  const { width, height } = sizeOf(bundleLines(bundle));
  const points = [at(0, -6), at(loopReach - 12, -10), at(loopReach - 3, 0), at(loopReach - 10, 10), at(0, 6)];
  return drawBundle(bundle, points, at(loopReach + (direction === "LR" ? height : width) / 2, 0));
}

function drawState(state: State, box: Box, isStuck: boolean): SVGGElement {
  const { width, height } = box;
  const outline = (margin: number, style: string): SVGElement =>
    shape("rect", {
      class: style,
      x: box.x - width / 2 - margin,
      y: box.y - height / 2 - margin,
      width: width + 2 * margin,
      height: height + 2 * margin,
      rx: cornerRadius + margin,
    });
  const corner = { x: box.x + width / 2 - 3, y: box.y - height / 2 + 3 };
  const kind = !state.open ? "closed" : isStuck ? "stuck" : "open";
  const remark = { closed: ", not opened", stuck: ", no transitions", open: "" }[kind];
  return shape(
    "g",
    {
      class: `state ${kind}${state.end ? " end" : ""}`,
      role: "button",
      tabindex: -1,
      "aria-label": `State ${state.id}${remark}`,
    },
    state.name && shape("title", {}, state.name),
    outline(4, "halo"),
    outline(0, "outline"),
    ...texts(stateLines(state), box),
    !state.open && shape("circle", { class: "more", cx: corner.x, cy: corner.y, r: 6.5 }),
    !state.open && shape("path", { class: "plus", d: `M${corner.x - 3} ${corner.y}h6m-3 -3v6` }),
  );
}

function drawEntry(box: Box, direction: Direction): SVGGElement {
  const outside =
    direction === "LR"
      ? { x: box.x - box.width / 2 - 26, y: box.y }
      : { x: box.x, y: box.y - box.height / 2 - 26 };
  return shape(
    "g",
    { class: "entry" },
    ...drawArrow([outside, border({ ...box, width: box.width + 8, height: box.height + 8 }, outside)]),
  );
}

export async function draw(graph: Graph, direction: Direction, signal: AbortSignal): Promise<Drawing> {
  const bundles = bundled(graph.transitions);
  const loops = bundles.filter(({ source, target }) => source === target);
  const roads = roadsOf(bundles.filter(({ source, target }) => source !== target));
  const nodes = graph.states.map((state) => {
    const size = stateSize(state);
    const loop = loops.find(({ source }) => source === state.id);
    const side = across(direction);
    if (loop) size[side] += 2 * (loopReach + sizeOf(bundleLines(loop))[side]);
    return { id: state.id, ...size };
  });
  const edges = roads.map((road) => ({
    source: road.source,
    target: road.target,
    ...roadSize(road, direction),
  }));
  const layout = await layOut({ direction, nodes, edges }, signal);

  const movers = new Set(graph.transitions.map(({ source }) => source));
  const states: Drawing["states"] = new Map();
  graph.states.forEach((state, index) => {
    const box = { x: 0, y: 0, ...layout.nodes[index], ...stateSize(state) };
    states.set(state.id, { box, group: drawState(state, box, !movers.has(state.id)) });
  });
  const boxOf = (id: number): Box => states.get(id)?.box ?? { x: 0, y: 0, width: 0, height: 0 };
  const arrows = layout.edges.flatMap((route, index) => {
    const road = roads[index];
    return road ? drawRoad(road, route, boxOf, direction) : [];
  });
  const group = shape(
    "g",
    { class: "drawing" },
    drawEntry(boxOf(0), direction),
    ...arrows,
    ...loops.map((loop) => drawLoop(loop, boxOf(loop.source), direction)),
    ...[...states.values()].map((state) => state.group),
  );
  return { group, states, width: layout.width, height: layout.height };
}
