import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./fixtures";

test("an example opens highlighted, and runs", async ({ bench, page }) => {
  await bench.start();
  await bench.example("streams.app");
  const colour = (text: string): Promise<string> =>
    bench.source
      .getByText(text, { exact: true })
      .first()
      .evaluate((token) => getComputedStyle(token).color);
  expect(new Set([await colour("if"), await colour("Sieve"), await colour("42")]).size).toBe(3);
  await bench.source.press("Control+Enter");
  await expect(bench.status("Results")).toContainText("[2, 3, 5, 7, 11, 13, 17, 19]");
  await page.keyboard.type(" ");
  await expect(bench.status("Results")).toHaveCount(1);
  await expect(bench.status("Results")).toBeEmpty();
});

test("an error is marked as it is typed, and other views lead back to it", async ({ bench, page }) => {
  await bench.start();
  await bench.write('f = λx. ("𝄞", x),\ng = λy. ("𝄞", oops),\nf(1)');
  await expect(page.locator(".cm-lintRange-error")).toHaveText("oops");
  await expect(bench.status("Problems")).toContainText("2:15");
  await expect(bench.status("Problems")).toContainText("unbound name oops");
  await bench.go("Explore");
  await expect(bench.view.getByRole("alert")).toContainText("call_by_need.app:2:15");
  await bench.press("Show in the editor");
  for (let letter = 0; letter < 4; letter += 1) await page.keyboard.press("Delete");
  await page.keyboard.type("y");
  await expect(bench.status("Problems")).toHaveText("No problems");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("work survives a reload, a second tab, and opening its example again", async ({
  bench,
  page,
  context,
}) => {
  await bench.start();
  const other = await context.newPage();
  await other.goto(bench.address);
  await bench.write("mine = 1");
  await expect(other.getByRole("textbox", { name: "Source" })).toHaveText("mine = 1");
  await other.getByRole("button", { name: "New model" }).click();
  await expect(bench.button("untitled.ccs")).toBeVisible();
  await page.reload();
  await page.getByLabel("File", { exact: true }).selectOption("call_by_need.app");
  await expect(bench.source).toHaveText("mine = 1");
  await bench.example("call_by_need.app");
  await expect(page.getByLabel("File name")).toHaveValue("call_by_need (2).app");
  await page.getByLabel("File", { exact: true }).selectOption("call_by_need.app");
  page.once("dialog", (dialog) => void dialog.dismiss());
  await bench.press("Close call_by_need.app");
  await expect(bench.source).toHaveText("mine = 1");
});

test("a browser that cannot save says so", async ({ bench, page }) => {
  await bench.start();
  await expect(page.getByText("not saving your work")).toBeHidden();
  await page.evaluate(() => {
    Storage.prototype.setItem = (): void => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await bench.write("1");
  await expect(page.getByText("not saving your work")).toBeVisible();
});

test("files are given, opened, renamed and downloaded", async ({ bench, page }) => {
  const given = join(bench.folder, "given.ccs");
  writeFileSync(given, "P = a.P;");
  await bench.start(given);
  await expect(bench.source).toHaveText("P = a.P;");
  await bench.write("P = b.P;");
  await page.reload();
  await expect(bench.source).toHaveText("P = b.P;");
  writeFileSync(given, "P = c.P;");
  await page.reload();
  await expect(bench.source).toHaveText("P = c.P;");
  await bench.press("given.ccs");
  await expect(bench.source).toHaveText("P = b.P;");

  await bench.open("own.app", "1 + 2\n-- λ\n");
  await page.getByLabel("File name").fill("sum.app");
  await page.keyboard.press("Enter");
  expect(await bench.download("Download")).toEqual({ name: "sum.app", text: "1 + 2\n-- λ\n" });
  await bench.open("wide.app", "λx. x", "utf16le");
  await bench.open("old.ccs", "P = 0; * café", "latin1");
});

test("a user's text stays text", async ({ bench, page }) => {
  const markup = "<img src=x><b>";
  await bench.start();
  await bench.open("<i>.aut", `des (0,1,2)\n(0,"${markup}",1)\n`);
  await bench.go("Explore");
  await expect(bench.view.locator(".transition text")).toHaveText(markup);
  expect((await bench.download("Export SVG")).text).toContain("&lt;img src=x&gt;");
  await bench.go("Edit");
  await bench.open("bad.ccs", `P = ${markup};`);
  await bench.go("Compare");
  await expect(bench.view.getByRole("alert")).toContainText(markup);
  await expect(page.locator("img:not(.cm-widgetBuffer), b, i")).toHaveCount(0);
});

test("other notations open too, and each of several errors is marked", async ({ bench, page }) => {
  await bench.start();
  await bench.open("sum.fgl", "FUNCTION main RESULT head cons(1 + 2, nil)");
  await bench.source.press("Control+Enter");
  await expect(bench.status("Results")).toContainText("3");
  await bench.open("pseuco.ccs", "A := a!.Nobody\nB := b?.Nothing\nA | B");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["Nobody", "Nothing"]);
  await bench.write("A := a!.0\nA | A");
  await bench.go("Explore");
  await expect(bench.status("Size")).toContainText("3 states, 2 transitions");
});
