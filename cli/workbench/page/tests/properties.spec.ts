import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { binary, expect, test, type Bench } from "./fixtures";
import { locks, project, retry } from "./samples";

async function start(bench: Bench, name: string, text: string): Promise<void> {
  await bench.start();
  await bench.open(name, text);
  await bench.go("Properties");
}

test("checks of every kind are added, edited, kept and removed", async ({ bench, page }) => {
  await start(bench, "m.ccs", "P = a.tau.P;\nQ = a.Q + b.0;\neq(P, Q);");
  await bench.addProperty("equivalence", { "First target": "P", "Second target": "a.P", Relation: "strong" });
  await bench.addProperty("preorder", { "First target": "P", "Second target": "Q", Relation: "weak-sim" });
  await bench.addProperty("formula", { "First target": "Q", Formula: "<a><b>tt" });
  await bench.addProperty("deadlock-free", { "First target": "Q" });
  await bench.addProperty("divergence-free", { "First target": "Nobody" });
  await expect(bench.verdicts).toHaveText(["no", "yes", "yes", "no", "error", "unchecked"]);
  await expect(bench.status("Verdict")).toContainText("Nobody");

  await bench.press("Edit property 1");
  await page.getByLabel("Relation").selectOption("weak");
  await bench.press("Save and check");
  await bench.press("Remove property 5");
  await expect(bench.verdicts).toHaveText(["yes", "yes", "yes", "no", "unchecked"]);
  await page.reload();
  await bench.idle();
  await bench.press("Check all");
  await expect(bench.status("Tally")).toHaveText("3 yes, 2 no");

  await bench.press("Stored in line 3");
  await page.keyboard.type(" ");
  await bench.go("Properties");
  await expect(bench.verdicts).toHaveText(Array<string>(5).fill("unchecked"));
});

test("a formula gets help as it is typed", async ({ bench, page }) => {
  await start(bench, "locks.ccs", locks);
  await bench.press("Add");
  await page.getByLabel("Kind").selectOption("formula");
  await page.getByLabel("First target").fill("Main");
  await expect(bench.view.getByLabel("Syntax card")).toContainText("greatest");
  await page.getByRole("textbox", { name: "Formula" }).pressSequentially("<<thi");
  await expect(page.getByRole("option", { name: /^think/ })).toBeVisible();
  await page.keyboard.press("Tab");
  await page.keyboard.type(">>Y");
  await expect(bench.view.locator(".cm-lintRange-error")).toHaveText("Y");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("tt");
  await expect(bench.status("About the formula")).toContainText("Well formed. Weakly bisimilar agents agree");
  await page.keyboard.press("Control+Enter");
  await expect(bench.verdicts).toHaveText(["yes"]);
});

test("a CAAL project opens as a model and properties, and downloads as a project", async ({
  bench,
  page,
}) => {
  await bench.start();
  await bench.open("p.caal", JSON.stringify(project));
  await expect(bench.source.locator(".cm-line")).toHaveText(project.ccs.split("\n"));
  expect(JSON.parse((await bench.download("Download")).text)).toEqual(project);
  await bench.write("A = a.A;\nB = a.B;");
  await bench.go("Properties");
  await expect(bench.view.getByRole("alert")).toContainText("1 check of an unknown kind");
  await expect(bench.view).toContainText("A refines B under weak-simB can do more");
  await bench.addProperty("deadlock-free", { "First target": "A" });
  await bench.addProperty("formula", { "First target": "A", Formula: "X min= <b>tt or <->X" });
  await bench.addProperty("equivalence", { "First target": "A", "Second target": "B", Relation: "failures" });
  const { name, text } = await bench.download("Download for CAAL");
  await expect(bench.view.getByRole("alert")).toContainText("CAAL has no such check as A ~ B under failures");

  writeFileSync(join(bench.folder, name), text);
  const { stdout } = spawnSync(binary, ["verify", name], { cwd: bench.folder, encoding: "utf8" });
  expect(stdout.match(/(?<=^\d\. .*: )(yes|no|unknown)\b/gm)).toEqual(["yes", "yes", "yes", "no", "unknown"]);
  await bench.go("Edit");
  await bench.open("again.caal", text);
  await bench.go("Properties");
  await bench.press("Check all");
  await expect(bench.verdicts).toHaveText(["yes", "yes", "yes", "no", "yes"]);
  await expect(page.getByRole("button", { name: "A deadlock-free" })).toBeVisible();
});

