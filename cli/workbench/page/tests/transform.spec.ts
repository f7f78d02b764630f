import { expect, test } from "./fixtures";

test("rules are chosen, and each rewritten definition gets its difference and its verdict", async ({
  bench,
  page,
}) => {
  await bench.start();
  await bench.write("twice(n) = let x = n ? 0 in x + x;\nsame(n) = let y = n in y;\ntwice(1)");
  await bench.go("Transform");
  await page.getByRole("checkbox", { name: /^split/ }).check();
  await expect(bench.status("Verdict")).toContainText("noAfter 2 rewrites by split the meaning changes");
  const twice = page.getByRole("row", { name: /^no twice/ });
  await expect(twice.locator(".after")).toHaveText("twice(n) = (n ? 0) + (n ? 0);");
  await expect(twice.locator("del").first()).toContainText("let");
  await expect(twice).toContainText("Instance");
  await expect(page.getByRole("row", { name: /^yes same/ })).toContainText("any: holds");

  await page.getByLabel("Make only the rewrites that are proved").check();
  await expect(bench.status("Verdict")).toContainText(/^yesAfter 1 rewrite.*Left alone: split at/);
  await bench.press("Open the result as a file");
  await bench.go("Edit");
  await expect(bench.source).toContainText("same(n) = n");
});

test("two versions of a Haskell file compare in the same way", async ({ bench, page }) => {
  await bench.start();
  await bench.example("haskell/After.hs");
  await bench.example("haskell/Before.hs");
  await bench.go("Transform");
  await page.getByLabel("New version").selectOption("After.hs");
  await expect(bench.status("Verdict")).toContainText(
    "noFrom Before.hs to After.hs, over 2 shared definitions",
  );
  await expect(page.getByRole("row", { name: /^yes total/ }).locator(".before")).toContainText("foldr");
  await expect(page.getByRole("row", { name: /^no split/ })).toContainText("undefined");
});
