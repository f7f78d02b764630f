// The command line's shared flags. Those that are set show on the button, since they change the answers.
import { box, button, code, element, fill, menu } from "./dom";
import type { Options } from "./saved_state";
import type { Store } from "./store";

const rows: [key: keyof Options, flag: string, meaning: string, example: string][] = [
  ["scheme", "--scheme", "How programs are translated", ""],
  ["hide", "--hide", "Ports whose actions are silent", "a, b"],
  ["ints", "--ints", "Domain of inputs that state none", "0..3"],
  ["tau", "--tau", "Silent labels in .aut files", "i"],
  ["time", "--timed", "Time in models", ""],
  ["maxStates", "--max-states", "Give up after this many states", "no limit"],
  ["timeout", "--timeout", "Time limit of each job, in seconds", "no limit"],
];

const menus: Partial<Record<keyof Options, Record<string, string>>> = {
  scheme: { "": "ports", paper: "paper (1982)" },
  time: { "": "if it has a delay", timed: "always timed", untimed: "time is silent" },
};

function tidied(key: keyof Options, typed: string): string {
  if (key === "maxStates") return typed.replace(/\D/g, "").slice(0, 9);
  if (key !== "timeout") return typed.trim();
  const seconds = parseFloat(typed.replace(",", "."));
  return seconds > 0 ? String(Math.min(seconds, 1e9)) : "";
}

export class OptionsControl {
  private readonly opener = element("button", {
    type: "button",
    popovertarget: "options",
    class: "options-button",
  });
  private readonly controls = new Map<keyof Options, HTMLInputElement | HTMLSelectElement>();
  private readonly ownOptions = box(
    "row",
    element("p", { class: "hint" }, "These came with a link, and hold for this file only."),
    button("Use mine", () => this.store.edit({ options: undefined })),
  );
  readonly element: HTMLElement;

  constructor(private readonly store: Store) {
    const fields = rows.map(([key, flag, meaning, example]) => {
      const choices = menus[key];
      const control = choices
        ? menu(choices, () => undefined)
        : element("input", { placeholder: example, spellcheck: false });
      control.addEventListener("change", () => store.setOptions({ [key]: tidied(key, control.value) }));
      this.controls.set(key, control);
      return element("label", {}, element("span", {}, meaning, code(flag)), control);
    });
    const popover = element(
      "div",
      { id: "options", class: "popover", popover: "auto" },
      ...fields,
      this.ownOptions,
    );
    this.element = box("options", this.opener, popover);
  }

  update(): void {
    const { options, current } = this.store;
    for (const [key, control] of this.controls) control.value = options[key] ?? "";
    const flags = rows
      .filter(([key]) => options[key])
      .map(([key, flag]) => code(`${key === "time" ? "--" : `${flag} `}${options[key] ?? ""}`));
    fill(this.opener, "Options", ...flags);
    this.ownOptions.hidden = !current.options;
  }
}
