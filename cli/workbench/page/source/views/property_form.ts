import { box, button, checkbox, element, fill, hint, labelled, menu, ticked } from "../dom";
import { formula } from "../languages/formula";
import { isComparison, propertyKinds, type Property } from "../property";
import type { Outline } from "../protocol";
import { relationChoices } from "../relations";
import type { Store } from "../store";
import { submitButton, suggestionsIn, TargetInput } from "../targets";
import { FormulaField } from "./formula_field";
import { syntaxCard } from "./syntax_card";

const meanings: Record<Property["kind"], string> = {
  equivalence: "The two are related both ways.",
  preorder: "The second allows all that the first does. In a simulation, the second simulates the first.",
  formula: "The formula holds in the first state.",
  "deadlock-free": "Every state that can be reached has a transition.",
  "divergence-free": "No state that can be reached lies on a cycle of silent steps.",
};

export class PropertyForm {
  private readonly kind = menu(propertyKinds, () => this.arrange());
  private readonly left = new TargetInput("First target", () => undefined);
  private readonly right = new TargetInput("Second target", () => undefined);
  private readonly relation = menu({}, () => undefined);
  private readonly untimed = checkbox(() => undefined);
  private readonly comment = element("input", { class: "comment" });
  private readonly formula: FormulaField;
  private readonly meaning = hint();
  private readonly forTwo = [labelled("Second", this.right.element), labelled("Relation", this.relation)];
  private readonly forFormulas: HTMLElement[];
  readonly element: HTMLElement;

  constructor(
    private readonly store: Store,
    private readonly onDone: (property?: Property) => void,
  ) {
    const target = (): { file: string; name: string } => ({
      file: store.current.name,
      name: this.left.value,
    });
    this.formula = new FormulaField(store, target, () => this.submit());
    const formulaRow = box("field", element("span", {}, "Formula"), this.formula.element);
    const card = element(
      "aside",
      { class: "syntax", "aria-label": "Syntax card", tabindex: 0 },
      ...syntaxCard(formula),
    );
    this.forFormulas = [formulaRow, card];
    const form = element(
      "form",
      { class: "property-form", "aria-label": "Property" },
      labelled("Kind", this.kind),
      box("field", element("span"), this.meaning),
      labelled("Target", this.left.element),
      ...this.forTwo,
      formulaRow,
      box("field", element("span"), ticked("Time is silent, if the model is timed", this.untimed)),
      labelled("Comment", this.comment),
      box(
        "field",
        element("span"),
        box(
          "row",
          submitButton("Save and check"),
          button("Discard", () => onDone()),
        ),
      ),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    this.element = box("split", form, card);
    this.element.hidden = true;
  }

  suggest(outline: Outline): void {
    const file = this.store.current;
    for (const input of [this.left, this.right]) input.suggest(file.name, suggestionsIn(file, outline));
    const { ports = [], labels = [] } = outline;
    const quoted = labels.map((label) => (/^'?[\w]+(\(.*\))?$/.test(label) ? label : `"${label}"`));
    this.formula.actions = [...new Set([...ports.flatMap((port) => [port, `'${port}`]), ...quoted, "tau"])];
  }

  open(property: Property): void {
    this.kind.value = property.kind;
    this.left.value = property.left;
    this.right.value = property.right;
    this.formula.value = property.formula;
    this.comment.value = property.comment;
    this.untimed.checked = property.untimed ?? false;
    this.arrange(property.relation);
    this.element.hidden = false;
    this.kind.focus();
  }

  private get typed(): Property {
    const kind = this.kind.value as Property["kind"];
    const hasTwo = isComparison({ kind });
    return {
      kind,
      left: this.left.value,
      right: hasTwo ? this.right.value : "",
      relation: hasTwo ? this.relation.value : "",
      formula: kind === "formula" ? this.formula.value : "",
      comment: this.comment.value.trim(),
      untimed: this.untimed.checked || undefined,
    };
  }

  private arrange(relation = this.relation.value): void {
    const { kind } = this.typed;
    const choices = relationChoices({ preorders: kind === "preorder" });
    fill(
      this.relation,
      ...Object.entries(choices).map(([value, label]) => element("option", { value }, label)),
    );
    this.relation.value = Object.hasOwn(choices, relation)
      ? relation
      : kind === "preorder"
        ? "weak-sim"
        : "weak";
    this.meaning.textContent = meanings[kind];
    for (const part of this.forTwo) part.hidden = !isComparison({ kind });
    for (const part of this.forFormulas) part.hidden = kind !== "formula";
  }

  private submit(): void {
    this.onDone(this.typed);
  }
}
