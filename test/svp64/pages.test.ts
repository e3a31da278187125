import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { mendedPages, MENDS } from "../drafts/mends.js";
import { json, lacks, msb0, ROOT, scratch, set, shared, sharedVectors } from "../support.js";

const run = async (asm, settings, ...options) =>
  (await json("run", "-e", asm, ...set(settings), ...options)).final;
const pc = "0x10008";

describe.skipIf(lacks("shared"))("the draft pages' blocks in the loop", () => {
  const drafts = ["--spec", shared("corpus/drafts")];

  test.each([
    [
      "the Horizontal-First branch",
      "sv.bc/all 12,cr8.v.eq,64",
      "vl=1 cr8=2",
      { pc: "0x10040" },
      { pc },
    ],
    [
      "the Vertical-First branch",
      "sv.bc 12,cr8.v.eq,64",
      "vl=1 vfirst=1 cr8=2",
      { pc: "0x10040" },
      { pc },
    ],
    [
      "the pred-result loop",
      "sv.add./pr=gt r4.v,r8.v,r12.v",
      "vl=1 r8=1",
      { r4: "0x1", cr8: "0x4", pc },
      { cr8: "0x4", pc },
    ],
    [
      "the bit packing loop",
      "sv.crrweird/sw=32 r4.v,cr8.v,1,2,2",
      "vl=1 r4=-1",
      { r4: "0x0", pc },
      { r4: "0x2", pc },
    ],
    [
      "the nibble packing loop",
      "sv.mfcrrweird/ew=16 r4.v,cr8.v,15,15",
      "vl=2 cr8=1 cr9=2",
      { r4: "0x20001", pc },
      { r4: "0x1", r5: "0x2", pc },
    ],
    [
      "the single-predicated loop",
      "sv.add/m=r3 r4,r8.v,r12",
      "vl=2 r3=2 r9=1",
      { r4: "0x1", pc },
      { r4: "0x1", srcstep: "0x1", pc },
    ],
    [
      "the CR EXTRA mapping",
      ".long 0x05400040; isel 3,4,5,2",
      "vl=1 cr8=2 r4=4 r5=5",
      { r3: "0x4", pc },
      { r3: "0x5", pc },
    ],
  ])("take over %s, faults and all", async (_what, asm, settings, ours, theirs) => {
    expect(await run(asm, settings)).toEqual(ours);
    expect(await run(asm, settings, ...drafts)).toEqual(theirs);
  });

  test("fail only vectors of the instructions and modes that they take over", async () => {
    const { out } = await msb0("verify", shared("vectors/svp64-drafts.jsonl"), ...drafts, "--json");
    const failed = new Set(JSON.parse(out).failures.map(({ name }) => name));
    const failing = sharedVectors("svp64-drafts").filter(({ name }) => failed.has(name));
    expect(failing.length).toBeGreaterThan(100);
    expect(failing.filter(({ asm }) => !/weird|sv\.(bc|m?add)|\/pr=/.test(asm.join()))).toEqual([]);
  });

  test.each([
    ["sv.add/mrp r8.v,r8.v,r8.v", "appendix.mdwn:956"],
    ["sv.add/ew=8 r8.v,r8.v,r8.v", "appendix.mdwn:1043"],
    ["sv.madded r8.v,r16.v,r16.v,r16.v", "appendix.mdwn:1107"],
  ])("stop %s at the page's own fault", async (asm, place) => {
    const { status, err } = await msb0("run", "-e", asm, "--set", "vl=3", ...drafts);
    expect([status, err.slice(err.indexOf("error["))]).toEqual([1, expect.stringContaining(place)]);
  });

  test.each([
    ["sv.crrweird/m=r10 r4.v,cr8.v,1,2,2", "cr_int_predication.mdwn:266"],
    ["sv.add/pr=ne/m=r3/dz r4.v,r8.v,r12.v", "normal.mdwn:209"],
    ["sv.add/m=r3/dz r4.v,r8.v,r12.v", "appendix.mdwn:792"],
    ["sv.subf/mrp r4.v,r4.v,r4.v", "appendix.mdwn:944"],
    ["sv.subf/m=r3/dz r4.v,r8.v,r12.v", undefined],
    ["sv.xor/svm/vec3 r4.v,r8.v,r8.v", undefined],
  ])(
    "leave %s as ours has it, with a note if it is outside a block's scope",
    async (asm, place) => {
      const settings = "vl=2 r3=1 r4=3 r5=7 r8=1 r10=2 cr9=2";
      expect(await run(asm, settings, ...drafts)).toEqual(await run(asm, settings));
      const { err } = await msb0("run", "-e", `${asm}; ${asm}`, ...set(settings), ...drafts);
      const notes = [
        ...err.matchAll(/runs from ours: the block at \S*?(\w+\.mdwn:\d+) covers only/g),
      ];
      expect(notes.map(([, at]) => at)).toEqual(place ? [place] : []);
      expect(err).not.toContain("warning");
    },
  );

  test("pass every vector once their faults are mended", async () => {
    const mended = scratch(mendedPages(shared("corpus/drafts"), MENDS))();
    const { failures } = await json(
      "verify",
      shared("vectors/svp64-drafts.jsonl"),
      "--spec",
      mended,
    );
    expect(failures).toEqual([]);
  });
});

