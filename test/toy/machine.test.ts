// A machine with 16-bit words and XLEN of 16 shows that no command takes Power's widths for granted.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { json, msb0, parseLines, ROOT, scratch } from "../support.js";

const MACHINE = join(ROOT, "test", "toy", "machine.yaml");
const TOY = ["--no-bundled", "--spec", MACHINE];

/** Adds the numbers from 100 down to 1, and stores the sum just below address 0. */
const SUM = `set x1,100
  loop: plus x2,x2,x1; bump x1,x1,-1; again x1,loop
  put x2,-2(x0)`;
const WORDS = ["1264", "2488", "327f", "63fe", "543e"];

test.each(["reference", "compiled"])("a program runs on the %s engine", async (engine) => {
  expect(await json("run", "-e", SUM, "--engine", engine, ...TOY)).toEqual({
    steps: 302,
    final: { x2: "0x13ba", pc: "0x100a", mem: { "0xfffe": "ba13" } },
  });
});

test("an extension has 16 bits, unless its source has more", async () => {
  const code = "a <- EXTS(0b1)\nb <- EXTS(0x80000000)";
  expect((await json("eval", "-e", code, ...TOY)).locals).toEqual({ a: "0xffff", b: "0x80000000" });
});

test("a trace, and a trap, show words of four digits", async () => {
  const { out, err } = await msb0("run", "-e", "set x1,5; .short 0xf000", "--trace", ...TOY);
  expect(out + err).toMatch(/ 1205 +set x1,5[^]*no instruction is encoded as f000\b/);
});

test("asm and disasm agree, in text and in binary", async () => {
  expect((await json("asm", "-e", SUM, ...TOY)).code).toEqual(WORDS);
  const asm = ["set x1,100", "plus x2,x2,x1", "bump x1,x1,-1", "again x1,.-4", "put x2,-2(x0)"];
  const data = await json("disasm", "-e", `${WORDS.join(" ")} f000`, ...TOY);
  expect(data.asm).toEqual([...asm, ".short 0xf000"]);
  const path = scratch()("sum.bin");
  await msb0("asm", "-e", SUM, "--format", "binary", "-o", path, ...TOY);
  expect(readFileSync(path).toString("hex")).toBe("641288247f32fe633e54");
  expect(await json("disasm", path, "--format", "binary", ...TOY)).toEqual({ code: WORDS, asm });
});

test("code is padded with the machine's own nop", async () => {
  const { code } = await json("asm", "-e", "set x1,1; .balign 8; set x1,1", ...TOY);
  expect(code).toEqual(["1201", "3000", "3000", "3000", "1201"]);
});

test.each([
  [["asm", "-e", ".byte 1; nop"], "a multiple of 2"],
  [["asm", "-e", "nop; nop", "--address", "0xfffe"], "does not fit"],
  [["disasm", "-e", "12641264"], "four hexadecimal digits"],
  [["run", "-e", "nop", "--set", "mem[0x10000]=01"], "16 bits"],
])("%j is refused", async (argv, message) => {
  expect((await msb0(...argv, ...TOY)).err).toContain(message);
});

test("check finds nothing in the machine, and finds a slice past bit 15", async () => {
  expect((await msb0("check", "--strict", "--no-bundled", MACHINE)).status).toBe(0);
  const text = readFileSync(MACHINE, "utf8").replace("total[1:XLEN]", "total[2:XLEN+1]");
  const { status, out, err } = await msb0(
    "check",
    "--no-bundled",
    scratch({ "m.yaml": text })("m.yaml"),
  );
  expect([status, out + err]).toEqual([1, expect.stringContaining("which has bits 0:16")]);
});

test("a page adds an instruction with a table of 16 bits", async () => {
  const page = scratch({
    "p.md": `| 0:3 | 4:6 | 7:9 | 10:15 | name |\n|-|-|-|-|-|\n| 7 | D | A | 000001 | flip |

    flip: D,A

    D <- ¬(A)
`,
  })("p.md");
  expect((await json("asm", "-e", "flip x1,x2", ...TOY, "--spec", page)).code).toEqual(["7281"]);
  expect((await json("run", "-e", ".short 0x7281", ...TOY, "--spec", page)).final.x1).toBe(
    "0xffff",
  );
  expect((await json("check", page, ...TOY)).diagnostics).toEqual([]);
});

test("the examples hold, and a vector with words of 32 bits is refused", async () => {
  expect(await json("verify", ...TOY)).toEqual({ total: 6, passed: 6, failures: [] });
  const path = scratch({ v: '{"name":"v","code":["00003000"],"final":{}}' })("v");
  expect((await msb0("verify", path, ...TOY)).out).toContain("four hexadecimal digits");
});

test("vectors stay within 16 bits, pass, and catch a fault in each instruction", async () => {
  const { out } = await msb0(
    "vectors",
    "set",
    "plus",
    "bump",
    "get",
    "put",
    "again",
    "--count",
    "20",
    ...TOY,
  );
  const vectors = parseLines(out);
  expect(vectors.filter(({ code }) => !/^[\da-f]{4}$/.test(code.join()))).toEqual([]);
  expect(out).not.toMatch(/0x[\da-f]{5}/);
  const faulty = readFileSync(MACHINE, "utf8")
    .replaceAll("EXTS(", "EXTZ(")
    .replace("total[0]", "total[1]");
  const path = scratch({ set: out, "m.yaml": faulty });
  expect(await json("verify", path("set"), ...TOY)).toMatchObject({ total: 120, passed: 120 });
  const wrong = await msb0(
    "verify",
    path("set"),
    "--no-bundled",
    "--spec",
    path("m.yaml"),
    "--json",
  );
  const names = JSON.parse(wrong.out).failures.map(({ name }) => name.replace(/#.*/, ""));
  expect(new Set(names)).toEqual(new Set(["set", "plus", "bump", "get", "put", "again"]));
});

test("diff proves a rewrite for 16 bits, and replays a difference in words of 16 bits", async () => {
  const text = readFileSync(MACHINE, "utf8");
  const path = scratch({
    "same.yaml": text.replace("total[1:XLEN]", "total[1:16]"),
    "other.yaml": text.replace("total[0]", "total[1]"),
  });
  const same = await msb0("diff", MACHINE, path("same.yaml"), "--no-bundled", "--strict");
  expect([same.status, same.out]).toEqual([0, expect.stringContaining("equivalent")]);
  const { status, out } = await msb0("diff", MACHINE, path("other.yaml"), "--no-bundled", "--json");
  const { old } = JSON.parse(out).results.find(
    ({ verdict }) => verdict === "different",
  ).counterexample;
  expect([status, old.code.join()]).toEqual([1, expect.stringMatching(/^[\da-f]{4}$/)]);
});
