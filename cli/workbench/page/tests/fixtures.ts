// Each test has a server of its own, and fails if the page throws or asks for anything from elsewhere.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };
export const binary = process.env.CCS ?? fileURLToPath(new URL("../../../../build/bin/ccs", import.meta.url));

export class Bench {
  address = "";
  private server: ChildProcess | undefined;

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  async start(...words: string[]): Promise<void> {
    const server = spawn(
      binary,
      ["serve", "--port", "0", "--no-open", "--json", "--threads", "1", ...words],
      {
        env: { ...process.env, TMPDIR: this.folder },
        stdio: ["ignore", "pipe", "inherit"],
      },
    );
    this.server = server;
    for await (const line of createInterface(server.stdout)) {
      this.address = (JSON.parse(line) as { address: string }).address;
      break;
    }
    expect(this.address, "ccs serve prints its address").not.toBe("");
    await this.page.goto(this.address);
    await expect(this.page.getByRole("tablist")).toBeVisible();
  }

  async stop(): Promise<void> {
    if (this.server?.exitCode !== null) return;
    this.server.kill();
    await once(this.server, "exit");
  }

  /** Each running job has a folder, which goes when its process has ended. */
  jobs(): string[] {
    return readdirSync(this.folder).filter((name) => name.startsWith("ccs-job-"));
  }

  jobProcesses(): number[] {
    const tasks = `/proc/${this.server?.pid ?? 0}/task`;
    const lists = readdirSync(tasks).map((task) => readFileSync(`${tasks}/${task}/children`, "utf8"));
    return lists.join(" ").split(" ").filter(Boolean).map(Number);
  }

  get view(): Locator {
    return this.page.getByRole("tabpanel");
  }

  get source(): Locator {
    return this.page.getByRole("textbox", { name: "Source" });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  status(name: string): Locator {
    return this.page.getByRole("status", { name });
  }

  state(id: number): Locator {
    return this.button(new RegExp(`^State ${id}\\b`));
  }

  async idle(): Promise<void> {
    await expect(this.view).not.toHaveAttribute("aria-busy", "true");
  }

  async press(name: string | RegExp): Promise<void> {
    await this.button(name).first().click();
    await this.idle();
  }

  async go(view: string): Promise<void> {
    await this.page.getByRole("tab", { name: view }).click();
    await this.idle();
  }

  /** Playwright's `fill` selects behind CodeMirror's back, and now and then the old text stays. */
  async write(text: string): Promise<void> {
    await this.source.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await expect(this.source.locator(".cm-line")).toHaveText(text.split("\n"));
  }

  async example(name: string): Promise<void> {
    await this.page
      .getByRole("list", { name: "Examples" })
      .getByRole("button", { name, exact: true })
      .click();
  }

  async open(name: string, text: string, encoding: BufferEncoding = "utf8"): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open…").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text, encoding) });
    await expect(this.page.getByLabel("File name")).toHaveValue(name);
    if (!name.endsWith(".caal")) await expect(this.source).toContainText(text.split(/\r?\n/)[0] ?? "");
  }

  /** Presses Tab until the focus is there, as someone without a mouse must. */
  async tabTo(control: Locator): Promise<void> {
    for (let stops = 0; (await control.and(this.page.locator(":focus")).count()) === 0; stops += 1) {
      expect(stops, "the control is within reach").toBeLessThan(90);
      await this.page.keyboard.press("Tab");
    }
  }

  /** Fills in the form of the Properties view, field by field. */
  async addProperty(kind: string, fields: Record<string, string>): Promise<void> {
    await this.press("Add");
    const form = this.page.getByRole("form", { name: "Property" });
    await form.getByLabel("Kind").selectOption(kind);
    for (const [label, value] of Object.entries(fields)) {
      const field = form.getByLabel(label, { exact: true });
      await (label === "Relation" ? field.selectOption(value) : field.fill(value));
    }
    await this.press("Save and check");
  }

  get verdicts(): Locator {
    return this.page.getByRole("list", { name: "Properties" }).locator(".verdict");
  }

  async download(button: string): Promise<{ name: string; text: string }> {
    const started = this.page.waitForEvent("download");
    await this.button(button).click();
    const file = await started;
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }
}

export const test = base.extend<{ bench: Bench }>({
  bench: async ({ page }, use, info) => {
    mkdirSync(info.outputDir, { recursive: true });
    const bench = new Bench(page, info.outputDir);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(bench.address) && !/^(data|blob):/.test(request.url()))
        faults.push(request.url());
    });
    // The page can be tried without linking the binary again.
    const { CCS_PAGE: folder } = process.env;
    if (folder) {
      await page
        .context()
        .route(/\.(js|css)$/, (route) =>
          route.fulfill({ path: folder + new URL(route.request().url()).pathname }),
        );
    }
    await use(bench);
    await bench.stop();
    expect(faults).toEqual([]);
    expect(bench.jobs()).toEqual([]);
  },
});
