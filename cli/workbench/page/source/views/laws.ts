import { box, button, code, element, fact, fill, hint, prose, verdictBadge, type Child } from "../dom";
import { isProgram } from "../languages";
import type { Check, Side, Verdict } from "../protocol";
import { submitButton, toolbar } from "../targets";
import { View, type Workbench } from "../view";
import { both, sideNames, type Both } from "./graph_pair";
import { describeOutcomes } from "./outcomes";

const tallyWords: Record<Verdict, string> = { yes: "proved", no: "refuted", unknown: "unknown" };

function sidesOf({ sides, left, right }: Check): Both<string> | undefined {
  return sides ?? (typeof left === "string" && typeof right === "string" ? [left, right] : undefined);
}

export class LawsView extends View {
  private readonly tally = element("p", { role: "status", "aria-label": "Tally" });
  private readonly body = box("sheet");

  constructor(workbench: Workbench) {
    super(workbench);
    const bar = toolbar(() => this.refresh(), this.tally, box("spacer"), submitButton("Verify again"));
    fill(this.element, bar, this.notices, this.body);
  }

  protected refresh(): void {
    const file = this.store.current.name;
    fill(this.tally);
    fill(this.body);
    this.attempt("Verifying", async (work) => {
      const answer = await work.ask("verify", { target: { file, name: "" } }).catch((error: unknown) => {
        if (!work.signal.aborted) this.showExample(file, "");
        throw error;
      });
      const checks = Object.entries(answer.checks);
      if (checks.length === 0) {
        this.showExample(file, `${file} states no law`);
        return;
      }
      const counts = Object.entries(tallyWords).map(
        ([verdict, word]) => `${checks.filter(([, check]) => check.verdict === verdict).length} ${word}`,
      );
      fill(this.tally, element("strong", {}, counts.join(", ")));
      if (answer.assumes_confluence)
        this.say("warning: This takes the model's `confluent` declaration on trust.");
      const titles = ["Verdict", "Law or check", "Finding"].map((title) =>
        element("th", { scope: "col" }, title),
      );
      const rows = checks.map(([name, check]) => this.row(file, name, check));
      fill(
        this.body,
        element(
          "table",
          {},
          element("thead", {}, element("tr", {}, ...titles)),
          element("tbody", {}, ...rows),
        ),
      );
    });
  }

  private showExample(file: string, title: string): void {
    const example = isProgram(file) ? "law double(x : 0..2) : x + x ~ 2 * x;" : "eq(Impl, Spec);";
    const advice = hint(`A ${isProgram(file) ? "law" : "check"} is stated in the file, like this:`);
    fill(this.body, box("empty", title && element("h2", {}, title), advice, element("pre", {}, example)));
  }

  private row(file: string, name: string, check: Check): HTMLElement {
    const { line, parameters, relation, text } = check;
    const title = line
      ? button(name, () => this.workbench.edit(file, line, 1), { class: "link", title: "Show in the editor" })
      : element("strong", {}, name);
    const terms = [parameters, relation && `under ${relation}`].filter(Boolean).join(" · ");
    return element(
      "tr",
      {},
      element("td", {}, verdictBadge(check.verdict)),
      element(
        "th",
        { scope: "row" },
        box("row", title, element("span", { class: "quiet" }, terms)),
        text && element("pre", {}, text),
      ),
      element("td", {}, ...this.finding(file, check)),
    );
  }

  private finding(file: string, check: Check): Child[] {
    const { verdict, covers, reason, instance = {}, finest, target, relation = "weak" } = check;
    if (verdict !== "no") {
      const held = covers && `Holds for ${covers}${reason ? `; ${reason}` : ""}.`;
      return [hint(...prose(held ?? reason ?? ""))];
    }
    const formula = check.formula ?? undefined;
    const explore = (name: string, label: string): HTMLElement =>
      button(label, () => this.workbench.explore({ file, name }, formula));
    const sides = sidesOf(check);
    const outcomes = (side: Side): Child => {
      const found = side === 0 ? check.left : check.right;
      return typeof found === "object" && fact(sideNames[side], describeOutcomes(found, 8));
    };
    const values = Object.entries(instance).map(([parameter, value]) => code(`${parameter} = ${value}`));
    return [
      values.length > 0 && fact("Instance", element("span", { class: "outcomes" }, ...values)),
      ...both(outcomes),
      reason && fact("Reason", ...prose(reason)),
      finest && fact("Still holds", `under ${finest}, for this instance`),
      box(
        "row actions",
        target !== undefined && explore(target, "Explore"),
        sides && explore(sides[0], "Explore left"),
        sides && explore(sides[1], "Explore right"),
        sides &&
          button("Compare", () =>
            this.workbench.compare({ file, name: sides[0] }, { file, name: sides[1] }, relation),
          ),
      ),
    ];
  }
}
