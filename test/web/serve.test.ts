import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { msb0, scratch } from "../support.js";
import { installed, siteIn } from "./support.js";

let copy;
beforeAll(() => void (copy = installed()), 120_000);
afterAll(() => copy.remove());

async function statusOf(url, options) {
  const [response] = await once(request(url, options).end(), "response");
  response.resume();
  return response.statusCode;
}

test("the server gives its own files to this machine, and nothing else", async () => {
  const url = await copy.play();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await statusOf(url, { path: "/playground.js" })).toBe(200);
  expect(await statusOf(url, { path: "/../../package.json" })).toBe(404);
  expect(await statusOf(url, { method: "PUT" })).toBe(405);
  expect(await statusOf(url, { headers: { host: "other.example" } })).toBe(403);
  const second = copy.run(["play", "--port", new URL(url).port]);
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining("it is in use")]);
});

test("the server compares with the solver, for its own page alone", async () => {
  const url = await copy.play();
  const { home, page } = siteIn(await (await fetch(url)).text());
  const text = page.text.replace("(RB)) + 1", "(RB)) + 2 - 1");
  const work = JSON.stringify({
    files: [{ ...page, text, original: page.text }],
    program: "",
    state: "",
  });
  const post = (body, origin = new URL(url).origin, signal = null) =>
    fetch(`${url}${home}/compare`, { method: "POST", body, headers: { origin }, signal });
  expect((await post(work, "http://other.example")).status).toBe(403);
  expect((await post("{}")).ok).toBe(false);
  await expect(post(work, undefined, AbortSignal.timeout(200))).rejects.toThrow("timeout");
  expect((await (await post(work)).json()).results).toContainEqual(
    expect.objectContaining({ name: "avgu", label: "equivalent (solver)" }),
  );
});

test("each visit reads the page again", async () => {
  const path = scratch({ "page.md": "# One\n" });
  const url = await copy.play(["page.md"], path());
  writeFileSync(path("page.md"), "# Two\n");
  expect(siteIn(await (await fetch(url)).text()).page).toEqual({
    name: "page.md",
    text: "# Two\n",
  });
});

test("a static site holds the page as text, under its path from the current folder", () => {
  const text = "</script><!-- $& $' <b>¬\n";
  const path = scratch({ "page.md": text, "more/forms.yaml": "format: 1\n" });
  const { status } = copy.run(["play", path("page.md"), "--spec", "more", "-o", "a/site"], path());
  const site = siteIn(readFileSync(path("a/site/index.html"), "utf8"));
  expect(status).toBe(0);
  expect(readdirSync(path("a/site"))).toEqual([
    "index.html",
    "licences.txt",
    "playground.css",
    "playground.js",
  ]);
  expect(site.page).toEqual({ name: "page.md", text });
  expect(site.layers[1]).toEqual([{ name: "more/forms.yaml", text: "format: 1\n" }]);
});

test("a site replaces an earlier one, but no other front page", () => {
  const path = scratch({ "other/index.html": "mine" });
  const statuses = ["site", "site", "other"].map(
    (name) => copy.run(["play", "-o", path(name)]).status,
  );
  expect(statuses).toEqual([0, 0, 2]);
  expect(readFileSync(path("other/index.html"), "utf8")).toBe("mine");
});

test("run does not load the server", () => {
  const path = scratch({
    "spy.cjs": 'process.on("exit", () => console.error(process.moduleLoadList.join("\\n")));',
  });
  const { stderr } = copy.run(["run", "-e", "nop"], path(), ["--require", path("spy.cjs")]);
  expect(stderr).toMatch(/^NativeModule fs$/m);
  expect(stderr).not.toMatch(/^NativeModule http$/m);
});

test.each([
  [["missing.md"], "no such file"],
  [["examples"], "--spec lays a folder"],
  [["package.json"], "not a page"],
  [["-"], "standard input"],
  [["--port", "70000"], "up to 65535"],
  [["--port", "1", "-o", "site"], "cannot be used with"],
])("play %j is refused", async (args, message) => {
  expect(await msb0("play", ...args)).toMatchObject({
    status: 2,
    err: expect.stringContaining(message),
  });
});
