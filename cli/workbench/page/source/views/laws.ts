import { box, button, element, fill, hint, labelled, menu, table, verdictBadge, type Child } from "../dom";
import { highlighted } from "../editor";
import { isModule, isProgram, languageOf } from "../languages";
import type { Check, Statement, TextFile, Verdict } from "../protocol";
import { submitButton, toolbar } from "../targets";
import { View, type Work, type Workbench } from "../view";
import { confluenceRemark } from "./facts";
import type { Both } from "./graph_pair";
import { inputChoices, lawFinding, proofRow } from "./law_finding";

const tallyWords: Record<Verdict, string> = { yes: "proved", no: "refuted", unknown: "unknown" };

function sidesOf({ sides, left, right }: Check): Both<string> | undefined {
  return sides ?? (typeof left === "string" && typeof right === "string" ? [left, right] : undefined);
}

/** The goal may be the module's first use of the operators of properties. */
function withProperty({ name, text }: TextFile, goal: string): string {
  const margin = /\.l\w+$/.test(name) ? "> " : "";
  const library = /curry$/.test(name) ? "Test.Prop" : "Test.QuickCheck";
  const needsImport = /===|==>|<~>|<=>|-=-/.test(goal) && !/\bimport\s+(?:Test\.\w+|Tip)\s*$/m.test(text);
  const header =
    /^(?:> *)?module\b[^]*?\bwhere\b.*\n/m.exec(text) ?? /^(?:\{-# *LANGUAGE[^]*?#-\}\s*)*/.exec(text);
  const start = (header?.index ?? 0) + (header?.[0].length ?? 0);
  const imports = needsImport ? `${margin}import ${library}\n\n` : "";
  return `${text.slice(0, start)}${imports}${text.slice(start).trimEnd()}\n\n${margin}${goal}\n`;
}

/** A program's main expression must stay last, so there the goal goes before the law that needs it. */
function withGoal({ name, text }: TextFile, goal: string, line = 1): string {
  if (isModule(name)) return withProperty({ name, text }, goal);
  const lines = text.split("\n");
  const startsLaw = /^\s*(?:(?:pure|total)\s+)?law\b/.test(lines[line - 1] ?? "");
  return lines.toSpliced(startsLaw ? line - 1 : 0, 0, goal.replace(/;?$/, ";")).join("\n");
}

export class LawsView extends View {
  private readonly tally = element("p", { role: "status", "aria-label": "Tally" });
  private readonly inputs = menu(inputChoices, () => {
    this.store.remember({ inputs: this.inputs.value });
    this.refresh();
  });
  private readonly inputsField = labelled("Inputs", this.inputs);
  private readonly body = box("sheet");

  constructor(workbench: Workbench) {
    super(workbench);
    const bar = toolbar(
      () => this.refresh(),
      this.tally,
      box("spacer"),
      this.inputsField,
      submitButton("Verify again"),
    );
    fill(this.element, bar, this.notices, this.body);
  }

  protected refresh(): void {
    const { name: file, inputs = "" } = this.store.current;
    this.inputs.value = inputs;
    this.inputsField.hidden = !isProgram(file);
    fill(this.tally);
    fill(this.body);
    this.attempt("Verifying", async (work) => {
      const { checks = [] } = await work.ask("inspect", { target: { file, name: "" } });
      if (checks.length > 0) await this.verify(file, checks, work);
      else this.showExample(file);
    });
  }

  private async verify(file: string, statements: Statement[], work: Work): Promise<void> {
    const rows = element("tbody");
    const places = new Map(
      statements.map((each) => [each.name, { ...each, row: this.row(file, each), shown: "" }]),
    );
    fill(rows, ...[...places.values()].map(({ row }) => row));
    fill(this.body, table(["Verdict", "Law or check", "Finding"], rows));
    const show = ({ checks = {} }: { checks?: Record<string, Check> }): void => {
      for (const [name, check] of Object.entries(checks)) {
        const place = places.get(name);
        // A proof that the user has unfolded stays so while later answers come.
        if (!place || place.shown === JSON.stringify(check.sides ?? check.verdict)) continue;
        if (!place.shown) place.row.after(...proofRow(check));
        place.row.replaceWith((place.row = this.row(file, place, check)));
        place.shown = JSON.stringify(check.sides ?? check.verdict);
      }
      const counts = Object.entries(tallyWords).map(
        ([verdict, word]) =>
          `${Object.values(checks).filter((check) => check.verdict === verdict).length} ${word}`,
      );
      fill(this.tally, element("strong", {}, counts.join(", ")));
    };
    const options = { inputs: isProgram(file) ? this.inputs.value : "" };
    const answer = await work.ask("verify", { target: { file, name: "" }, proofs: true, options }, show);
    show(answer);
    if (answer.assumes_confluence) this.say(`warning: ${confluenceRemark}`);
  }

  private showExample(file: string): void {
    const law = isModule(file)
      ? "prop_double x = x + x == 2 * (x :: Int)"
      : "law double(x : int) : x + x ~ 2 * x;";
    const advice = hint(`A ${isProgram(file) ? "law" : "check"} is stated in the file, like this:`);
    const example = element("pre", {}, isProgram(file) ? law : "assert Impl ~ Spec;");
    fill(this.body, box("empty", element("h2", {}, `${file} states no law`), advice, example));
  }

  private row(file: string, { name, line, parameters, text }: Statement, check?: Check): HTMLElement {
    const title = line
      ? button(name, () => this.workbench.edit(file, line, 1), { class: "link", title: "Show in the editor" })
      : element("strong", {}, name);
    const terms = [parameters, check?.relation && `under ${check.relation}`].filter(Boolean).join(" · ");
    return element(
      "tr",
      {},
      element("td", {}, verdictBadge(check?.verdict ?? "unchecked")),
      element(
        "th",
        { scope: "row" },
        box("row", title, element("span", { class: "quiet" }, terms)),
        text && highlighted(text, languageOf(file)),
      ),
      element(
        "td",
        {},
        ...(check ? lawFinding({ ...check, parameters }, ...this.actions(file, check, line)) : []),
      ),
    );
  }

  private actions(file: string, check: Check, line?: number): Child[] {
    const { verdict, target, stuck_on, formula, relation } = check;
    if (verdict === "unknown" && stuck_on) {
      const state = (): void => this.store.edit({ text: withGoal(this.store.current, stuck_on, line) });
      return [button("State it as a law", state)];
    }
    if (verdict !== "no") return [];
    const explore = (name: string, label: string): HTMLElement =>
      button(label, () => this.workbench.explore({ file, name }, formula ?? undefined));
    const sides = sidesOf(check);
    return [
      target !== undefined && explore(target, "Explore"),
      sides && explore(sides[0], "Explore left"),
      sides && explore(sides[1], "Explore right"),
      sides &&
        button("Compare", () =>
          this.workbench.compare({ file, name: sides[0] }, { file, name: sides[1] }, relation ?? "weak"),
        ),
    ];
  }
}
