// The user's files and choices. Each change is saved at once, and nothing that was edited is overwritten.
import { newProject, pack, unpack, type Content } from "./caal";
import { isModule, isProgram } from "./languages";
import { declaredValue } from "./languages/model";
import type { Target, TextFile } from "./protocol";
import {
  emptyState,
  parseState,
  storageKey,
  type Choices,
  type Options,
  type SavedFile,
  type SharedFile,
} from "./saved_state";

export type Fields = Record<string, unknown> & {
  target?: Target;
  left?: Target;
  right?: Target;
  /** Beside the page's. */
  options?: object;
};

function words(text: string | undefined): string[] | undefined {
  return text ? text.split(/[\s,]+/).filter(Boolean) : undefined;
}

/** The server refuses the others. */
function usableName(name: string): string {
  return name.trim().replace(/[/:]/g, "-").replace(/^\.+/, "") || "untitled.ccs";
}

function contentOf({ text, properties = [], project }: Content): string {
  return JSON.stringify([text, properties, project]);
}

export function isEdited(file: SavedFile): boolean {
  return contentOf(file) !== contentOf(unpack(file.original));
}

/** Whether the first may import the second, or read it in. */
function mayRead({ name, text }: SavedFile, other: SavedFile): boolean {
  if (!isModule(name)) return /\binput\b/.test(text) && text.includes(other.name);
  const imports = [...text.matchAll(/\bimport\s+(?:qualified\s+)?(\w+)/g)];
  return isModule(other.name) && imports.some(([, module]) => other.name.split(".")[0] === module);
}

function pointAt(files: SharedFile[], renamed: Map<string, string>): void {
  for (const file of files) {
    for (const side of file.pair ?? []) side.file = renamed.get(side.file) ?? side.file;
    if (file.other) file.other = renamed.get(file.other) ?? file.other;
  }
}

export class Store {
  /** Goes up whenever an answer could change. */
  revision = 0;
  /** Saved work that could not be read. */
  unreadable: string | undefined;
  isSaved = true;
  onChange: () => void = () => undefined;
  onSave: () => void = () => undefined;
  private state = emptyState();
  private mayWrite = true;

  constructor() {
    try {
      this.read();
    } catch {
      this.mayWrite = false;
    }
    // Another tab has saved. Without its files, the next save here would undo that.
    addEventListener("storage", (event) => {
      const other =
        event.key === storageKey && this.isSaved ? parseState(event.newValue ?? "", 2) : undefined;
      const texts = (files: SavedFile[]): string =>
        JSON.stringify(files.map((file) => [file.name, contentOf(file), file.constants]));
      if (!other?.files.length || texts(other.files) === texts(this.files)) return;
      this.state.files = other.files;
      this.revision += 1;
      this.onChange();
    });
    addEventListener("beforeunload", (event) => {
      if (!this.isSaved) event.preventDefault();
    });
  }

  get files(): SavedFile[] {
    return this.state.files;
  }

  get current(): SavedFile {
    const file = this.find(this.state.current) ?? this.files[0];
    if (!file) throw new Error("no file is open");
    return file;
  }

  get options(): Options {
    return this.current.options ?? this.state.options;
  }

  get view(): string {
    return this.state.view;
  }

  set view(view: string) {
    this.state.view = view;
    this.save();
  }

  find(name: string): SavedFile | undefined {
    return this.files.find((file) => file.name === name);
  }

  select(name: string): void {
    this.state.current = name;
    this.changed();
  }

  /** A file that was opened before comes back with its edits, unless `fresh` is set. */
  open(file: TextFile, { fresh = false } = {}): void {
    const text = file.text.replace(/\r\n?/g, "\n");
    const name = usableName(file.name);
    const copies = this.files.filter((other) => other.name.replace(/ \(\d+\)/, "") === name);
    const content = contentOf(unpack(text));
    const known = copies.find((other) => (fresh ? contentOf(other) === content : other.original === text));
    this.select((known ?? this.add(name, text)).name);
  }