test("an edit to one line of the loop changes the next run", async () => {
  const path = scratch();
  cpSync(join(ROOT, "specs"), path("specs"), { recursive: true });
  const file = path("specs/svp64/registers.yaml");
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace("existing(8 + step)", "existing(16 + step)"),
  );
  expect(await run("sv.add. r4.v,r8,r8", "vl=1", "--no-bundled", "--spec", path("specs"))).toEqual({
    cr16: "0x2",
    pc,
  });
});

test("a mode and its qualifier, added in YAML alone, assemble, run and disassemble", async () => {
  const spec = ["--spec", join(ROOT, "examples/every-other.yaml")];
  expect(await run("sv.addi/alt r8.v,r16.v,1", "vl=4", ...spec)).toEqual({
    r8: "0x1",
    r10: "0x1",
    pc,
  });
  const { code } = await json("asm", "-e", "sv.addi/alt r8.v,r16.v,1", ...spec);
  expect((await json("disasm", "-e", code.join(" "), ...spec)).asm).toEqual([
    "sv.addi/alt r8.v,r16.v,1",
  ]);
});

test("no mode or qualifier is named in the source", () => {
  const { tables, qualifiers } = bundledSpec().prefixes.get("sv.");
  const modes = [...tables.values()].flat().flatMap(({ constants }) => constants.get("mode") ?? []);
  const names = [...new Set([...modes, ...qualifiers.keys()])].filter(
    (name) => !["all", "ctr"].includes(name),
  );
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) =>
    file.endsWith(".ts"),
  );
  const source = files.map((file) => readFileSync(join(ROOT, "src", file), "utf8")).join("\n");
  expect(
    names.filter((name) => source.includes(`"${name}"`) || source.includes(`"/${name}"`)),
  ).toEqual([]);
});

