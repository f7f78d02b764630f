import { expect, test } from "./fixtures";

const coloured: Record<string, Record<string, string>> = {
  "a.ccs": { keyword: "assert", comment: "* a comment", output: "'get" },
  "a.app": { keyword: "pure", comment: "-- a comment", number: "bottom" },
  "a.fgl": { keyword: "IMPORTS", comment: "-- a comment", name: "cons" },
  "A.hs": { keyword: "deriving", string: '"map/id"', name: "Nat" },
  "A.curry": { keyword: "free", name: "False" },
  "a.aut": { keyword: "des", string: '"put(1)"' },
};

test("each language has a card whose lines load, and its own colours", async ({ bench }) => {
  await bench.start();
  await bench.source.press("F1");
  for (const [name, styles] of Object.entries(coloured)) {
    await bench.open(name, ")");
    await expect(bench.status("Problems").getByRole("button")).not.toHaveCount(0);
    const lines = await bench.view.getByLabel("Syntax card").locator("pre").allTextContents();
    await bench.write(lines.join("\n"));
    await expect(bench.status("Problems"), name).toHaveText("No problems");
    for (const [style, text] of Object.entries(styles))
      expect(await bench.source.locator(`.code-${style}`).allTextContents(), name).toContain(text);
  }
});

test("a star multiplies or repeats where it starts no comment", async ({ bench }) => {
  await bench.start();
  await bench.open(
    "m.ccs",
    "const N = case 1 of { 0 -> 1; n -> n * 3 }; * one\nP = in.a[N * 2](x : 0..1) when x * 2 < N . 0 * two\n;\nassert P |= [-*.in]tt; * three",
  );
  await expect(bench.source.locator(".code-comment")).toHaveText(["* one", "* two", "* three"]);
  await bench.open("L.lhs", "Prose\n\n> x = 1 {- a {- b -} c -} + 2");
  await expect(bench.source.locator(".code-comment")).toHaveText(["Prose", "{- a {- b -} c -}"]);
});

test("names and templates complete, and Enter leaves a word alone", async ({ bench, page }) => {
  await bench.start();
  await bench.write("longName = 1;\n");
  await page.keyboard.type("la");
  await expect(page.getByRole("option", { name: /^law/ })).toBeVisible();
  await page.keyboard.press("Tab");
  await page.keyboard.insertText("one");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.type("lon");
  await expect(page.getByRole("option", { name: "longName" })).toBeVisible();
  await page.keyboard.press("Tab");
  await expect(bench.source).toContainText("law one(x : int) : longName ~ right;");
  await bench.write("");
  await page.keyboard.type("fi");
  await expect(page.getByRole("option", { name: /^filter/ })).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(bench.source.locator(".cm-line")).toHaveText(["fi", ""]);
});

test("Haskell and Curry run, translate and explore, with imports from open files", async ({
  bench,
  page,
}) => {
  await bench.start();
  await bench.open("Util.hs", "module Util where\ndouble x = x + x");
  await bench.open("M.hs", "import Util\nanswer = Just (double 21)");
  await bench.press("Run");
  await expect(bench.status("Results")).toContainText("Just 42");
  await bench.go("Translate");
  await expect(page.getByRole("textbox", { name: "CCS" })).toContainText("Main");
  await bench.go("Edit");
  await bench.example("haskell/PullTab.curry");
  await bench.press("Run");
  await expect(bench.status("Results").locator("code")).toHaveCount(2);
  await bench.go("Explore");
  await expect(bench.status("Size")).toContainText("states");
});

test("each formula on the card is well formed", async ({ bench, page }) => {
  await bench.start();
  await bench.open("m.ccs", "Main = a.'b.1.'out(0).Main;");
  await bench.go("Properties");
  await bench.press("Add");
  await page.getByLabel("Kind").selectOption("formula");
  for (const text of await bench.view.getByLabel("Syntax card").locator("pre").allTextContents()) {
    await page.getByRole("textbox", { name: "Formula" }).press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
    await expect(bench.status("About the formula"), text).toContainText("Well formed");
  }
});
