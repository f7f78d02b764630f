import { expect, test } from "./fixtures";

const counter = "Count(n) = up.Count(n + 1);\nMain = Count(0);";

test("an infinite system grows by a click, and is not exported as if it were whole", async ({ bench }) => {
  await bench.start("--max-states", "500");
  await bench.open("counter.ccs", counter);
  await bench.go("Explore");
  await expect(bench.status("Size")).toHaveText("7 states, 6 transitions · 1 not opened");
  await bench.state(5).focus();
  await bench.page.keyboard.press("ArrowRight");
  await bench.state(6).click();
  await expect(bench.status("Size")).toHaveText("8 states, 7 transitions · 1 not opened");
  await expect(bench.page.getByLabel("Selected state")).toContainText("Count(6)");
  await bench.press("Open 20 more");
  await expect(bench.status("Size")).toContainText("28 states");
  await bench.press("Export .aut");
  await expect(bench.view.getByRole("alert")).toContainText("the limit of 500 states was reached");
  await bench.page.getByLabel("Collapse by").selectOption("weak");
  await expect(bench.view.getByRole("alert")).toContainText("only a whole system can be collapsed");
  await expect(bench.state(0)).toHaveCount(0);
});

test("a system collapses by a relation, and is exported", async ({ bench, page }) => {
  await bench.start();
  await bench.example("alternating_bit.ccs");
  await bench.go("Explore");
  await page.getByLabel("Collapse by").selectOption("weak");
  await expect(bench.status("Size")).toHaveText("3 states, 4 transitions · the whole weak quotient");
  const system = await bench.download("Export .aut");
  expect(system.name).toBe("alternating_bit.aut");
  expect(system.text).toMatch(/^des \(0,4,3\)\n/);
  const { text } = await bench.download("Export SVG");
  const labels = await page.evaluate((picture) => {
    const parsed = new DOMParser().parseFromString(picture, "image/svg+xml");
    return [...parsed.querySelectorAll(".transition text[fill]")].map((label) => label.textContent).sort();
  }, text);
  expect(labels).toEqual(["'deliver(0)", "'deliver(1)", "accept(0)", "accept(1)"]);
});

test("call-by-need is watched from the keyboard alone", async ({ bench, page }) => {
  await bench.start();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Explore" })).toHaveAttribute("aria-selected", "true");
  await bench.idle();
  const panel = page.getByLabel("Selected state");
  for (let stops = 0; (await panel.locator(":focus").count()) === 0; stops += 1) {
    expect(stops).toBeLessThan(25);
    await page.keyboard.press("Tab");
  }
  const seen = new Set<string>();
  while ((await panel.getByRole("button", { name: /'rho/ }).count()) === 0) {
    await page.keyboard.press("Enter");
    await bench.idle();
    for (const cell of await panel.getByRole("listitem").allTextContents()) seen.add(cell);
  }
  expect([...seen]).toEqual(["x○ waiting", "x◐ running", "x● holds 0"]);
  await page.keyboard.press("Alt+1");
  await expect(bench.source).toBeVisible();
});
