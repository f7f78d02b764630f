import { expect, test, type Bench } from "./fixtures";

/** The two are equivalent, but no finite search can show it. */
const endless = "Up(n) = a.Up(n + 1);\nLeft = Up(0);\nRight = Up(1);";

async function runAway(bench: Bench, ...flags: string[]): Promise<void> {
  await bench.start(...flags);
  await bench.open("endless.ccs", endless);
  await bench.page.getByRole("tab", { name: "Compare" }).click();
}

async function expectToWork(bench: Bench): Promise<void> {
  await bench.page.getByLabel("Right target").fill("b.0");
  await bench.page.getByLabel("Left target").fill("a.0");
  await bench.press("Compare");
  await expect(bench.status("Verdict")).toContainText("are not equivalent");
}

test("long work shows progress, and cancelling ends its process", async ({ bench, page }) => {
  await runAway(bench);
  await expect(page.getByLabel("Progress")).toContainText(/\d states/);
  await expect.poll(() => bench.jobProcesses()).toHaveLength(1);
  await bench.press("Cancel");
  await expect(bench.view.getByRole("alert")).toContainText("Comparing was cancelled.");
  await expect(bench.view.locator(".verdict")).toHaveCount(0);
  await expect.poll(() => bench.jobProcesses()).toEqual([]);

  await bench.button("Run again").click();
  await expect(page.getByLabel("Progress")).toContainText(/\d states/);
  await page.keyboard.press("Escape");
  await expect.poll(() => bench.jobs()).toEqual([]);
  await expectToWork(bench);
});

test("a model that eats its memory gets no verdict", async ({ bench }) => {
  await runAway(bench, "--max-memory", "40M");
  await expect(bench.view.getByRole("alert")).toContainText("memory ran out");
  await expect(bench.view.locator(".verdict.yes, .verdict.no")).toHaveCount(0);
  await expectToWork(bench);
});

test("the server outlives a job that is killed, and the page outlives the server", async ({
  bench,
  page,
}) => {
  await runAway(bench);
  await expect(page.getByLabel("Progress")).toContainText(/\d states/);
  for (const job of bench.jobProcesses()) process.kill(job, "SIGKILL");
  await expect(bench.view.getByRole("alert")).toContainText("ended without an answer");
  await expectToWork(bench);
  await bench.stop();
  await bench.press("Compare");
  await expect(bench.view.getByRole("alert")).toContainText("the server does not answer");
});
