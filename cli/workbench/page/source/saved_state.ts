// The form in which work is kept in the browser. Every later release must read what this one writes.
import { unpack, type Content } from "./caal";
import { isProperty } from "./property";
import type { Target } from "./protocol";
import { hasOnlyTexts, hasTexts, isListOf, isRecord, isText, parseJson } from "./shapes";

export const storageKey = "ccs-workbench";

/** As they are typed. An empty one is not set. */
export type Options = Partial<
  Record<"scheme" | "ints" | "hide" | "tau" | "time" | "maxStates" | "timeout", string>
>;

/** What the views have been asked of a file. */
export interface Choices {
  target?: string;
  pair?: [Target, Target];
  relation?: string;
  /** Compare's: "Reason", "Run" or "Game". */
  mode?: string;
  /** The mark under which laws are read. */
  inputs?: string;
  rules?: string[];
  safe?: boolean;
  /** The file that Transform compares this one with. */
  other?: string;
  /** The relation that a rewrite should keep. */
  keeps?: string;
}

export interface SharedFile extends Content, Choices {
  name: string;
  constants?: Record<string, string>;
  /** In place of the page's. A link brings them. */
  options?: Options;
}

export interface SavedFile extends SharedFile {
  /** The text as it was opened, to tell whether it has been edited. */
  original: string;
}

export interface SavedState {
  version: 2;
  files: SavedFile[];
  current: string;
  view: string;
  options: Options;
}

export function emptyState(): SavedState {
  return { version: 2, files: [], current: "", view: "Edit", options: {} };
}

const optionalFields: Record<Exclude<keyof SharedFile, "name" | "text">, (value: unknown) => boolean> = {
  target: isText,
  pair: (pair) =>
    pair === null ||
    (Array.isArray(pair) && pair.length === 2 && pair.every((side) => hasTexts(side, "file", "name"))),
  relation: isText,
  mode: isText,
  inputs: isText,
  rules: (rules) => isListOf(rules, isText),
  safe: (safe) => typeof safe === "boolean",
  other: isText,
  keeps: isText,
  properties: (properties) => isListOf(properties, isProperty),
  project: isRecord,
  constants: hasOnlyTexts,
  options: hasOnlyTexts,
};

export function isSharedFile(file: unknown): file is SharedFile {
  return (
    hasTexts(file, "name", "text") &&
    Object.entries(optionalFields).every(([key, test]) => file[key] === undefined || test(file[key]))
  );
}

function isSavedFile(file: unknown): file is SavedFile {
  return hasTexts(file, "original") && isSharedFile(file);
}

/** Undefined for a text that is damaged, or of a later version. */
export function parseState(text: string, oldestVersion = 1): SavedState | undefined {
  const state = parseJson(text);
  if (!hasTexts(state, "current", "view") || !hasOnlyTexts(state.options)) return undefined;
  if (!isListOf(state.files, isSavedFile) || (state.version !== 2 && state.version !== oldestVersion))
    return undefined;
  // Version 1 kept a CAAL project as its JSON.
  const files = state.files.map((file) => (state.version === 1 ? { ...file, ...unpack(file.text) } : file));
  return { ...(state as unknown as SavedState), version: 2, files };
}
