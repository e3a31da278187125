import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { BIN, json, msb0, scratch } from "../support.js";

const page = (code) => `    made: RT,RA\n\n    ${code}\n`;

async function statusWithClosed(stream, ...argv) {
  const child = spawn(process.execPath, [BIN, ...argv]);
  child[stream].destroy();
  return (await once(child, "exit"))[0];
}

test("a closed pipe does not turn a failure into success", async () => {
  const path = scratch({
    "bad.md": page("RT <- (RA)[0:64]"),
    "bad.jsonl": '{"name":"a","asm":["li 3,1"],"final":{"r3":2}}\n',
  });
  expect(await statusWithClosed("stdout", "check", path("bad.md"))).toBe(1);
  expect(await statusWithClosed("stdout", "verify", path("bad.jsonl"))).toBe(1);
  expect(await statusWithClosed("stderr", "asm", "-e", "nonsense 3")).toBe(1);
}, 60_000);

test("a replaced file keeps its links and its permissions", async () => {
  const path = scratch({ real: "old" });
  chmodSync(path("real"), 0o666);
  symlinkSync(path("real"), path("link"));
  await msb0("asm", "-e", "li 3,1", "-o", path("link"));
  expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(path("real"), "utf8")).toBe("38600001\n");
  expect(statSync(path("real")).mode & 0o777).toBe(0o666);
});

test.each([
  ["Windows punctuation", (text) => Buffer.from(`It\x92s \x96 so.\n\n${text}`, "latin1")],
  ["carriage returns alone", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
])("fmt keeps %s", async (_, save) => {
  const path = scratch({ "p.md": save(page("RT<-(RA)")) });
  expect((await msb0("fmt", "--write", path("p.md"))).status).toBe(0);
  expect(readFileSync(path("p.md"))).toEqual(save(page("RT <- (RA)")));
});

test("a state may have a typeset minus sign", async () => {
  const path = scratch({ "s.yaml": "r4: −2\nr5: –3\n" });
  const { final } = await json("run", "-e", "mulld 3,4,5", "--state", path("s.yaml"));
  expect(final.r3).toBe("0x6");
});

test.each([
  [{ r3: 1, R3: 2 }, "r3 is given twice"],
  [{ mem: { "0x20": "0102", "0x21": "03" } }, "give different bytes for 0x21"],
])("the state %j is refused wherever it is given", async (initial, message) => {
  const example = { asm: ["neg 3,4"], initial, final: {} };
  const path = scratch({
    "s.json": JSON.stringify(initial),
    "s.yaml": `format: 1\ninstructions:\n  neg:\n    examples: [${JSON.stringify(example)}]\n`,
  });
  expect(await msb0("run", "-e", "nop", "--state", path("s.json"))).toMatchObject({
    status: 1,
    err: expect.stringMatching(`${message}[^]*s.json:1:`),
  });
  expect((await msb0("check", path("s.yaml"))).out).toContain(message);
  const isa = await loadIsa();
  expect(() => isa.run("nop", { initial })).toThrow(message);
});

test("a run's result, given as a state, is told apart", async () => {
  const path = scratch({ "s.json": JSON.stringify(await json("run", "-e", "li 3,1")) });
  const { status, err } = await msb0("run", "-e", "nop", "--state", path("s.json"));
  expect([status, err]).toEqual([1, expect.stringContaining('pass the object under "final"')]);
});

test("a faulty definition that is then run is reported once", async () => {
  const path = scratch({ "s.yaml": "format: 1\ninstructions:\n  add:\n    titel: Add\n" });
  const { status, err } = await msb0("run", "-e", "add 3,4,5", "--spec", path("s.yaml"));
  expect([status, err.match(/titel is not a key/g).length]).toEqual([1, 1]);
});

test("a definition that its fence's language hides is not passed over in silence", async () => {
  const path = scratch({ "p.md": "```asm\nadd: RT,RA,RB\n\nRT <- (RA) - (RB)\n```\n" });
  const { err } = await msb0("run", "-e", "add 3,4,5", "--spec", path("p.md"));
  expect(err).toContain("tag it pseudocode");
});

test.each(["check", "fmt", "diff"])("%s exits 2 on code that is past a limit", async (command) => {
  const path = scratch({
    "p.md": page(`RT <- ${"(".repeat(70)}RA${")".repeat(70)}`),
    "old.md": page("RT <- (RA)"),
  });
  const paths = command === "diff" ? [path("old.md"), path("p.md")] : [path("p.md")];
  expect((await msb0(command, ...paths)).status).toBe(2);
});
