import type { Locator } from "@playwright/test";
import { expect, test, type Bench } from "./fixtures";

const machines =
  "Late = coin.(tea.0 + coffee.0);\nEarly = coin.tea.0 + coin.coffee.0;\nSlow = coin.tau.(tea.0 + coffee.0);";

async function compare(bench: Bench, left: string, right: string): Promise<void> {
  await bench.start();
  await bench.open("machines.ccs", machines);
  await bench.go("Compare");
  await bench.page.getByLabel("Left target").fill(left);
  await bench.page.getByLabel("Right target").fill(right);
  await bench.press("Compare");
}

test("the spectrum, and the reason on both graphs", async ({ bench, page }) => {
  await compare(bench, "coin.tea.0", "coin.tau.coffee.0");
  await bench.press("weak-trace no");
  await expect(bench.status("Verdict")).toContainText("are not equivalent under weak-trace");
  const marked = async (side: string): Promise<string> =>
    (await page.getByLabel(`${side} graph`).locator(".marked text").allTextContents()).join(" ");
  expect([await marked("Left"), await marked("Right")].join(" | ")).toMatch(
    /^(coin tea \| coin τ|coin \| coin τ coffee)$/,
  );
  await expect(bench.view).toContainText("It follows coin and then cannot do");

  await page.getByLabel("Left target").fill("Late");
  await page.getByLabel("Right target").fill("Early");
  await bench.press("Compare");
  await expect(bench.status("Verdict")).toContainText("yesLate and Early are equivalent under weak-trace");
  await expect(page.getByLabel("Spectrum").locator(".verdict")).toHaveCount(15);
  await expect(page.getByLabel("Spectrum").getByRole("button", { name: "yes" })).toHaveText([
    "trace yes",
    "weak-trace yes",
  ]);
  await expect(page.locator(".transition.marked")).toHaveCount(0);
});

test("the side that the formula opens with leads, and a divergence is drawn", async ({ bench, page }) => {
  await bench.start();
  await bench.example("peterson.ccs");
  await bench.go("Compare");
  await expect(page.getByLabel("Left graph").locator(".marked text")).toHaveText(["τ", "τ", "τ"]);
  await expect(page.getByLabel("Right graph").locator(".marked text")).toHaveText([/^'enter/]);
  await bench.press("failures-div no");
  await expect(page.getByLabel("Left graph").locator(".marked text").first()).toHaveText("τ");
  await expect(page.getByLabel("Right graph").locator(".state.end")).toHaveCount(1);
});

test("a program is compared with a model in another file", async ({ bench, page }) => {
  await bench.start();
  await bench.open("spec.ccs", "Even = tau.'rho(0).0 + tau.'rho(2).0;");
  await page.getByLabel("File", { exact: true }).selectOption("call_by_need.app");
  await bench.go("Compare");
  await expect(bench.status("Verdict")).toContainText("the right side can answer 1");
  await page.getByLabel("Right file").selectOption("spec.ccs");
  await bench.idle();
  await bench.press("Compare");
  await expect(bench.status("Verdict")).toContainText("yesshared and spec.ccs are equivalent");
});

test("the game on systems that differ: the attacker wins, whoever it is", async ({ bench, page }) => {
  await compare(bench, "Late", "Early");
  await bench.press("Game");
  await expect(bench.status("Game")).toContainText("the attacker can win in 2 rounds");
  await page.getByLabel("Right side").getByRole("button", { name: "coin → 1" }).click();
  await bench.idle();
  await page.getByLabel("Left side").getByRole("button", { name: "coffee" }).press("Enter");
  await expect(bench.status("Game")).toContainText("You win");
  await bench.press("Undo");
  await page.getByLabel("Left side").getByRole("button", { name: "tea" }).click();
  await expect(bench.status("Game")).toContainText("The tool wins");

  await bench.view.getByLabel("You are").selectOption("defender");
  await expect(bench.status("Game")).toContainText("The tool plays coin");
  await bench.press(/^coin ⇒/);
  await expect(bench.status("Game")).toContainText("you have no reply");
});

test("the game on weakly bisimilar systems: the defender wins, but not the strong game", async ({
  bench,
}) => {
  await compare(bench, "Late", "Slow");
  await bench.press("Game");
  await bench.view.getByLabel("You are").selectOption("defender");
  await expect(bench.status("Game")).toContainText("the defender can always reply");
  await bench.idle();
  while ((await bench.button(/ ⇒ \d+$/).count()) > 0) await bench.press(/ ⇒ \d+$/);
  await expect(bench.status("Game")).toContainText("You win");
  await bench.view.getByLabel("Rules").selectOption("strong");
  await expect(bench.status("Game")).toContainText("not bisimilar");
});

test("in the weak game the attacker takes one step, and the defender a weak one", async ({ bench, page }) => {
  await compare(bench, "a.tau.b.0", "tau.a.c.0");
  await bench.press("Game");
  const moves = (side: string): Locator => page.getByLabel(`${side} side`).getByRole("button");
  await expect(moves("Left")).toHaveText(["a → 1"]);
  await expect(moves("Right")).toHaveText(["τ → 1"]);
  await expect(bench.status("Game")).toContainText("the attacker can win in 2 rounds");
  await bench.view.getByLabel("You are").selectOption("defender");
  await expect(bench.status("Game")).toContainText("The tool plays a → 1 on the left");
  await expect(moves("Right")).toHaveText(["a ⇒ 2"]);
});

test("in the simulation game the attacker stays on the left", async ({ bench, page }) => {
  await compare(bench, "Early", "Late");
  await bench.press("sim no");
  await bench.press("Game");
  await expect(bench.status("Game")).toContainText("The right state simulates the left");
  await expect(page.getByLabel("Right side").getByRole("button")).toHaveCount(0);
  await bench.press("Swap sides");
  await expect(bench.status("Game")).toContainText("does not simulate the left: the attacker can win in 2");
  await bench.press("coin → 1");
  await bench.press(/^coffee/);
  await expect(bench.status("Game")).toContainText("You win");
});

test("a difference plays as a run of the side that leads", async ({ bench }) => {
  await compare(bench, "coin.tea.0", "Slow");
  await bench.press("weak-trace no");
  await bench.press("Run");
  await expect(bench.status("Step")).toHaveText(/^Slow, step 1 of 3: coin/);
  await expect(bench.view.locator(".cm-line.moving")).toContainText("Slow = ");
});
