// The command line's shared flags. Those that are set show on the button, since they change the answers.
import { box, code, element, fill, menu } from "./dom";
import type { Options } from "./saved_state";
import type { Store } from "./store";

const rows: [key: keyof Options, flag: string, meaning: string, example: string][] = [
  ["scheme", "--scheme", "How programs are translated", ""],
  ["hide", "--hide", "Ports whose actions are silent", "a, b"],
  ["ints", "--ints", "Domain of inputs that state none", "0..3"],
  ["tau", "--tau", "Silent labels in .aut files", "i"],
  ["maxStates", "--max-states", "Give up after this many states", "no limit"],
];

export function optionsControl(store: Store): HTMLElement {
  const opener = element("button", { type: "button", popovertarget: "options", class: "options-button" });
  const showFlags = (): void => {
    const set = rows.filter(([key]) => store.options[key]);
    fill(opener, "Options", ...set.map(([key, flag]) => code(`${flag} ${store.options[key] ?? ""}`)));
  };
  const fields = rows.map(([key, flag, meaning, example]) => {
    const control =
      key === "scheme"
        ? menu({ "": "ports", paper: "paper (1982)" }, () => undefined)
        : element("input", { placeholder: example, spellcheck: false });
    control.value = store.options[key] ?? "";
    control.addEventListener("change", () => {
      if (key === "maxStates") control.value = control.value.replace(/\D/g, "").slice(0, 9);
      store.setOptions({ [key]: control.value.trim() });
      showFlags();
    });
    return element("label", {}, element("span", {}, meaning, code(flag)), control);
  });
  showFlags();
  return box("", opener, element("div", { id: "options", popover: "auto" }, ...fields));
}
