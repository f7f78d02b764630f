import { diffWordsWithSpace, type Change } from "diff";
import { box, element } from "../dom";

const mostMilliseconds = 300;

/** Two texts, with the words that only one has marked. */
export function difference(before: string, after: string): HTMLElement {
  const changes = diffWordsWithSpace(before.trimEnd(), after.trimEnd(), { timeout: mostMilliseconds }) ?? [
    { value: before, removed: true, added: false, count: 1 },
    { value: after, removed: false, added: true, count: 1 },
  ];
  const side = (tag: "del" | "ins", isOwn: (change: Change) => boolean): HTMLElement => {
    const pieces = changes.filter((change) => isOwn(change) || !(change.added || change.removed));
    const marked = pieces.map((change) => (isOwn(change) ? element(tag, {}, change.value) : change.value));
    return element("pre", { class: tag === "del" ? "before" : "after" }, ...marked);
  };
  if (before === after) return element("pre", {}, before.trimEnd());
  return box(
    "difference",
    before && side("del", ({ removed }) => removed),
    after && side("ins", ({ added }) => added),
  );
}
