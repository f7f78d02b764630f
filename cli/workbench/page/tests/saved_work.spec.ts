import { deflateSync } from "node:zlib";
import { expect, test, type Bench } from "./fixtures";
import { project } from "./samples";

async function restore(bench: Bench, text: string): Promise<void> {
  await bench.page.evaluate((saved) => localStorage.setItem("ccs-workbench", saved), text);
  await bench.page.reload();
}

async function saved(bench: Bench): Promise<{ version: number; files: { name: string }[] }> {
  const text = await bench.page.evaluate(() => localStorage.getItem("ccs-workbench") ?? "");
  return JSON.parse(text) as Awaited<ReturnType<typeof saved>>;
}

/** Written without the page's code, since links that have been handed out must keep working. */
function linkTo(exercise: object): string {
  return `#link=1.${deflateSync(JSON.stringify(exercise)).toString("base64url")}`;
}

test("saved work of version 1 opens whole, and that of an unknown version is kept", async ({
  bench,
  page,
}) => {
  const pair = [
    { file: "m.ccs", name: "P" },
    { file: "p.caal", name: "A" },
  ];
  const model = {
    name: "m.ccs",
    text: "P = a.b.0; Q = 0;",
    original: "",
    target: "P",
    pair,
    relation: "trace",
  };
  const caal = JSON.stringify(project);
  const edited = { name: "q.caal", text: caal.replace("a.A", "c.A"), original: caal };
  const broken = { name: "r.caal", text: caal.slice(0, 50), original: caal };
  const files = [model, { name: "p.caal", text: caal, original: caal }, edited, broken];
  await bench.start();
  await restore(
    bench,
    JSON.stringify({ version: 1, current: "m.ccs", view: "Explore", options: { hide: "a" }, files }),
  );
  await expect(bench.view.locator(".transition text")).toHaveText(["τ", "b"]);
  await expect(bench.button(/^Options/)).toContainText("--hide a");
  expect(await saved(bench)).toMatchObject({ version: 2, files: [model, { text: project.ccs }, {}, broken] });
  await bench.go("Compare");
  await expect(bench.status("Verdict")).toContainText("P and A are not equivalent under trace");
  await bench.go("Edit");
  await expect(page.getByLabel("Your files").locator(".edited")).toHaveText(["m.ccs", "q.caal", "r.caal"]);
  await bench.press("q.caal");
  expect(JSON.parse((await bench.download("Download")).text)).toEqual(JSON.parse(edited.text));
  await bench.go("Properties");
  await expect(bench.verdicts).toHaveCount(2);

  const later = '{"version":3,"current":"","view":"","options":{},"files":[],"treasure":true}';
  await restore(bench, later);
  expect((await bench.download("Download it")).text).toBe(later);
  expect(await page.evaluate(() => Object.values(localStorage) as string[])).toContain(later);
});

test("a link hands out files, options and a question, and overwrites nothing", async ({ bench, page }) => {
  await bench.start("--hide", "c");
  await bench.open("spec.ccs", "Main = a.0;");
  await bench.open("m.ccs", "P = c.a.0; Q = b.0;");
  await bench.go("Compare");
  await page.getByLabel("Right file").selectOption("spec.ccs");
  await bench.idle();
  await bench.press("Compare");
  await bench.press("Game");
  await bench.press("Link");
  const field = page.getByRole("textbox", { name: "Link" });
  await expect(field).toHaveValue(/\/#link=1\.[\w-]+$/);
  const link = await field.inputValue();

  const own = ["m.ccs", "spec.ccs"].map((name) => ({ name, text: "Mine = 0;", original: "" }));
  await restore(
    bench,
    JSON.stringify({ version: 2, current: "m.ccs", view: "Edit", options: {}, files: own }),
  );
  await page.goto(link);
  await expect(bench.status("Game")).toContainText("These two states are bisimilar");
  await expect(page.getByLabel("Right file")).toHaveValue("spec (2).ccs");
  await expect(page.getByText("Your own files are unchanged")).toBeVisible();
  await page.reload();
  expect(await saved(bench)).toMatchObject({ options: {}, files: [...own, { name: "m (2).ccs" }, {}] });
  await expect(bench.button(/^Options/)).toContainText("--hide c");
  await page.getByLabel("File", { exact: true }).selectOption("m.ccs");
  await expect(bench.button("Options")).toBeVisible();
});

test("a link's text stays text, and one that cannot be read changes nothing", async ({ bench, page }) => {
  const markup = "<img src=x><b>";
  const property = { kind: "formula", left: "P", right: "", relation: "", formula: markup, comment: markup };
  const file = { name: `${markup}.ccs`, text: `P = 0; * ${markup}`, properties: [property] };
  await bench.start();
  await page.goto("about:blank");
  await page.goto(bench.address + linkTo({ view: "Properties", files: [file] }));
  await expect(bench.view).toContainText(`P |= ${markup}${markup}`);
  await bench.press("Check all");
  await expect(bench.status("Verdict")).toContainText(markup);
  await expect(page.locator("img:not(.cm-widgetBuffer), b")).toHaveCount(0);

  const before = await saved(bench);
  for (const [fragment, why] of [
    [linkTo({ view: "Edit", files: [file] }).slice(0, -9), "damaged"],
    ["#link=2.AAAA", "later release"],
    [linkTo({ view: "Edit", files: [{ ...file, properties: [7] }] }), "damaged"],
    [
      linkTo({ view: "Edit", files: [{ name: "a", text: " ".repeat(9 << 20) }] }),
      "more than the workbench opens",
    ],
  ] as const) {
    await page.goto(bench.address + fragment);
    await expect(page.getByText(why)).toBeVisible();
  }
  expect(await saved(bench)).toEqual(before);
});
