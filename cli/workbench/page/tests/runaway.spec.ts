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
  await expect(bench.status("Verdict")).toContainText("unknown");
  await expect(bench.view.locator(".verdict.yes, .verdict.no")).toHaveCount(0);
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

test("cancelling keeps the results and the verdicts that were found", async ({ bench, page }) => {
  await bench.start();
  await bench.write("up(n) = if n < 0 then 0 else up(n + 1), 7 ? up(0)");
  await bench.source.press("Control+Enter");
  await expect(bench.status("Results")).toContainText("7");
  await page.keyboard.press("Escape");
  await expect(bench.view.getByRole("alert")).toContainText("Running was cancelled.");
  await expect(bench.status("Results")).toHaveText("Results7not every run was explored");

  await bench.open("m.ccs", `${endless}\neq(a.0, b.0);\neq(Left, Right);`);
  await bench.go("Properties");
  await bench.button("Check all").click();
  await expect(bench.verdicts.first()).toHaveText("no");
  await bench.press("Cancel");
  await expect(bench.verdicts).toHaveText(["no", "unknown"]);
});

test("a time limit ends a job without a verdict", async ({ bench, page }) => {
  await bench.start();
  await bench.open("endless.ccs", endless);
  await bench.press("Options");
  await page.getByLabel("--timeout").fill("0.5");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect(bench.button(/^Options/)).toContainText("--timeout 0.5");
  await bench.go("Compare");
  await expect(bench.view.getByRole("alert")).toContainText("the time ran out after 0.5 s");
  await expect(bench.status("Verdict")).toContainText("unknown");
});
