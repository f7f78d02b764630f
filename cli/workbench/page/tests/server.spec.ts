import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { request, type OutgoingHttpHeaders } from "node:http";
import { join } from "node:path";
import { binary, expect, test, type Bench } from "./fixtures";

const json = { "Content-Type": "application/json" };

/** Always to the test's own server. With a length and no body, only the headers are sent. */
function statusOf(bench: Bench, path: string, headers: OutgoingHttpHeaders, body?: string): Promise<number> {
  const method = path === "/api/job" ? "POST" : "GET";
  return new Promise((resolve, reject) => {
    const sent = request(bench.address, { path, method, headers, agent: false }, (response) => {
      response.resume().on("end", () => resolve(response.statusCode ?? 0));
    });
    sent.on("error", reject).end(body);
  });
}

test("it listens on loopback only, and shares its port with nobody", async ({ bench }) => {
  await bench.start();
  const { port } = new URL(bench.address);
  const ending = `:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`;
  const sockets = readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const listening = sockets.filter(([, local, , state]) => state === "0A" && local?.endsWith(ending));
  expect(listening.map(([, local]) => local)).toEqual([`0100007F${ending}`]);
  const second = spawnSync(binary, ["serve", "--no-open", "--port", port], { encoding: "utf8" });
  expect([second.status, second.stderr]).toEqual([
    2,
    expect.stringContaining(`cannot listen on port ${port}`),
  ]);
});

test("it refuses a foreign Host or Origin, and a request that is too large", async ({ bench }) => {
  await bench.start();
  const { port, origin } = new URL(bench.address);
  expect(await statusOf(bench, "/", { Host: `localhost:${port}` })).toBe(200);
  expect(await statusOf(bench, "/api/job", { ...json, Origin: origin }, "{}")).toBe(200);
  expect(await statusOf(bench, "/api/files", { Host: `elsewhere.invalid:${port}` })).toBe(403);
  for (const foreign of ["http://elsewhere.invalid", "null", `${origin}0`])
    expect(await statusOf(bench, "/api/job", { ...json, Origin: foreign }, "")).toBe(403);
  expect(await statusOf(bench, "/api/job", { ...json, "Content-Length": 9 << 20 })).toBe(413);
  expect(await statusOf(bench, "/api/job", { ...json, "Transfer-Encoding": "chunked" })).toBe(411);
  expect(await statusOf(bench, "/api/job", { "Content-Type": "text/plain" }, "")).toBe(415);
});

test("it serves no file beside the one it was given", async ({ bench }) => {
  const [given, other] = [join(bench.folder, "given.ccs"), join(bench.folder, "other.ccs")];
  for (const path of [given, other]) writeFileSync(path, "P = 0;");
  await bench.start(given);
  for (const path of ["/other.ccs", "/../other.ccs", other])
    expect(await statusOf(bench, path, {})).toBe(404);
});

test("a model cannot read in a file that is not open", async ({ bench }) => {
  const secret = join(bench.folder, "secret.cwb");
  writeFileSync(secret, "agent Secret = a.0;");
  await bench.start();
  await bench.open("own.cwb", "agent Own = a.0;");
  await bench.open("m.cwb", `input "own.cwb"; input "${secret}"; input "../secret.cwb"; agent Main = Own;`);
  await expect(bench.status("Problems").getByRole("button")).toHaveText([
    /only the files that are open/,
    /only the files that are open/,
  ]);
});
