// MSB0_FUZZ=20 makes twenty times as many cases, from another seed.
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { workInFragment } from "../../web/keep.js";
import { session } from "../play/support.js";
import { msb0, scratch } from "../support.js";
import { COMMANDS, MACROS, mutationsOf, SAMPLES } from "./support.js";

const SCALE = Number(process.env.MSB0_FUZZ ?? 1);
const ABOUT_A_WHOLE_FILE = ["invalid-elf", "unreadable-file", "usage"];
const PROTOTYPE = Object.getOwnPropertyNames(Object.prototype);

const CODE = `def twice(x, int n):
    return x || x, n + 1
wide, n <- twice((RA)[0:7], 2)
t <- {a: [1, 0b10], 3: 'text'}
t.b <- 0xf
do i = 0 to n
    if CR{i}.eq & ¬wide[i] then leave
    else MEM(GPR(3) + i, 1) <- undefined([0]*8)
switch (n % 2)
    case (0, 1): RT <- EXTS(wide) << 3 if t.a[1] <u 3 else -1
    default: TRAP
for k in range(2) { uint8_t c = k * 200; CTR += EXTZ(c) / 3; }
`;

/** An executable that calls exit(7). */
function smallestElf() {
  const bytes = Buffer.alloc(132);
  bytes.write("\x7fELF\x02\x01\x01", "latin1");
  const halves = { 16: 2, 18: 21, 20: 1, 32: 64, 48: 2, 52: 64, 54: 56, 56: 1, 64: 1, 68: 5 };
  const words = {
    24: 0x10078,
    80: 0x10000,
    96: 132,
    104: 132,
    120: 0x38000001,
    124: 0x38600007,
    128: 0x44000002,
  };
  for (const [at, value] of Object.entries(halves)) bytes.writeUInt16LE(value, Number(at));
  for (const [at, value] of Object.entries(words)) bytes.writeUInt32LE(value, Number(at));
  return bytes;
}

/** Every input gives a result or a message, and both happen. Messages about text have a place. */
async function expectToHold(name, inputs, command, numRuns, neighbours = {}) {
  const path = scratch(neighbours)(name);
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, async (contents) => {
    writeFileSync(path, contents);
    const { status, out, err } = await msb0(...command(path), "--json");
    const { diagnostics = [] } = JSON.parse(out);
    outcomes.add(diagnostics.length > 0 || status === 1 ? "refused" : "ran");
    const isClear = ({ code, line }) => line > 0 || ABOUT_A_WHOLE_FILE.includes(code);
    expect(diagnostics.every(isClear), err).toBe(true);
  });
  await fc.assert(property, { seed: SCALE, numRuns: numRuns * SCALE, endOnFailure: true });
  expect(outcomes).toEqual(new Set(["refused", "ran"]));
  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(PROTOTYPE);
}

test.each(Object.keys(SAMPLES))("%s, damaged", async (name) => {
  await expectToHold(name, mutationsOf(SAMPLES[name]), COMMANDS[name], 120);
});

test.each(Object.keys(MACROS))("%s, of a program with macros, damaged", async (name) => {
  const command = (path) => ["run", join(dirname(path), "main.s"), "--max-steps", "50"];
  await expectToHold(name, mutationsOf(MACROS[name]), command, 50, MACROS);
});

test("pseudocode, damaged", async () => {
  const command = (path) => ["eval", path, "--as", "add 3,4,5"];
  await expectToHold("code.txt", mutationsOf(CODE), command, 150);
});

test("a table of modes, damaged", async () => {
  const page = `SVP64 RM \`MODE\`

| 4 | 5 | 6-7 | 19 20 | 21 | 22 23 | description |
| - | - | --- | ----- | -- | ----- | ----------- |
|ALL|SNZ| new | 00    | /  | LRu sz | normal mode |
|ALL|SNZ|/ VSb| 0 1   |VLI | LRu sz | VLSET mode |
`;
  const command = (path) => ["run", "--spec", path, "-e", "sv.bc/new=2/all 12,cr8.v.eq,.+8"];
  await expectToHold("branches.mdwn", mutationsOf(page), command, 60);
});

test("an ELF file, damaged", async () => {
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const damaged = fc
    .tuple(
      fc.array(fc.tuple(fc.integer({ min: 4, max: 131 }), byte), { maxLength: 3 }),
      fc.nat(600),
    )
    .map(([edits, length]) => {
      const bytes = smallestElf();
      for (const [at, value] of edits) bytes[at] = value;
      return bytes.subarray(0, 4 + length);
    });
  const command = (path) => ["run", path, "--max-steps", "20"];
  await expectToHold("program", fc.noBias(damaged), command, 150);
});

test("the work in a playground's link, damaged", async () => {
  const files = [{ name: "page.md", text: "    one: RT\n\n    RT <- 1\n", original: "" }];
  const work = { files, program: "one 3", state: "r4 = 1", revision: "2024" };
  const outcomes = new Set();
  const property = fc.asyncProperty(mutationsOf(JSON.stringify(work)), async (text) => {
    const opened = await workInFragment(`v2:${deflateSync(text).toString("base64url")}`);
    outcomes.add(typeof opened === "string" ? opened : session.update(opened).ending.kind);
  });
  await fc.assert(property, { seed: SCALE, numRuns: 60 * SCALE, endOnFailure: true });
  expect([...outcomes]).toEqual(
    expect.arrayContaining([expect.stringContaining("is damaged"), "ended", "error"]),
  );
});
