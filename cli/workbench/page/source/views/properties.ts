// The checks on a file: the user's own, and those that its text stores.
import { foreignProperties, inCaal, newProject, pack } from "../caal";
import {
  box,
  button,
  checkbox,
  code,
  counted,
  download,
  element,
  fill,
  hint,
  keepingFocus,
  ticked,
  verdictBadge,
  withExtension,
} from "../dom";
import { languageOf } from "../languages";
import { model } from "../languages/model";
import { blankProperty, isComparison, propertyText, type Property } from "../property";
import type { Check, Finding, Reply, Statement } from "../protocol";
import { submitButton, suggestionsIn, toolbar } from "../targets";
import { View, type Work, type Workbench } from "../view";
import { confluenceRemark } from "./facts";
import { PropertyDetail } from "./property_detail";
import { PropertyForm } from "./property_form";

type Row = { own: Property; stored?: undefined } | { own?: undefined; stored: Statement };

/** Equal properties have one answer. */
function keyOf({ own, stored }: Row): string {
  return own ? `own ${propertyText(own)}` : `stored ${stored.name}`;
}

/** What a stored check asked, as far as its answer tells. */
function askedBy(check: Check): Property | undefined {
  const { left, right, relation, target, formula } = check;
  if (typeof left === "string" && typeof right === "string")
    return {
      ...blankProperty,
      kind: check.refinement ? "preorder" : "equivalence",
      left,
      right,
      relation: relation ?? "",
    };
  if (target === undefined) return undefined;
  if (formula) return { ...blankProperty, kind: "formula", left: target, formula };
  const kind = (["deadlock-free", "divergence-free"] as const).find((each) => check.text?.endsWith(each));
  return kind && { ...blankProperty, kind, left: target };
}

export class PropertiesView extends View {
  private readonly add = button("Add", () => this.edit(this.own.length));
  private readonly tally = element("p", { role: "status", "aria-label": "Tally" });
  private readonly timed = checkbox(() => {
    const project = { ...this.store.current.project, inputMode: this.timed.checked ? "TCCS" : "CCS" };
    this.store.edit({ project });
  });
  private readonly timedField = ticked("Timed CCS", this.timed);
  private readonly save = button("Download for CAAL", () => this.download());
  private readonly list = element("ul", { class: "properties", "aria-label": "Properties" });
  private readonly detail: PropertyDetail = new PropertyDetail(this.workbench, this.attempt);
  private readonly form = new PropertyForm(this.store, (property) => this.endEditing(property));
  private readonly replies = new Map<string, Reply<Check>>();
  /** All that the replies depend on, but for the properties themselves. */
  private basis = "";
  private hasOutline = false;
  private stored: Statement[] = [];
  private suggested: string[] = [];
  private selected = 0;
  private edited = 0;
  private running = "";

  constructor(workbench: Workbench) {
    super(workbench);
    const controls = [
      submitButton("Check all"),
      this.add,
      this.tally,
      box("spacer"),
      this.timedField,
      this.save,
    ];
    const bar = toolbar(() => this.check(), ...controls);
    fill(this.element, bar, this.notices, this.list, this.form.element, this.detail.element);
    new ResizeObserver(() => this.revealSelected()).observe(this.list);
  }

  private get own(): Property[] {
    return this.store.current.properties ?? [];
  }

  private get rows(): Row[] {
    return [...this.own.map((own) => ({ own })), ...this.stored.map((stored) => ({ stored }))];
  }

  protected refresh(): void {
    const file = this.store.current;
    const texts = this.store
      .filesFor([file.name])
      .map(({ name, text, constants }) => [name, text, constants]);
    const basis = JSON.stringify([texts, file.project?.inputMode, this.store.options]);
    this.timedField.hidden = !file.project;
    this.timed.checked = file.project?.inputMode === "TCCS";
    this.save.hidden = languageOf(file.name) !== model;
    if (basis !== this.basis) {
      this.basis = basis;
      this.replies.clear();
      this.stored = [];
      this.form.element.hidden = true;
      this.hasOutline = false;
    }
    if (!this.hasOutline) this.attempt("Reading the file", (work) => this.readOutline(work));
    this.select(this.selected);
  }

  private async readOutline(work: Work): Promise<void> {
    const file = this.store.current;
    const target = { file: file.name, name: "" };
    const { answer: outline, messages } = await work.consult("inspect", { target });
    this.say(messages);
    // A mistake that the main agent reaches leaves the others to be checked.
    if (!outline) return;
    this.hasOutline = true;
    // A project's checks are its properties, and a program's have a view of their own.
    if (outline.kind === "model" && !file.project) this.stored = outline.checks ?? [];
    this.suggested = suggestionsIn(file, outline).pair;
    this.form.suggest(outline);
    this.select(this.selected);
    const foreign = foreignProperties(file).length;
    if (foreign > 0)
      this.say(`warning: ${counted(foreign, "check")} of an unknown kind: not shown, but kept.`);
  }

  private select(index: number): void {
    const row = this.rows[(this.selected = index < this.rows.length ? index : 0)];
    this.draw();
    this.revealSelected();
    this.detail.element.hidden = !row || !this.form.element.hidden;
    if (!row) return;
    const reply = this.replies.get(keyOf(row));
    this.detail.show(row.own ?? (reply?.answer ? askedBy(reply.answer) : undefined), reply);
  }

