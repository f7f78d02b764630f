// The user's files and choices. Each change is saved at once, and nothing that was edited is overwritten.
import type { Target, TextFile } from "./protocol";
import { emptyState, parseState, storageKey, type Options, type SavedFile } from "./saved_state";

function words(text: string | undefined): string[] | undefined {
  return text ? text.split(/[\s,]+/).filter(Boolean) : undefined;
}

/** The server refuses the others. */
function usableName(name: string): string {
  return name.trim().replace(/[/:]/g, "-").replace(/^\.+/, "") || "untitled.ccs";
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
      const other = event.key === storageKey && this.isSaved ? parseState(event.newValue ?? "") : undefined;
      const texts = (files: SavedFile[]): string =>
        JSON.stringify(files.map((file) => [file.name, file.text]));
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
    return this.state.options;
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
    const known = copies.find((other) => (fresh ? other.text : other.original) === text);
    this.select((known ?? this.add(name, text)).name);
  }

  create(name: string, text: string): void {
    this.select(this.add(name, text).name);
  }

  edit(text: string): void {
    this.current.text = text;
    this.changed();
  }

  rename(wanted: string): void {
    const file = this.current;
    if (usableName(wanted) === file.name) return;
    const name = this.freeName(usableName(wanted));
    for (const side of this.files.flatMap((other) => other.pair ?? [])) {
      if (side.file === file.name) side.file = name;
    }
    file.name = name;
    this.select(name);
  }

  close(name: string): void {
    this.state.files = this.files.filter((file) => file.name !== name);
    if (this.files.length === 0) this.add("untitled.ccs", "");
    this.changed();
  }

  /** What the views have been asked of the current file. */
  remember(choices: Pick<SavedFile, "target" | "pair" | "relation">): void {
    Object.assign(this.current, choices);
    this.save();
  }

  setOptions(options: Options): void {
    Object.assign(this.state.options, options);
    this.changed();
  }

  /** A job's request, with the options and with the files that its targets are in. */
  request(job: string, fields: { target?: Target; left?: Target; right?: Target }): object {
    const wanted = [fields.target, fields.left, fields.right].map((target) => target?.file);
    const files = this.files
      .filter(({ name }) => wanted.includes(name))
      .map(({ name, text }) => ({ name, text }));
    const { scheme, ints, hide, tau, maxStates } = this.options;
    const options = {
      scheme: scheme || undefined,
      ints: ints || undefined,
      hide: words(hide),
      tau: words(tau),
      max_states: maxStates ? Number(maxStates) : undefined,
    };
    return { job, files, options, ...fields };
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
    const file = { name: this.freeName(name), text, original: text };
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
