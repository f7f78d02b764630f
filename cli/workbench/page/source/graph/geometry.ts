// The lines of a drawing, as SVG paths.
import type { Point, Size } from "./layout";

export type Box = Point & Size;
export const cornerRadius = 15;
const arrowLength = 8;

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

/** A line that rounds off its corners, and the arrowhead at its end. */
export function arrow(points: Point[]): { line: string; head: string } {
  const origin = { x: 0, y: 0 };
  const [first = origin, tip = origin, before = origin] = [points[0], points.at(-1), points.at(-2)];
  const length = Math.hypot(tip.x - before.x, tip.y - before.y) || 1;
  const base = between(tip, before, arrowLength / length);
  let line = `M${written(first)}`;
  points.slice(1, -1).forEach((corner, index) => {
    const entry = between(points[index] ?? corner, corner, 0.5);
    const exit = between(corner, points[index + 2] ?? corner, 0.5);
    line += `L${written(entry)}Q${written(corner)} ${written(exit)}`;
  });
  const wing = (sign: number): string =>
    written({ x: base.x + sign * 0.45 * (tip.y - base.y), y: base.y - sign * 0.45 * (tip.x - base.x) });
  return { line: `${line}L${written(base)}`, head: `M${written(tip)}L${wing(1)}L${wing(-1)}Z` };
}
