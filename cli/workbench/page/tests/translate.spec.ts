import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { binary, expect, test } from "./fixtures";

test("an expression marks its agent, and an agent its expression", async ({ bench, page }) => {
  const text = "Double = λx. x + x,\nDouble(7 □ 8)\n";
  await bench.start();
  await bench.open("p.app", text);
  await bench.go("Translate");
  const [program, model] = [
    page.getByRole("textbox", { name: "Program" }),
    page.getByRole("textbox", { name: "CCS" }),
  ];
  const marked = async (pane: typeof program): Promise<string> =>
    (await pane.locator(".linked").allTextContents()).join("").replace(/\s/g, "");

  await program.getByText("□").click();
  await expect.poll(() => marked(program)).toBe("7□8");
  expect(await marked(model)).toMatch(/^tau@"2:10\?goesleft"\.'rho_x\(7\)\.0\+tau@.*'rho_x\(8\)\.0$/);
  await model.getByText("'omega_x").last().click();
  await expect.poll(() => marked(model)).toBe("'omega_x(rho_2).0");
  expect(await marked(program)).toBe("x");
  await model.getByText("Add", { exact: true }).first().click();
  await expect.poll(() => marked(program)).toBe("x+x");

  writeFileSync(join(bench.folder, "p.app"), text);
  const printed = execFileSync(binary, ["translate", "p.app"], { cwd: bench.folder, encoding: "utf8" });
  expect(await bench.download("Download CCS")).toEqual({ name: "p.ccs", text: printed });
});

test("the scheme is an option, and a model has nothing to translate", async ({ bench, page }) => {
  await bench.start();
  await bench.go("Translate");
  await bench.press("Options");
  await page.getByLabel("--scheme").selectOption("paper");
  await expect(page.getByRole("textbox", { name: "CCS" })).toContainText("by the `paper` scheme");
  await bench.go("Edit");
  await bench.example("register.ccs");
  await bench.go("Translate");
  await expect(bench.view).toContainText("Nothing to translate");
});
