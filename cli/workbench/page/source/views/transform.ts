// A program beside another version of it: one that rules make, or one in another file.
import {
  box,
  button,
  checkbox,
  code,
  counted,
  element,
  fill,
  hint,
  labelled,
  menu,
  table,
  ticked,
  verdictBadge,
  withExtension,
  type Child,
} from "../dom";
import { isModule, isProgram } from "../languages";
import type { Answers, Check, Verdict, Versions } from "../protocol";
import { relationChoices } from "../relations";
import { submitButton, toolbar } from "../targets";
import { View, type Work, type Workbench } from "../view";
import { difference } from "./difference";
import { factsOf } from "./facts";
import { inputChoices, lawFinding, proofRow } from "./law_finding";

const summaries: Record<Verdict, string> = {
  yes: "the meaning is kept",
  no: "the meaning changes",
  unknown: "the meaning may or may not be kept",
};

function definitionRow(name: string, texts: Versions["texts"], badge: string, finding: Child[]): HTMLElement {
  const [before = "", after = ""] = texts.map((all) => (Object.hasOwn(all, name) ? all[name] : ""));
  return element(
    "tr",
    {},
    element("td", {}, verdictBadge(badge)),
    element("th", { scope: "row" }, element("strong", {}, name), difference(before, after)),
    element("td", {}, ...finding),
  );
}

function checkRows(name: string, texts: Versions["texts"], check: Check): HTMLElement[] {
  return [definitionRow(name, texts, check.verdict, lawFinding(check)), ...proofRow(check)];
}

export class TransformView extends View {
  private readonly other = menu({}, () => this.submit());
  private readonly relation = menu(relationChoices(), () => this.submit());
  private readonly inputs = menu({ ...inputChoices, "": "the usual" }, () => this.submit());
  private readonly safe = checkbox(() => this.submit());
  private readonly ruleBoxes = new Map<string, HTMLInputElement>();
  private readonly rules = element("div", { class: "rules", role: "group", "aria-label": "Rules" });
  private readonly card = element("div", { class: "card", role: "status", "aria-label": "Verdict" });
  private readonly definitions = box("");
  private readonly whole = box("whole");
  private readonly bar = toolbar(
    () => this.submit(),
    labelled("New version", this.other),
    labelled("Keep", this.relation),
    labelled("Inputs", this.inputs),
    box("spacer"),
    submitButton("Check again"),
  );

  constructor(workbench: Workbench) {
    super(workbench);
    const sheet = box("sheet", this.card, this.definitions, this.whole);
    fill(this.element, this.bar, this.rules, this.notices, sheet);
  }

  protected refresh(): void {
    const { name, other = "", keeps = "weak", inputs = "" } = this.store.current;
    for (const part of [this.card, this.definitions, this.whole]) fill(part);
    this.workbench.activity.stop("replaced");
    this.clearNotices();
    this.bar.hidden = !isProgram(name);
    const versions = this.store.files.filter(
      (file) => file.name !== name && isProgram(file.name) && isModule(file.name) === isModule(name),
    );
    fill(
      this.other,
      element("option", { value: "" }, "made by rules"),
      ...versions.map((file) => element("option", { value: file.name }, file.name)),
    );
    this.other.value = versions.some((file) => file.name === other) ? other : "";
    this.relation.value = keeps;
    this.inputs.value = inputs;
    this.rules.hidden = !isProgram(name) || this.other.value !== "";
    if (!isProgram(name)) this.advise("Nothing to transform", `${name} is not a program.`);
    else if (this.other.value) this.attempt("Comparing", (work) => this.compare(work));
    else this.attempt("Rewriting", (work) => this.rewrite(work));
  }

  private advise(title: string, advice: string): void {
    fill(this.definitions, box("empty", element("h2", {}, title), hint(advice)));
  }

  private submit(): void {
    const { other, relation, inputs } = this;
    this.store.remember({ other: other.value, keeps: relation.value, inputs: inputs.value });
    if (!this.rules.hidden && this.ruleBoxes.size > 0) {
      // They apply in the order in which they were ticked.
      const ticks = [...this.ruleBoxes].filter(([, each]) => each.checked).map(([rule]) => rule);
      const earlier = (this.store.current.rules ?? []).filter((rule) => ticks.includes(rule));
      this.store.remember({ rules: [...new Set([...earlier, ...ticks])], safe: this.safe.checked });
    }
    this.refresh();
  }

