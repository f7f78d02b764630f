// The user's files and the examples, and the ways to add a file.
import { decode } from "../decode";
import { box, button, element, fill } from "../dom";
import type { TextFile } from "../protocol";
import type { SavedFile } from "../saved_state";
import { isEdited, type Store } from "../store";

const largestFile = 4 << 20;
const newProgram = "Double = λx. x + x,\nDouble(0 ? 1)\n";
const newModule = '{-# RULES "map/id" forall xs. map id xs = xs #-}\n\nmain = print (sum [1 .. 10])\n';
const newModel = "Impl = coin.(tea.Impl + coffee.Impl);\nSpec = coin.tea.Spec + coin.coffee.Spec;\n";

export class FileList {
  readonly element: HTMLElement;
  private readonly own = element("ul", { "aria-label": "Your files" });
  private shown = "";

  constructor(
    private readonly store: Store,
    examples: TextFile[],
    private readonly say: (report: string) => void,
  ) {
    const picker = element("input", { type: "file", multiple: true, hidden: true });
    picker.addEventListener("change", () => {
      void this.read([...(picker.files ?? [])]).finally(() => (picker.value = ""));
    });
    const example = ({ name, text }: TextFile): HTMLElement => {
      const open = (): void => store.open({ name: name.replace(/.*\//, ""), text }, { fresh: true });
      return element("li", {}, button(name, open));
    };
    const depth = ({ name }: TextFile): number => name.split("/").length;
    this.element = element(
      "aside",
      { class: "files" },
      element("h2", {}, "Your files"),
      this.own,
      box(
        "row",
        button("+ Program", () => store.create("untitled.app", newProgram), { "aria-label": "New program" }),
        button("+ Model", () => store.create("untitled.ccs", newModel), { "aria-label": "New model" }),
        button("+ Haskell", () => store.create("Untitled.hs", newModule), {
          "aria-label": "New Haskell module",
        }),
        button("Open…", () => picker.click()),
        picker,
      ),
      element("h2", {}, "Examples"),
      element(
        "ul",
        { "aria-label": "Examples" },
        ...examples.toSorted((a, b) => depth(a) - depth(b)).map(example),
      ),
    );
  }

  update(): void {
    const { files, current } = this.store;
    const summary = JSON.stringify([current.name, files.map((file) => [file.name, isEdited(file)])]);
    if (summary === this.shown) return;
    this.shown = summary;
    const hadFocus = this.own.contains(document.activeElement);
    fill(this.own, ...files.map((file) => this.row(file)));
    if (hadFocus) this.own.querySelector<HTMLElement>("[aria-current]")?.focus();
  }

  private row(file: SavedFile): HTMLElement {
    const { name } = file;
    const hasChanges = isEdited(file);
    const close = (): void => {
      if (!hasChanges || confirm(`Close ${name} and discard your changes?`)) this.store.close(name);
    };
    return element(
      "li",
      {},
      button(name, () => this.store.select(name), {
        class: hasChanges ? "edited" : undefined,
        title: hasChanges ? `${name} (edited)` : name,
        "aria-current": name === this.store.current.name || undefined,
      }),
      button("×", close, { class: "close", "aria-label": `Close ${name}` }),
    );
  }

  private async read(files: File[]): Promise<void> {
    for (const file of files) {
      try {
        if (file.size > largestFile) throw new Error("the workbench opens files of up to 4 MB");
        const text = decode(new Uint8Array(await file.arrayBuffer()));
        this.store.open({ name: file.name, text }, { fresh: true });
      } catch (error) {
        this.say(`error: ${file.name} was not opened: ${error instanceof Error ? error.message : ""}`);
      }
    }
  }
}
