// The form in which work is kept in the browser. Every later release must read what this one writes.
import type { Target, TextFile } from "./protocol";

export const storageKey = "ccs-workbench";

export interface SavedFile extends TextFile {
  /** The text as it was opened, to tell whether it has been edited. */
  original: string;
  target?: string;
  pair?: [Target, Target];
  relation?: string;
}

/** As they are typed. An empty one is not set. */
export type Options = Partial<Record<"scheme" | "ints" | "hide" | "tau" | "maxStates", string>>;

export interface SavedState {
  version: 1;
  files: SavedFile[];
  current: string;
  view: string;
  options: Options;
}

export function emptyState(): SavedState {
  return { version: 1, files: [], current: "", view: "Edit", options: {} };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function hasTexts(value: unknown, ...keys: string[]): value is Record<string, unknown> {
  return isRecord(value) && keys.every((key) => typeof value[key] === "string");
}

function isFile(file: unknown): boolean {
  if (!hasTexts(file, "name", "text", "original")) return false;
  const { pair = null, target = "", relation = "" } = file;
  const isPair =
    Array.isArray(pair) && pair.length === 2 && pair.every((side) => hasTexts(side, "file", "name"));
  return (pair === null || isPair) && typeof target === "string" && typeof relation === "string";
}

/** Undefined for a text that is damaged, or of a later version. */
export function parseState(text: string): SavedState | undefined {
  let state: unknown;
  try {
    state = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!hasTexts(state, "current", "view") || state.version !== 1) return undefined;
  const { files, options } = state;
  const isSound = Array.isArray(files) && files.every(isFile) && isRecord(options);
  return isSound && hasTexts(options, ...Object.keys(options)) ? (state as unknown as SavedState) : undefined;
}