  /** Opens a link's files beside the user's own. Returns the new name of each whose name was taken. */
  receive(files: SharedFile[]): Map<string, string> {
    const renamed = new Map<string, string>();
    const added: SavedFile[] = [];
    for (const file of files) {
      const known = this.find(file.name);
      const meaning = (each: SharedFile): string => contentOf(each) + JSON.stringify(each.constants);
      if (known && file !== files[0] && meaning(known) === meaning(file)) continue;
      const copy = { ...file, name: this.freeName(usableName(file.name)), original: pack(file) };
      if (copy.name !== file.name) renamed.set(file.name, copy.name);
      this.files.push(copy);
      added.push(copy);
    }
    pointAt(added, renamed);
    this.select(added[0]?.name ?? this.current.name);
    return renamed;
  }

  /** The files that these need, and first themselves. */
  filesFor(names: (string | undefined)[]): SavedFile[] {
    const files = new Set(names.flatMap((name) => this.find(name ?? "") ?? []));
    for (const file of files) {
      for (const other of this.files) if (mayRead(file, other)) files.add(other);
    }
    return [...files];
  }

  create(name: string, text: string): void {
    this.select(this.add(name, text).name);
  }

  /** Changes what the current file means, and so every answer. */
  edit(changes: Partial<Omit<SavedFile, "name" | "original">>): void {
    Object.assign(this.current, changes);
    this.changed();
  }

  rename(wanted: string): void {
    const file = this.current;
    if (usableName(wanted) === file.name) return;
    const name = this.freeName(usableName(wanted));
    pointAt(this.files, new Map([[file.name, name]]));
    if (/\.caal$/i.test(name)) file.project ??= newProject(name);
    else if (/\.caal$/i.test(file.name)) delete file.project;
    file.name = name;
    this.select(name);
  }

  close(name: string): void {
    this.state.files = this.files.filter((file) => file.name !== name);
    if (this.files.length === 0) this.add("untitled.ccs", "");
    this.changed();
  }

  remember(choices: Choices): void {
    Object.assign(this.current, choices);
    this.save();
  }

  setOptions(options: Options, { forAll = false } = {}): void {
    Object.assign(forAll ? this.state.options : this.options, options);
    this.changed();
  }

  /** A job's request, with the options and with the files that its targets are in. */
  request(job: string, fields: Fields): object {
    const needed = this.filesFor([fields.target?.file, fields.left?.file, fields.right?.file]);
    const files = needed.map((file) => ({ name: file.name, text: pack(file) }));
    const { scheme, ints, hide, tau, time, maxStates, timeout } = this.options;
    const options = {
      scheme: scheme || undefined,
      ints: ints || undefined,
      hide: words(hide),
      tau: words(tau),
      max_states: maxStates ? Number(maxStates) : undefined,
      timeout: timeout ? Number(timeout) : undefined,
      time: needed.some(({ name }) => isProgram(name)) ? undefined : time || undefined,
      // As with -D, each goes to every target that declares it.
      constants: Object.entries(this.current.constants ?? {})
        .filter(([name]) => needed.some((file) => declaredValue(file, name) !== undefined))
        .map(([name, value]) => `${name}=${value}`),
      ...fields.options,
    };
    return { job, files, ...fields, options };
  }

  private read(): void {
    const text = localStorage.getItem(storageKey);
    if (text === null) return;
    const state = parseState(text);
    if (state) {
      this.state = state;
      return;
    }
    this.unreadable = text;
    localStorage.setItem(`${storageKey}-unreadable-${Date.now()}`, text);
  }

  private add(name: string, text: string): SavedFile {
    const file = { name: this.freeName(name), ...unpack(text), original: text };
    this.files.push(file);
    return file;
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let copy = 2; this.find(name); copy += 1) name = wanted.replace(/(\.[^.]*)?$/, ` (${copy})$1`);
    return name;
  }

  private changed(): void {
    this.revision += 1;
    this.save();
    this.onChange();
  }

  private save(): void {
    try {
      if (this.mayWrite) localStorage.setItem(storageKey, JSON.stringify(this.state));
      this.isSaved = this.mayWrite;
    } catch {
      this.isSaved = false;
    }
    this.onSave();
  }
}
