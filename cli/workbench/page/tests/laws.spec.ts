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

test("a law shows for which inputs it holds, and its proof unfolds", async ({ bench, page }) => {
  await bench.start();
  await bench.example("haskell/Rules.hs");
  await bench.go("Laws");
  const refuted = page.getByRole("row", { name: /reverse\/reverse/ });
  await expect(refuted.locator("td .outcomes .verdict")).toHaveText([
    "any: fails",
    "pure: fails",
    "total: holds",
  ]);
  await expect(refuted).toContainText(/Instancexs = .*undefined.*Leftundefined/);
  await expect(page.getByRole("row", { name: /map\/map/ })).toContainText("any: not askedpure: holds");
  const proof = page.locator(".proof").first();
  await expect(proof.getByRole("listitem")).toHaveCount(0);
  await proof.getByText(/^Proof: \d+ steps/).press("Enter");
  for (const step of ["lemma", "take each case of"])
    await proof.locator("li summary").filter({ hasText: step }).first().press("Enter");
  await expect(proof.locator("li li li")).toHaveText([/undefined/, /\[\]/, /case +3 of 3/]);
  await bench.press("Compare");
  await expect(bench.status("Verdict")).toContainText("are not equivalent");

  await bench.go("Laws");
  await bench.view.getByRole("combobox", { name: "Inputs" }).selectOption("total");
  await expect(bench.status("Tally")).toHaveText("3 proved, 0 refuted, 0 unknown");
});

test("a parameter's own mark narrows what a law is said to hold for", async ({ bench, page }) => {
  await bench.start();
  await bench.write("law zero(x : total int) : x - x ~ 0;");
  await bench.go("Laws");
  await expect(page.getByRole("row", { name: /zero/ })).toContainText(
    "any: not askedpure: not askedtotal: holds",
  );
});

const stuck = {
  "c.app": `half(n) = if n < 2 then n else if n % 2 == 0 then half(n / 2) else half(3 * n + 1);
total law ends(n : int) : half(n) ~ 1 when n > 0;
half(6)`,
  "C.hs": `module C where
half :: Int -> Int
half n = if n < 2 then n else if even n then half (div n 2) else half (3 * n + 1)
prop_ends n = n < 1 || half n == 1`,
};

for (const [name, text] of Object.entries(stuck)) {
  test(`a stuck goal of ${name} becomes a law with one click`, async ({ bench, page }) => {
    await bench.start("--timeout", "3");
    await bench.open(name, text);
    await bench.go("Laws");
    await expect(page.getByRole("row", { name: /ends/ })).toContainText(/Stuck on.*ends_lemma/);
    await bench.button("State it as a law").click();
    await expect(bench.button(/ends_lemma$/)).toBeVisible();
    await bench.go("Edit");
    await expect(bench.source).toContainText("ends_lemma");
    await expect(bench.status("Problems")).toHaveText("No problems");
    if (name === "C.hs")
      await expect(bench.source.locator(".cm-line").nth(1)).toHaveText("import Test.QuickCheck");
  });
}
