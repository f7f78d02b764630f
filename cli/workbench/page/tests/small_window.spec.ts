import type { Page } from "@playwright/test";
import { expect, test } from "./fixtures";
import { locks } from "./samples";

test.use({ viewport: { width: 800, height: 600 }, colorScheme: "dark" });

/** Only a graph, a chart and the lines of an editor may be wider than their room. */
async function expectToFit(page: Page): Promise<void> {
  const outside = await page.evaluate(() =>
    [...document.querySelectorAll("body *:not(svg *, .chart *, .cm-editor *, button *, option)")]
      .filter((each) => each.getBoundingClientRect().right > innerWidth + 1)
      .map((each) => `${each.tagName}.${each.getAttribute("class") ?? ""}`),
  );
  expect(outside).toEqual([]);
}

test("every view fits a window 800 pixels wide", async ({ bench, page }) => {
  await bench.start("--max-states", "1000000", "--ints", "0..3", "--tau", "i");
  await bench.example("laws/choice.app");
  await bench.press("Syntax");
  await expectToFit(page);
  await bench.go("Laws");
  await expectToFit(page);
  await page.getByLabel("File", { exact: true }).selectOption("call_by_need.app");
  for (const view of ["Translate", "Explore", "Transform", "Compare"]) {
    await bench.go(view);
    await expectToFit(page);
  }
  for (const control of ["Run", "Game", /^Options/, "Link"]) {
    await bench.press(control);
    await expectToFit(page);
  }
});

test("an exercise is done from the keyboard alone", async ({ bench, page }) => {
  const { keyboard } = page;
  await bench.start();
  await bench.open("locks.ccs", locks);
  await keyboard.press("Alt+6");
  await bench.idle();
  await bench.tabTo(bench.button("Add"));
  await keyboard.press("Enter");
  await keyboard.type("F");
  await keyboard.press("Tab");
  await keyboard.type("Main");
  await bench.tabTo(page.getByRole("textbox", { name: "Formula" }));
  await keyboard.insertText("nu X. <->tt and [-]X");
  await expectToFit(page);
  await keyboard.press("Control+Enter");
  await expect(bench.verdicts).toHaveText(["no"]);
  await bench.tabTo(bench.view.getByLabel("Message sequence chart"));
  await keyboard.press("ArrowDown");
  await expect(bench.status("Step")).toContainText("step 2 of 3");
  await expectToFit(page);

  await bench.tabTo(bench.button("Game"));
  await keyboard.press("Enter");
  await bench.idle();
  await bench.tabTo(bench.button("<->tt"));
  await keyboard.press("Enter");
  await expect(bench.status("Game")).toContainText("The tool wins");
  await expect(bench.status("Game")).toBeFocused();
  await expectToFit(page);
});