  private revealSelected(): void {
    this.list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  private draw(): void {
    const advice = hint(
      "No properties yet. Add an equivalence, a preorder, a formula or a check for deadlock.",
    );
    const items = this.rows.map((row, index) => this.item(row, index));
    keepingFocus(this.list, () =>
      fill(this.list, ...(items.length > 0 ? items : [element("li", {}, advice)])),
    );
    const verdicts = this.rows.map((row) => this.verdictOf(row));
    const counts = ["yes", "no", "unknown", "error"].flatMap((verdict) => {
      const count = verdicts.filter((each) => each === verdict).length;
      return count > 0 ? `${count} ${verdict}` : [];
    });
    this.tally.textContent = counts.join(", ");
  }

  private verdictOf(row: Row): string {
    const reply = this.replies.get(keyOf(row));
    if (!reply) return keyOf(row) === this.running ? "checking" : "unchecked";
    return reply.answer?.verdict ?? (reply.messages.includes("error: ") ? "error" : "unknown");
  }

  private item(row: Row, index: number): HTMLElement {
    const { own, stored } = row;
    const named = (verb: string): { "aria-label": string } => ({
      "aria-label": `${verb} property ${index + 1}`,
    });
    const choose = (): void => {
      this.form.element.hidden = true;
      this.select(index);
    };
    const remark = own ? own.comment : /^\d+$/.test(stored.name) ? "" : stored.name;
    const [file, line] = [this.store.current.name, stored?.line ?? 0];
    return element(
      "li",
      { "aria-current": index === this.selected || undefined },
      verdictBadge(this.verdictOf(row)),
      button(
        [
          code(own ? propertyText(own) : (stored.text ?? "")),
          remark && element("span", { class: "quiet" }, remark),
        ],
        choose,
        { class: "claim" },
      ),
      button("Check", () => this.check(row, index), named("Check")),
      own && button("Edit", () => this.edit(index), named("Edit")),
      own && button("Remove", () => this.remove(index), named("Remove")),
      line > 0 && button(`Stored in line ${line}`, () => this.workbench.edit(file, line, 1)),
    );
  }

  private edit(index: number): void {
    const [left = "", right = ""] = this.suggested;
    this.edited = index;
    this.detail.element.hidden = true;
    this.form.open(this.own[index] ?? { ...blankProperty, left, right });
  }

  private endEditing(property?: Property): void {
    this.form.element.hidden = true;
    this.add.focus();
    if (!property) {
      this.select(this.selected);
      return;
    }
    this.store.edit({ properties: this.own.toSpliced(this.edited, 1, property) });
    this.check({ own: property }, this.edited);
  }

  private remove(index: number): void {
    this.form.element.hidden = true;
    this.store.edit({ properties: this.own.toSpliced(index, 1) });
    if (!this.list.contains(document.activeElement)) this.add.focus();
  }

  private download(): void {
    const file = this.store.current;
    download(
      withExtension(file.name, ".caal"),
      pack({ ...file, project: file.project ?? newProject(file.name) }),
    );
    const lacking = this.own.filter((each) => !inCaal(each)).map((each) => `\`${propertyText(each)}\``);
    if (lacking.length > 0)
      this.say(`warning: CAAL has no such check as ${lacking.join(", ")}. Only the workbench will show it.`);
  }

  private check(only?: Row, selected = this.selected): void {
    this.attempt("Checking", async (work) => {
      if (!this.hasOutline) await this.readOutline(work);
      const rows = only ? [only] : this.rows;
      for (const row of rows) this.replies.delete(keyOf(row));
      this.select(selected);
      for (const row of rows) {
        if (this.replies.has(keyOf(row))) continue;
        const key = (this.running = keyOf(row));
        this.draw();
        try {
          if (row.own) this.enter(key, await this.ask(row.own, work));
          else await this.checkStored(work);
        } finally {
          if (this.running === key) this.running = "";
          this.draw();
        }
      }
    });
  }

  private ask(property: Property, work: Work): Promise<Reply<Finding>> {
    const { kind, relation, formula, untimed } = property;
    const [left, right] = [property.left, property.right].map((name) => ({
      file: this.store.current.name,
      name,
    }));
    const options = untimed ? { time: "untimed" } : {};
    if (!isComparison(property))
      return work.consult("check", { target: left, property: kind, formula, options });
    return work.consult("relate", { left, right, relation, refines: kind === "preorder", options });
  }

  private async checkStored(work: Work): Promise<void> {
    const enterAll = ({ checks = {} }: { checks?: Record<string, Check> }): void => {
      for (const [name, answer] of Object.entries(checks)) {
        const key = keyOf({ stored: { name } });
        if (!this.replies.has(key)) this.enter(key, { answer, messages: "" });
      }
    };
    const answer = await work.ask(
      "verify",
      { target: { file: this.store.current.name, name: "" } },
      enterAll,
    );
    enterAll(answer);
    if (answer.assumes_confluence) this.say(`warning: ${confluenceRemark}`);
  }

  private enter(key: string, reply: Reply<Check>): void {
    this.replies.set(key, reply);
    const row = this.rows[this.selected];
    if (row && keyOf(row) === key) this.select(this.selected);
    else this.draw();
  }
}
