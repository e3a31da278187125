import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { BIN, msb0, ROOT, scratch } from "../support.js";

const page = (name, padding = 0) =>
  `    ${name}: RT,RA\n\n    RT<-(RA)\n${"\nText.\n".repeat(padding)}`;
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

/** As on a disk that fills: no file can grow past one block. */
function cramped(options, ...argv) {
  const line = ["-c", 'ulimit -f 1 && exec "$@"', "sh", process.execPath, BIN, ...argv];
  return spawnSync("sh", line, { ...options, encoding: "utf8" });
}

test.each([
  ["asm", ["-e", ".fill 999,4,1", "-o", "out"], { out: "old" }],
  [
    "doc",
    ["--no-bundled", "--spec", "a.yaml", "-o", "out.html"],
    { "a.yaml": "format: 1\nfunctions:\n  f(): return 1\n", "out.html": "old" },
  ],
  ["fmt", ["--write", "."], { "a.md": page("a"), "b.md": page("b", 999) }],
  [
    "check",
    ["a.md", "--baseline", "out", "--update-baseline"],
    { "a.md": page("a").repeat(30), out: '{"format":1,"findings":[]}' },
  ],
  ["vectors", ["li", "--count", "30", "-o", "out"], { out: "old" }],
])("%s changes no file when one does not fit", (command, argv, files) => {
  const cwd = scratch(files)();
  const { status, stderr } = cramped({ cwd }, command, ...argv);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot write .*larger than/)]);
  expect(filesIn(cwd)).toEqual(files);
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s during a write ends the process, and leaves only the old files",
  async (signal) => {
    const cwd = scratch({ a: "old", b: "old" })();
    const script = `
    const { replaceFiles } = await import(process.argv[1]);
    await replaceFiles(["a", "b"], ([a, b]) => {
      a.write("new");
      process.kill(process.pid, "${signal}");
      b.write("new");
    });`;
    const argv = ["--input-type=module", "-e", script, join(ROOT, "dist/node/write.js")];
    expect(await once(spawn(process.execPath, argv, { cwd }), "exit")).toEqual([null, signal]);
    expect(filesIn(cwd)).toEqual({ a: "old", b: "old" });
  },
);

test("a signal takes away the folders that were made for the files, and no other", async () => {
  const cwd = scratch({})();
  mkdirSync(join(cwd, "old"));
  const script = `
    const { replaceFiles } = await import(process.argv[1]);
    await replaceFiles(["old/new/deep/a"], ([a]) => {
      a.write("new");
      process.kill(process.pid, "SIGINT");
    }, "old/new/deep");`;
  const argv = ["--input-type=module", "-e", script, join(ROOT, "dist/node/write.js")];
  expect(await once(spawn(process.execPath, argv, { cwd }), "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(cwd, { recursive: true })).toEqual(["old"]);
});

test("Ctrl-C is heard in the middle of a search for vectors", async () => {
  // Each case takes a good part of a second, and the search would run thousands.
  const slow = "    slow: RT,RA\n\n    do i = 0 to 200000\n        RT <- (RA)\n";
  const cwd = scratch({ "a.md": slow })();
  const argv = [BIN, "vectors", "slow", "--spec", "a.md", "-o", "out"];
  const child = spawn(process.execPath, argv, { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  await expect.poll(() => readdirSync(cwd), { timeout: 60_000 }).toHaveLength(2);
  await setTimeout(500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(filesIn(cwd)).toEqual({ "a.md": slow });
});

test.each([
  ["vectors a --spec a.md -o a.md", "an input"],
  ["vectors a --spec . -o ./a.md", "an input"],
  ["vectors neg --profile core --lcov core", "an input"],
  ["vectors neg -o out --lcov ./out", "another output"],
  ["vectors neg --format memh -o out --lcov out/layout.vh", "another output"],
  ["verify set --lcov set", "an input"],
  ["verify set --results core --lcov core", "an input"],
  ["asm a.s -o a.s", "an input"],
])("%s is refused", (line, what) => {
  const files = { "a.md": page("a"), "a.s": "nop\n", core: "format: 1\n", set: "{}\n" };
  const cwd = scratch(files)();
  const options = { cwd, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...line.split(" ")], options);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`would replace ${what}`)]);
  expect(filesIn(cwd)).toEqual(files);
});

test("diff names the cause when a revision does not fit on the disk", () => {
  const cwd = scratch({ "a.md": page("a", 999) })();
  spawnSync("sh", ["-c", "git init -q && git add a.md"], { cwd });
  const tree = spawnSync("git", ["write-tree"], { cwd, encoding: "utf8" }).stdout.trim();
  const { status, stderr } = cramped({ cwd }, "diff", `${tree}:a.md`, "a.md");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot unpack .*larger than/)]);
});

test("fmt writes a file once, though it is named twice", async () => {
  const path = scratch({ "a.md": page("a") });
  expect((await msb0("fmt", "--write", path("a.md"), `${path()}/./a.md`)).status).toBe(0);
  expect(filesIn(path())).toEqual({ "a.md": page("a").replace("<-", " <- ") });
});