test("a deadlock plays step by step, in its chart and in the text", async ({ bench }) => {
  await start(bench, "locks.ccs", locks);
  await bench.addProperty("deadlock-free", { "First target": "Main" });
  const chart = bench.view.getByLabel("Message sequence chart");
  const moving = bench.view.locator(".cm-line.moving");
  await expect(chart.locator(".lanes span")).toHaveText(["environment", "Left", "A", "B", "Right"]);
  await expect(chart.locator(".message")).toHaveText(["ga", "think", "gb"]);
  await expect(bench.status("Step")).toHaveText("Main, step 1 of 3: ga from Left to A");
  await expect(moving).toHaveText([/^Lock = .*A/, /^Left = .*Left$/]);
  await bench.press("Next step");
  await expect(chart.locator("[aria-current]")).toContainText("think");
  await expect(moving).toHaveText([/^Right = /]);
  await bench.press("Play");
  await expect(bench.status("Step")).toHaveText("Main is stuck: nothing can move.");
  await expect(chart.locator(".stuck")).toHaveText(
    ["'gb", "pa", "pb", "'ga"].map((port) => `waits for ${port}`),
  );
  await expect(bench.view.locator(".cm-line.standing .tag")).toHaveCount(4);
  await expect(bench.button("Play")).toBeVisible();
});

test("a lasso goes round, and its formula is played as a game", async ({ bench, page }) => {
  await start(bench, "retry.ccs", retry);
  await bench.addProperty("formula", { "First target": "Main", Formula: "[req] mu Y. <grant>tt or [-]Y" });
  await bench.view.getByLabel("Message sequence chart").press("End");
  await expect(bench.status("Step")).toContainText(
    "step 3 of 3: no from Server to Client. Steps 2 to 3 repeat",
  );
  await page.keyboard.press("ArrowDown");
  await expect(bench.status("Step")).toContainText("step 2 of 3");

  await bench.press("Game");
  await page.getByRole("combobox", { name: "You are" }).selectOption("defender");
  await expect(bench.status("Game")).toContainText("Choose a part that you say is true.");
  await bench.press("<grant>tt");
  await expect(bench.status("Game")).toContainText("The tool winsThe defender has no move for <grant>tt");
  await bench.press("Undo");
  await bench.press("[-]Y");
  await bench.press("[-]Y");
  await expect(bench.status("Game")).toContainText(/The tool wins.*come round again.* Y .*least/);

  await page.getByRole("combobox", { name: "You are" }).selectOption("attacker");
  await bench.press(/^req →/);
  await bench.press(/^τ →/);
  await bench.press("τ → 1");
  await expect(bench.status("Game")).toContainText("You win");
});

test("a constant is set in the page, for stored assertions and for every view", async ({ bench, page }) => {
  const counter = "const N = 2;\nC(n) = if n < N then up.C(n + 1);\nMain = C(0);";
  await start(bench, "m.ccs", `${counter}\nassert short : Main |= [up.up.up]ff;\nassert Main deadlock-free;`);
  await bench.press("Check all");
  await expect(bench.verdicts).toHaveText(["yes", "no"]);
  const field = page.getByRole("group", { name: "Constants" }).getByRole("textbox", { name: "N" });
  await expect(field).toHaveAttribute("placeholder", "2");
  await field.fill("4");
  await field.press("Enter");
  await expect(bench.verdicts).toHaveText(["unchecked", "unchecked"]);
  await bench.press("Check property 2");
  await expect(bench.verdicts).toHaveText(["no", "no"]);
  await expect(bench.status("Step")).toContainText("step 1 of 4");
  await bench.go("Explore");
  await expect(bench.status("Size")).toContainText("5 states");
  await field.fill("1 +");
  await field.press("Enter");
  await page.reload();
  await expect(bench.view.getByRole("alert")).toContainText("expected");
  await bench.press("Reset");
  await expect(bench.status("Size")).toContainText("3 states");
});

test("a timed project's properties are checked with time, or with time silent", async ({ bench, page }) => {
  const properties = ["timed", "untimed"].map((time) => ({
    className: "Bisimulation",
    options: { type: "weak", time, firstProcess: "Slow", secondProcess: "Quick" },
  }));
  await start(
    bench,
    "t.caal",
    JSON.stringify({ ccs: "Slow = 2.a.0; Quick = a.0;", properties, inputMode: "TCCS" }),
  );
  await expect(page.getByLabel("Timed CCS")).toBeChecked();
  await bench.addProperty("formula", { "First target": "Slow", Formula: "[a]ff and <2><a>tt" });
  await bench.press("Check all");
  await expect(bench.verdicts).toHaveText(["no", "yes", "yes"]);
  await bench.press("Slow ~ Quick under weak");
  await bench.press("Game");
  await expect(bench.view.getByLabel("Left side").getByRole("button")).toHaveText(["1 → 1"]);
  await bench.press("Edit property 1");
  await bench.view.getByLabel("Time is silent").check();
  await bench.press("Save and check");
  expect(JSON.parse((await bench.download("Download for CAAL")).text)).toMatchObject({
    inputMode: "TCCS",
    properties: [{ options: { time: "untimed" } }, {}, {}],
  });
});
