import { describe, expect, test } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { run } from "../../src/run/run.js";
import { changesOf } from "../../src/run/state.js";
import { compareStates } from "../../src/vectors/compare.js";
import { readVector } from "../../src/vectors/vector.js";
import { prepare } from "../../src/vectors/verify.js";
import { json, lacks, msb0, set, shared, sharedVectors } from "../support.js";

const spec = bundledSpec();

/** The bits of `xer` and `cr0` that a vector masks only because QEMU gets them wrong. */
function wrongInQemu({ asm: [line] }) {
  if (line.startsWith("nego")) return { xer: 0x80000n };
  return line.startsWith("divdeo") ? { xer: 0xc0080000n, cr0: 1n } : {};
}

/** XER bits 44:45 and 48:55 hold what is written, though the vectors do not count on all of them. */
const KEPT_IN_XER = 0xcff00n;

describe.skipIf(lacks("shared"))("the reference vectors", () => {
  test.each(["scalar-fixed", "scalar-branch"])(
    "%s passes, with just the undefined bits marked",
    (file) => {
      const vectors = sharedVectors(file);
      expect(vectors.length).toBeGreaterThan(1000);
      const faults = vectors.flatMap((data) => {
        const vector = readVector({ data });
        const { machine, program, mismatches } = prepare(spec, vector);
        const start = machine.copy();
        const { trap } = run(machine, { program, steps: vector.steps });
        const found = [...mismatches, ...compareStates(vector, start, machine)];
        if (trap?.trap !== data.trap) found.push({ key: "trap", actual: trap?.trap });
        const [marked, masked] = [changesOf(start, machine).ignore ?? {}, data.ignore ?? {}];
        const excused = data.asm[0].startsWith("mtspr") ? { xer: KEPT_IN_XER } : wrongInQemu(data);
        for (const key of Object.keys({ ...marked, ...masked })) {
          if (BigInt(marked[key] ?? 0) !== (BigInt(masked[key] ?? 0) & ~(excused[key] ?? 0n)))
            found.push({ key: `marks of ${key}`, expected: masked[key], actual: marked[key] });
        }
        return found.map((fault) => ({ name: data.name, ...fault }));
      });
      expect(faults).toEqual([]);
    },
  );

  test("microwatt passes", async () => {
    const { total, passed } = await json("verify", shared("vectors", "microwatt.jsonl"));
    expect([total, passed]).toEqual([10, 10]);
  });
});

async function outcome(asm, settings = "") {
  const { out, err } = await msb0("run", "-e", asm, ...set(settings), "--json");
  const { final, ignore, trap } = JSON.parse(out);
  delete final.pc;
  return { final, ignore, trap, err };
}

describe("undefined bits hold a value, and are marked", () => {
  const ALL = "0xffffffffffffffff";
  const HIGH = "0xffffffff00000000";
  test.each([
    ["divd 3,4,5", "r3=9 r4=1", { r3: "0x0" }, { r3: ALL }],
    ["divw 3,4,5", "r4=-4 r5=2", { r3: "0xfffffffe" }, { r3: HIGH }],
    ["modsw 3,4,5", "r4=-1 r5=2", { r3: ALL }, { r3: HIGH }],
    ["mulhwu 3,4,4", "r4=0x10000", { r3: "0x100000001" }, { r3: HIGH }],
    ["mfocrf 3,0", "cr7=5", { r3: "0x5" }, { r3: ALL }],
    ["mfocrf 3,3", "cr6=6 cr7=5", { r3: "0x60" }, { r3: ALL }],
    ["mtxer 3", "r3=-1", { xer: "0xe00fffff" }, { xer: "0xffffffff1ff30080" }],
    ["lswx 3,0,4", "r3=7 bigendian=1", {}, { r3: ALL }],
    [
      "lwarx 3,0,4; stbcx. 5,0,4",
      "r4=0x2000 r5=1",
      { reserve_addr: "0x2000", reserve_length: "0x4" },
      { cr0: "0x2", mem: { "0x2000": "ff" } },
    ],
  ])("%s with %s", async (asm, settings, final, ignore) => {
    const result = await outcome(asm, settings);
    expect([result.final, result.ignore]).toEqual([final, ignore]);
  });

  test("mtocrf of two fields writes the first, and marks all eight", async () => {
    const { final, ignore } = await outcome("mtocrf 3,4", "r4=0x12");
    expect(final).toEqual({ cr6: "0x1" });
    expect(Object.values(ignore)).toEqual(Array(8).fill("0xf"));
  });
});

describe("a trap names its cause, and changes nothing", () => {
  test.each([
    [".long 0", "illegal-instruction", "00000000"],
    ["mfspr 3,2", "illegal-instruction", "SPR 2 is not implemented"],
    ["mtvrsave 3", "illegal-instruction", "SPR 256 is not implemented"],
    ["lwzu 3,0(3)", "illegal-instruction", "RA=RT"],
    ["stdux 3,0,4", "illegal-instruction", "RA=0"],
    ["lq 4,0(4)", "illegal-instruction", "RA=RTp"],
    [".long 0xe0a30000", "illegal-instruction", "even register"],
    ["bcctr 16,0", "illegal-instruction", "cannot count CTR down"],
    ["addex 3,4,5,1", "illegal-instruction", "reserved"],
    ["ldarx 3,0,4", "alignment", "must be aligned"],
    ["stwcx. 3,0,4", "alignment", "must be aligned"],
    ["stswi 3,4,1", "alignment", "big-endian"],
    ["lwat 6,0,9", "storage", "reserved"],
    ["trap", "trap", "trap"],
    ["sc", "system-call", "system-call"],
  ])("%s", async (asm, trap, cause) => {
    const result = await outcome(asm, "r3=8 r4=0x2002");
    expect(result).toMatchObject({ trap, err: expect.stringContaining(cause) });
    expect(result.final).toEqual({});
  });
});

test("SVSTATE is SPR 704", async () => {
  const { final } = await outcome("mfspr 3,704; mtspr 704,4", "maxvl=2 r4=1");
  expect(final).toEqual({ r3: "0x400000000000000", maxvl: "0x0", vfirst: "0x1" });
});

describe("32-bit mode", () => {
  test.each([
    ["add. 3,4,4", "r4=0x80000000", { r3: "0x100000000", cr0: "0x2" }],
    ["addo 3,4,4", "r4=0x40000000", { r3: "0x80000000", xer: "0xc0080000" }],
    ["mulldo 3,4,4", "r4=0x10000", { r3: "0x100000000" }],
    ["mulhwu. 3,4,4", "r4=0x10000", { r3: "0x100000001", cr0: "0x4" }],
    ["stbu 3,1(4)", "r3=7 r4=0x500002000", { r4: "0x500002001", mem: { "0x2001": "07" } }],
    [
      "lbarx 3,0,4",
      "r4=0x500002000",
      { reserve: "0x1", reserve_addr: "0x2000", reserve_length: "0x1" },
    ],
  ])("%s with %s", async (asm, settings, final) => {
    const result = await outcome(asm, `${settings} mode32=1`);
    expect(result.final).toEqual(final);
    expect(result.ignore?.cr0).toBeUndefined();
  });

  test("a branch clears the high word of its target", async () => {
    const { final } = await json("run", "-e", "bctr", ...set("ctr=0x500002000 mode32=1"));
    expect(final).toEqual({ pc: "0x2000" });
  });
});
