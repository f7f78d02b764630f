// Choosing a target, from those that a file suggests or by typing one.
import { element, fill } from "./dom";
import { isProgram } from "./languages";
import type { Outline, Target, TextFile } from "./protocol";
import type { Work } from "./view";

/** The targets of each `$ ccs ...` in the file's comments, which is how the examples say what to try. */
function commentedTargets({ text }: TextFile): string[][] {
  const commands = [...text.matchAll(/^(?:\*|--) *\$ ccs (\w+) (.*)$/gm)];
  return commands
    .filter(([line]) => !/--hide|--definitions/.test(line))
    .map(([, command, rest = ""]) => {
      const [file = "", ...others] = (rest.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) =>
        word.replace(/^(["'])(.*)\1$/, "$2"),
      );
      if (file.includes(":")) return [file.slice(file.indexOf(":") + 1)];
      return command === "equiv" || command === "refines" ? others.slice(0, 2) : [];
    });
}

export interface Suggestions {
  /** The likeliest first. An empty one is the file's main expression or agent. */
  names: string[];
  pair: string[];
}

export async function suggestionsFor(file: TextFile, work: Work): Promise<Suggestions> {
  return suggestionsIn(file, await work.ask("inspect", { target: { file: file.name, name: "" } }));
}

export function suggestionsIn(file: TextFile, { targets }: Outline): Suggestions {
  const commented = commentedTargets(file);
  const main = isProgram(file.name) ? targets.filter((name) => name === "") : [];
  const names = [...new Set([...main, ...commented.flat(), ...targets])];
  return { names, pair: commented.find((both) => both.length === 2) ?? targets.filter(Boolean).slice(0, 2) };
}

export function targetText({ file, name }: Target): string {
  return name || file;
}

let listCount = 0;

export class TargetInput {
  private readonly list = element("datalist", { id: `targets-${(listCount += 1)}` });
  private readonly input: HTMLInputElement;
  readonly element: HTMLElement;

  /** `onChoose` is for a pick from the list. What is typed waits for the form to be submitted. */
  constructor(label: string, onChoose: () => void) {
    const attributes = { list: this.list.id, spellcheck: false, autocomplete: "off", "aria-label": label };
    this.input = element("input", { class: "target", ...attributes });
    this.element = element("span", { class: "target-input" }, this.input, this.list);
    this.input.addEventListener("input", (event) => {
      if (!(event instanceof InputEvent) || event.inputType === "insertReplacementText") onChoose();
    });
  }

  get value(): string {
    return this.input.value.trim();
  }

  set value(name: string) {
    this.input.value = name;
  }

  focus(): void {
    this.input.focus();
  }

  suggest(file: string, { names }: Suggestions): void {
    const kind = isProgram(file) ? "expression" : "agent";
    this.input.placeholder = names.includes("") ? `the main ${kind}` : `an ${kind}`;
    fill(this.list, ...names.filter(Boolean).map((value) => element("option", { value })));
  }
}

export function toolbar(onSubmit: () => void, ...controls: HTMLElement[]): HTMLFormElement {
  const form = element("form", { class: "toolbar" }, ...controls);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit();
  });
  return form;
}

export function submitButton(label: string): HTMLButtonElement {
  return element("button", { type: "submit", class: "primary" }, label);
}