  private get question(): { relation: string; proofs: boolean; options: object } {
    return { relation: this.relation.value, proofs: true, options: { inputs: this.inputs.value } };
  }

  private async listRules(work: Work): Promise<void> {
    const fields = (await work.ask("rules", {})).rules.map(({ name, effect, sound }) => {
      const tick = checkbox(() => this.submit());
      this.ruleBoxes.set(name, tick);
      const title = sound === "always" ? "Always sound" : `Sound when ${sound}`;
      return element("label", { title }, tick, element("strong", {}, name), " ", element("span", {}, effect));
    });
    fill(this.rules, ...fields, ticked("Make only the rewrites that are proved", this.safe));
  }

  private async rewrite(work: Work): Promise<void> {
    const { name: file, rules = [], safe = false } = this.store.current;
    if (this.ruleBoxes.size === 0) await this.listRules(work);
    for (const [rule, tick] of this.ruleBoxes) tick.checked = rules.includes(rule);
    this.safe.checked = safe;
    if (rules.length === 0) {
      this.advise(
        "Choose rules, or a new version",
        "Rules apply wherever they fit, in the order in which you tick them. To compare two files, open both, and choose the new one above.",
      );
      return;
    }
    const answer = await work.ask("transform", { target: { file, name: "" }, rules, safe, ...this.question });
    const keep = (): void => this.store.create(withExtension(file, "-rewritten.app"), answer.program);
    const subject = [`After ${counted(answer.rewrites, "rewrite")} by `, code(rules.join(", "))];
    this.describe(answer.verdict, subject, ...factsOf(answer), ...this.leftAlone(answer));
    this.list(answer, []);
    this.showWhole(answer.original, answer.program, button("Open the result as a file", keep));
  }

  private leftAlone({ left_alone = [] }: Answers["transform"]): Child[] {
    return left_alone.map(({ place, rule, check }) => {
      const why = check.verdict === "no" ? "changes the meaning" : "was not proved to keep the meaning";
      return hint("Left alone: ", code(rule), ` at ${place}, since it ${why}.`);
    });
  }

  private async compare(work: Work): Promise<void> {
    const [before, after] = [this.store.current, this.store.find(this.other.value) ?? this.store.current];
    const [left, right] = [before, after].map(({ name }) => ({ file: name, name: "" }));
    this.showWhole(before.text, after.text);
    const soFar: Pick<Versions, "definitions" | "texts"> = { definitions: {}, texts: [{}, {}] };
    const answer = await work.ask("definitions", { left, right, ...this.question }, (found) =>
      this.list(Object.assign(soFar, found), []),
    );
    const count = counted(Object.keys(answer.definitions).length, "shared definition");
    this.describe(answer.verdict, ["From ", code(before.name), " to ", code(after.name), `, over ${count},`]);
    const only = (badge: string, file: string) => (name: string) =>
      definitionRow(name, answer.texts, badge, [hint(`Only in ${file}.`)]);
    this.list(answer, [
      ...answer.only_left.map(only("removed", before.name)),
      ...answer.only_right.map(only("added", after.name)),
    ]);
  }

  private describe(verdict: Verdict, subject: Child[], ...facts: Child[]): void {
    const sentence = element(
      "p",
      {},
      ...subject,
      ` ${summaries[verdict]} under `,
      element("strong", {}, this.relation.value),
    );
    fill(this.card, box("headline", verdictBadge(verdict), sentence), ...facts);
  }

  private list({ definitions, texts }: Pick<Versions, "definitions" | "texts">, more: HTMLElement[]): void {
    const rows = [
      ...Object.entries(definitions).flatMap(([name, check]) => checkRows(name, texts, check)),
      ...more,
    ];
    fill(
      this.definitions,
      rows.length > 0 && table(["Verdict", "Definition", "Finding"], element("tbody", {}, ...rows)),
    );
  }

  private showWhole(before: string, after: string, action?: HTMLElement): void {
    const title = element(
      "h2",
      {},
      before === after ? "The program is unchanged" : "The whole program, before and after",
    );
    fill(this.whole, box("row", title, box("spacer"), action), difference(before, after));
  }
}
