// The lines of a drawing, as SVG paths.
import type { Point, Size } from "./layout";

export type Box = Point & Size;
export const cornerRadius = 15;
const arrowLength = 8;
const longestHandle = 30;

function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function written({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** Where the line from the box's centre to `outside` leaves its rounded outline, with a little air. */
export function border(box: Box, outside: Point): Point {
  let [near, far] = [0, 1];
  for (let round = 0; round < 14; round += 1) {
    const { x, y } = between(box, outside, (near + far) / 2);
    const across = Math.max(Math.abs(x - box.x) - box.width / 2 + cornerRadius, 0);
    const down = Math.max(Math.abs(y - box.y) - box.height / 2 + cornerRadius, 0);
    if (Math.hypot(across, down) < cornerRadius + 1.5) near = (near + far) / 2;
    else far = (near + far) / 2;
  }
  return between(box, outside, far);
}

function distance(from: Point, to: Point): number {
  return Math.hypot(to.x - from.x, to.y - from.y) || 1;
}

/** A smooth line through the points, so that a label lies on it, and the arrowhead at its end. */
export function arrow(points: Point[]): { line: string; head: string } {
  const origin = { x: 0, y: 0 };
  const [tip = origin, before = origin] = [points.at(-1), points.at(-2)];
  const base = between(tip, before, arrowLength / distance(tip, before));
  const stops = [...points.slice(0, -1), base];
  const stop = (index: number): Point => stops[Math.min(Math.max(index, 0), stops.length - 1)] ?? origin;
  // Halfway between the ways in and out, whatever their lengths.
  const handle = (index: number, reach: number): Point => {
    const [previous, here, next] = [stop(index - 1), stop(index), stop(index + 1)];
    const from = between(here, previous, 1 / distance(here, previous));
    const to = between(here, next, 1 / distance(here, next));
    const scale = reach / distance(from, to);
    return { x: here.x + (to.x - from.x) * scale, y: here.y + (to.y - from.y) * scale };
  };
  let line = `M${written(stop(0))}`;
  for (let index = 1; index < stops.length; index += 1) {
    const reach = Math.min(distance(stop(index - 1), stop(index)) / 3, longestHandle);
    line += `C${written(handle(index - 1, reach))} ${written(handle(index, -reach))} ${written(stop(index))}`;
  }
  const wing = (sign: number): string =>
    written({ x: base.x + sign * 0.45 * (tip.y - base.y), y: base.y - sign * 0.45 * (tip.x - base.x) });
  return { line, head: `M${written(tip)}L${wing(1)}L${wing(-1)}Z` };
}
