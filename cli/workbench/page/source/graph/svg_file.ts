// A drawing as a file that stands alone: in the light colours, with its styles written out.
import { shape } from "../dom";
import type { Drawing } from "./drawing";

const paint = ["fill", "stroke", "stroke-width", "stroke-dasharray"];
const type = ["font-family", "font-size", "font-weight", "text-anchor"];

export function svgFile({ group, width, height }: Drawing): string {
  const copy = group.cloneNode(true);
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const ground = shape("rect", { ...size, fill: "white" });
  const picture = shape("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}` }, ground, copy);
  for (const halo of picture.querySelectorAll(".halo")) halo.remove();
  picture.style.cssText = "position: fixed; visibility: hidden; color-scheme: light";
  document.body.append(picture);
  for (const part of picture.querySelectorAll("g :is(rect, path, circle, text)")) {
    const style = getComputedStyle(part);
    for (const name of part.tagName === "text" ? [...paint, ...type] : paint)
      part.setAttribute(name, style.getPropertyValue(name));
  }
  picture.remove();
  picture.removeAttribute("style");
  return new XMLSerializer().serializeToString(picture) + "\n";
}