describe("an instruction that only a page defines", () => {
  const SCALAR = "    twice: RT,RA\n\n    RT <- (RA) + (RA)\n\n";
  const LOOP =
    "    for i in range(VL):\n        if predicate[i]:\n            iregs[RT+VL-1-i] = op(iregs[RA+i])\n";
  const withPage = (text) => ["--spec", scratch({ "page.md": text })("page.md")];

  test("takes masks, widths and saturation", async () => {
    const spec = withPage(SCALAR);
    expect(
      await run("sv.twice/m=r3/ew=8/sw=8 r4.v,r8.v", "vl=3 r3=5 r8=0x810203", ...spec),
    ).toEqual({ r4: "0x20006", pc });
    expect(await run("sv.twice/satu/ew=8/sw=8 r4.v,r8.v", "vl=2 r8=0x8102", ...spec)).toEqual({
      r4: "0xff04",
      pc,
    });
  });

  test.each([
    ["(RA)[0:XLEN-1] + (RA)", "0xff04"],
    ["(RA) << 1", "0xff04"],
    ["(RA)[1:XLEN-1] || 0b0", "0xff04"],
    ["(RA) - ¬(RA) - 1", "0xff04"],
    ["(RA)[1:XLEN-1] || (RA)[0]", "0x304"],
    ["¬(RA)", "0x7efd"],
  ])("saturates by what %s computes", async (value, r4) => {
    const spec = withPage(SCALAR.replace("(RA) + (RA)", value));
    expect(await run("sv.twice/satu/ew=8/sw=8 r4.v,r8.v", "vl=2 r8=0x8102", ...spec)).toEqual({
      r4,
      pc,
    });
  });

  test("does not take a mask of the top bit for an overflow", async () => {
    const spec = withPage(SCALAR.replace("(RA) + (RA)", "(RA) & (1 << 63)"));
    const { r4 } = await run("sv.twice/sats r4,r8", "vl=1 r8=-1", ...spec);
    expect(r4).toBe("0x8000000000000000");
  });

  test("takes its traits from a line of the page", async () => {
    const spec = withPage(`SVP64: signed, RM-1P-2S1D\n\n${SCALAR}`);
    expect(await run("sv.twice/sw=8 r4.v,r8.v", "vl=1 r8=0xff", ...spec)).toEqual({
      r4: "0xfffffffffffffffe",
      pc,
    });
    expect((await json("show", "twice", ...spec)).profiles[0].name).toBe("RM-1P-2S1D");
    expect(
      (await msb0("run", "-e", "twice 3,4", ...withPage(`SVP64: singed\n\n${SCALAR}`))).err,
    ).toContain("did you mean signed?");
  });

  test.each([
    ["a bold signature", `**twice: RT, RA**\n\n${LOOP}`],
    ["a signature line", `The vector form:\n\n    twice: RT,RA\n\n${LOOP}`],
    ["a prefixed signature line", `The vector form:\n\n    sv.twice: RT,RA\n\n${LOOP}`],
  ])("runs a loop of its own under %s", async (_style, form) => {
    const spec = withPage(SCALAR + form);
    expect(await run("sv.twice/m=r3 r4.v,r8.v", "vl=3 r3=3 r8=1 r9=2 r10=3", ...spec)).toEqual({
      r5: "0x4",
      r6: "0x2",
      pc,
    });
    expect(await run("twice 4,8", "r8=1", ...spec)).toEqual({ r4: "0x2", pc: "0x10004" });
  });

  test("may be a loop and nothing else", async () => {
    const spec = withPage("    iota: RT\n\n    for i in range(VL):\n        iregs[RT+i] = i + 1\n");
    expect(await run("sv.iota r4.v", "vl=2", ...spec)).toEqual({ r4: "0x1", r5: "0x2", pc });
    expect((await msb0("run", "-e", "iota 4", ...spec)).err).toContain("exists only as sv.iota");
  });
});

test("an instruction that exists only under the prefix may reuse a scalar opcode", async () => {
  const text =
    "format: 1\ninstructions:\n  addten:\n    syntax: addten RT,RA\n    only_under: sv.\n    encoding: { form: D, PO: 46 }\n    pseudocode: RT <- (RA) + 10\n";
  const spec = ["--spec", scratch({ "only.yaml": text })("only.yaml")];
  const { code } = await json("asm", "-e", "sv.addten r4.v,r8", ...spec);
  expect(await run(`.long 0x${code.join(",0x")}`, "vl=2", ...spec)).toEqual({
    r4: "0xa",
    r5: "0xa",
    pc,
  });
  expect((await json("disasm", "-e", code[1], ...spec)).asm[0]).toMatch(/^lmw /);
});
