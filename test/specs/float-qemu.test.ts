import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { json, lacks, scratch, shared } from "../support.js";
import { Cases, hex, SCALE } from "./float-cases.js";
import { BIT, FORMATS, FPRF, INSTRUCTIONS, read, summarised } from "./float-oracle.js";

const isa = await loadIsa();
const TOOLS = ["qemu-ppc64le", "powerpc64le-linux-gnu-as", "powerpc64le-linux-gnu-ld"];
const tool = (name, ...args) => execFileSync(`powerpc64le-linux-gnu-${name}`, args);

/** Runs each case with f1 to f4, FPSCR and a doubleword at r5 set, and gives what it leaves. */
function underQemu(cases) {
  const steps = cases.map(
    ({
      asm,
    }) => `lfd 0,32(5); mtfsf 255,0,1,0; lfd 1,0(5); lfd 2,8(5); lfd 3,16(5); lfd 4,24(5); mtcr 6
      ${asm}
      mffs 0; stfd 1,8(5); stfd 0,16(5); mfcr 7; std 7,24(5); addi 5,5,40`,
  );
  const data = cases.map(
    ({ operands: [a = 0n, b = 0n, c = 0n], fpscr }) => `.quad ${a},${a},${b},${c},${fpscr}`,
  );
  const size = 40 * cases.length;
  const path = scratch({
    "cases.s": `.abiversion 2; .globl _start
      _start: lis 30,cases@ha; addi 30,30,cases@l; mr 5,30; li 6,0
      ${steps.join("\n")}
      li 0,4; li 3,1; mr 4,30; lis 5,${size}@h; ori 5,5,${size}@l; sc; li 0,1; li 3,0; sc
      .data; .balign 8
      cases: ${data.join("\n")}\n`,
  });
  tool("as", "-mpower9", "-o", path("cases.o"), path("cases.s"));
  tool("ld", "-o", path("cases"), path("cases.o"));
  const out = execFileSync("qemu-ppc64le", ["-cpu", "power9", path("cases")], { maxBuffer: size });
  return cases.map((_, at) => {
    const [memory, f1, fpscr, cr] = [0, 8, 16, 24].map((offset) =>
      out.readBigUInt64LE(40 * at + offset),
    );
    return { memory, f1, fpscr, cr1: (cr >> 24n) & 15n };
  });
}

function underSpecs({ asm, operands: [a = 0n, b = 0n, c = 0n], fpscr }) {
  const initial = { f1: a, f2: a, f3: b, f4: c, f5: a, r5: 0x2000, fpscr };
  const { final, ignore = {}, trap } = isa.run(`stfd 5,0(5)\n${asm}\nlfd 5,0(5)`, { initial });
  expect(trap).toBeUndefined();
  const keys = Object.entries({ memory: "f5", f1: "f1", fpscr: "fpscr", cr1: "cr1" });
  const table = (value) =>
    Object.fromEntries(keys.map(([name, key]) => [name, BigInt(value(key) ?? 0)]));
  return [table((key) => final[key] ?? initial[key]), table((key) => ignore[key])];
}

/** The bits of FPSCR that QEMU 7.2 gets wrong. The oracle and the examples check those. */
function wrongInQemu(name, { operands, fpscr }, ours) {
  const result = read(ours.f1, FORMATS[64]);
  const isSubnormal =
    /^f.*s$|frsp/.test(name) && !result.isZero && ours.fpscr & BIT.C && !result.isNan;
  const isTwiceInvalid =
    ours.fpscr & BIT.VXIMZ && read(operands[2] ?? 0n, FORMATS[64]).isSignalling;
  return [
    [!name.startsWith("m"), BIT.FR],
    [name === "mtfsb1" || (name.startsWith("f") && fpscr & 0x1ff80700n), BIT.FX],
    [isSubnormal || name === "fcmpo", BIT.C],
    [/^fcfid./.test(name), FPRF],
    [name.startsWith("fcmp"), BIT.FI],
    [isTwiceInvalid, BIT.VXSNAN],
  ].reduce((mask, [applies, bits]) => (applies ? mask | bits : mask), 0n);
}

const registers = (count) => () => [1, 2, 3, 4].slice(0, count + 1).join(",");
const each = (names, operands) => names.split(" ").map((name) => [name, operands]);

/** How to write each instruction's operands. */
const OPERANDS = [
  ...Object.entries(INSTRUCTIONS).map(([name, { sources }]) => [name, registers(sources)]),
  ...each("fmr fneg fabs fnabs ftsqrt mffscrn mffscdrn", registers(1)),
  ...each("fcpsgn fmrgew fmrgow fcmpu fcmpo ftdiv", registers(2)),
  ...each("mffs mffsce mffsl", registers(0)),
  ...each("lfs lfd stfs stfd", () => "1,0(5)"),
  ...each("lfsx lfdx stfsx stfdx lfiwax lfiwzx stfiwx", () => "1,0,5"),
  ["fsel", () => "1,2,3,4"],
  ["mffscrni", (cases) => `1,${cases.below(4)}`],
  ["mffscdrni", (cases) => `1,${cases.below(8)}`],
  ["mcrfs", (cases) => `1,${cases.below(8)}`],
  ["mtfsb0", (cases) => `${cases.below(32)}`],
  // QEMU raises a signal for any enabled exception, so these leave the enables off.
  ["mtfsb1", (cases) => `${cases.below(24)}`],
  ["mtfsfi", (cases) => `${cases.below(6)},${cases.below(16)}${cases.pick("", ",0", ",1")}`],
  ["mtfsf", (cases) => `${cases.below(256)},2${cases.pick("", ",1", ",0,1", ",1,1")}`],
];

function caseFor(name, operandsOf, cases) {
  const asm = `${name} ${operandsOf(cases)}`;
  const fpscr = cases.status({ enables: false });
  if (name.startsWith("m")) return { asm, operands: [cases.below(1n << 64n) & ~0xf8n], fpscr };
  // QEMU negates before it rounds, which only the symmetrical modes hide.
  return {
    asm,
    operands: cases.operands(name, 64),
    fpscr: name.startsWith("fnm") ? summarised(fpscr & ~2n) : fpscr,
  };
}

describe.skipIf(lacks(...TOOLS))("against QEMU", () => {
  test.each(OPERANDS)("%s", (name, operandsOf) => {
    const cases = new Cases(`qemu ${name}`);
    const all = Array.from({ length: 20 * SCALE }, () => caseFor(name, operandsOf, cases));
    for (const [at, theirs] of underQemu(all).entries()) {
      const [ours, masks] = underSpecs(all[at]);
      masks.fpscr |= wrongInQemu(name, all[at], ours);
      const shown = (state) =>
        Object.keys(masks)
          .map((key) => `${key}=${hex(state[key] & ~masks[key])}`)
          .join(" ");
      const { asm, operands, fpscr } = all[at];
      expect(shown(ours), `${asm} on ${operands.map(hex).join(" ")} with FPSCR ${hex(fpscr)}`).toBe(
        shown(theirs),
      );
    }
  });
});

describe.skipIf(lacks("shared"))("the reference vectors", () => {
  const file = shared("vectors", "scalar-float.jsonl");

  test("all pass", async () => {
    const { total, passed } = await json("verify", file);
    expect(total).toBe(readFileSync(file, "utf8").trim().split("\n").length);
    expect(passed).toBe(total);
  });
});
