import { expect, test } from "./fixtures";

test("a refuted law is one click from its counterexample", async ({ bench, page }) => {
  await bench.start();
  await bench.open(
    "laws.app",
    "law double(x : 0..1) : x + x ~ 2 * x;\nlaw split(expr m : 0..1) : let x = m in x + x ~ m + m;",
  );
  await bench.go("Laws");
  await expect(bench.status("Tally")).toHaveText("1 proved, 1 refuted, 0 unknown");
  await expect(page.getByRole("row", { name: /double/ })).toContainText("Holds for all");
  await expect(page.getByRole("row", { name: /split/ })).toContainText("m = 0 ? 1");
  await bench.press("Explore right");
  await expect(bench.view.getByLabel("Target")).toHaveValue("(0 ? 1) + (0 ? 1)");
  await expect(bench.view).toContainText("Counterexample");
  await expect(bench.view.locator(".marked text").last()).toHaveText("'rho(1)");
  await bench.go("Laws");
  await bench.press("Compare");
  await expect(bench.status("Verdict")).toContainText("the right side can answer 1");
});

test("verdicts do not outlive the text that they are about", async ({ bench }) => {
  await bench.start();
  await bench.write("law one() : 1 ~ 1;");
  await bench.go("Laws");
  await expect(bench.status("Tally")).toHaveText("1 proved, 0 refuted, 0 unknown");
  await bench.go("Edit");
  await bench.write("law one() : 1 ~ ;");
  await bench.go("Laws");
  await expect(bench.view.getByRole("alert")).toContainText("1:17");
  await expect(bench.view.locator(".verdict")).toHaveCount(0);
});

test("a model's stored checks lead to the explorer too", async ({ bench, page }) => {
  await bench.start();
  await bench.open("m.ccs", "P = a.b.0 + c.0; Q = a.0; eq(P, Q); checkprop(P, [a][b]F);");
  await bench.go("Laws");
  await page
    .getByRole("row", { name: /checkprop/ })
    .getByRole("button", { name: "Explore" })
    .click();
  await expect(bench.view.locator(".marked text")).toHaveText(["a", "b"]);
  await bench.go("Laws");
  await bench.press("Explore right");
  await expect(bench.status("Size")).toHaveText("2 states, 1 transition · the whole system");
});

test("a CAAL project's properties are checked", async ({ bench }) => {
  const options = { type: "weak", firstProcess: "A", secondProcess: "B" };
  const properties = [{ className: "Bisimulation", options }];
  await bench.start();
  await bench.open("p.caal", JSON.stringify({ ccs: "A = a.0; B = a.tau.0;", properties }));
  await bench.go("Laws");
  await expect(bench.status("Tally")).toHaveText("1 proved, 0 refuted, 0 unknown");
});
