// The current model's constants. They change every answer, so they stay in sight in every view.
import { button, code, element, fill } from "./dom";
import { declaredValue } from "./languages/model";
import type { Outline } from "./protocol";
import type { Store } from "./store";

export class ConstantsBar {
  readonly element = element("div", { class: "constants", role: "group", "aria-label": "Constants" });
  private readonly declared = new Map<string, Outline["constants"]>();
  private readonly reset = button("Reset", () => this.store.edit({ constants: undefined }));
  private fields = new Map<string, HTMLInputElement>();
  private shown = "";

  constructor(private readonly store: Store) {}

  note(file: string, { constants }: Outline): void {
    this.declared.set(file, constants);
    this.update();
  }

  update(): void {
    const { name: file, constants = {} } = this.store.current;
    const given = new Map(Object.entries(constants));
    // A value that is wrong keeps the file from being read, so it must stay within reach.
    const inForce = [...given.keys()].filter((name) => declaredValue(this.store.current, name) !== undefined);
    const names = [...new Set([...(this.declared.get(file) ?? []), ...inForce])];
    if (JSON.stringify([file, names]) !== this.shown) this.layOut(names);
    this.shown = JSON.stringify([file, names]);
    this.element.hidden = names.length === 0;
    this.reset.disabled = given.size === 0;
    for (const [name, field] of this.fields) {
      field.placeholder = declaredValue(this.store.current, name) ?? "";
      if (field !== document.activeElement) field.value = given.get(name) ?? "";
    }
  }

  private layOut(names: string[]): void {
    this.fields = new Map(
      names.map((name) => [name, element("input", { spellcheck: false, "aria-label": name })]),
    );
    const labels = [...this.fields].map(([name, field]) => {
      field.addEventListener("change", () => this.save());
      return element("label", { class: "field" }, code(`${name} =`), field);
    });
    fill(this.element, element("span", { class: "quiet" }, "Constants"), ...labels, this.reset);
  }

  private save(): void {
    const typed = [...this.fields].map(([name, { value }]) => [name, value.trim()] as const);
    this.store.edit({ constants: Object.fromEntries(typed.filter(([, value]) => value !== "")) });
  }
}
