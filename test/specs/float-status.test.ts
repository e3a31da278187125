// What neither QEMU nor the oracle shows: enabled exceptions outside arithmetic, undefined bits,
// invalid forms, and the functions for upstream's pages.
import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { Cases, hex } from "./float-cases.js";
import { BIT, expected, FORMATS, FPRF, read } from "./float-oracle.js";

const isa = await loadIsa();
const double = (number) => hex(new BigUint64Array(new Float64Array([number]).buffer)[0]);
const bits = (names) => names.split(" ").reduce((all, name) => all | BIT[name], 0n);
const [QUIET, SIGNALLING] = ["0x7ff8000000000000", "0x7ff0000000000001"];
const UNORDERED = 0x1000n;

const run = (asm, initial) => isa.run(asm.replaceAll(";", "\n"), { initial });

describe("FPSCR", () => {
  test.each([
    ["fcmpo 1,2,3", SIGNALLING, bits("FR FI"), bits("FR FI FX VX VXSNAN VXVC") | UNORDERED],
    ["fcmpo 1,2,3", SIGNALLING, BIT.VE, bits("VE FX FEX VX VXSNAN") | UNORDERED],
    ["fcmpo 1,2,3", QUIET, bits("VE C"), bits("VE C FX FEX VX VXVC") | UNORDERED],
    ["fcmpu 1,2,3", QUIET, BIT.VE, BIT.VE | UNORDERED],
    ["fcmpu 1,2,3", SIGNALLING, bits("VX VXSNAN"), bits("VX VXSNAN") | UNORDERED],
    ["mtfsb1 25", 0, BIT.OX, bits("OX OE FEX")],
    ["mtfsb1 21", 0, BIT.VE, bits("VE VXSOFT VX FEX FX")],
    ["mtfsb1 3; mtfsb1 25", 0, BIT.OX, bits("OX OE FEX")],
    ["mtfsb0 1; mtfsb0 2; mtfsb0 0", 0, bits("FX FEX VX VXVC VE"), bits("FEX VX VXVC VE")],
    ["mtfsfi 6,0b0001", 0, BIT.ZX, bits("ZX ZE FEX")],
    ["mtfsf 0xff,2", hex(bits("XX XE VX")), 0n, bits("XX XE FEX")],
    ["mffsce 1", 0, bits("FEX XX XE"), BIT.XX],
    ["mcrfs 1,3", 0, bits("FX FEX VX VXVC VE FR"), bits("FX VE FR")],
  ])("%s with f2=%s", (asm, f2, before, after) => {
    expect(run(asm, { f2, fpscr: before }).final.fpscr).toBe(hex(after));
  });

  test("CR1 shows an enabled exception whose result is withheld", () => {
    const { final } = run("fsqrt. 1,2", { f1: 7, f2: double(-1), fpscr: BIT.VE });
    expect(final).toMatchObject({ cr1: "0xe" });
    expect(final.f1).toBeUndefined();
  });
});

describe("undefined bits", () => {
  test("a word conversion's go no further than the next arithmetic", () => {
    const start = { f2: double(-2.5), r5: 0x2000 };
    expect(run("fctiwz 1,2", start).ignore).toEqual({ f1: "0xffffffff00000000", fpscr: hex(FPRF) });
    const { final, ignore } = run(
      `fctiwz. 1,2; stfiwx 1,0,5; lfiwax 1,0,5; fcmpu 2,2,2; mffs 3; mtfsf 255,3; mtfsb1 31
       mffscrni 3,0; mcrfs 3,0; fcfid. 1,1`,
      start,
    );
    expect(final.f1).toBe(double(-2));
    expect(ignore).toBeUndefined();
  });

  test("single-precision arithmetic is undefined just when an operand is not single", () => {
    const isDefined = (number) => !run("fsubs 1,2,2", { f1: 1, f2: double(number) }).ignore;
    const edges = [2 ** -150, 2 ** -149, 2 ** -140, 2 ** -127, 2 ** -126, 1, 2 ** 127, 2 ** 128];
    for (const edge of edges) {
      for (const factor of [
        1,
        1.5,
        1 + 2 ** -9,
        1 + 2 ** -10,
        1 + 2 ** -22,
        1 + 2 ** -23,
        1 + 2 ** -24,
      ]) {
        const number = edge * factor;
        expect(isDefined(number), `${edge} × ${factor}`).toBe(Math.fround(number) === number);
      }
    }
  });

  test("a single store is undefined only below the least subnormal", () => {
    const store = (number) => run("stfs 2,0(5)", { f2: double(number), r5: 0x2000 });
    expect(store(2 ** -149)).toEqual({
      steps: 1,
      final: { pc: "0x10004", mem: { "0x2000": "01" } },
    });
    expect(store(2 ** -150).ignore).toEqual({ mem: { "0x2000": "ffffffff" } });
  });
});

describe("estimates", () => {
  const MAGNITUDE = "0x7fffffffffffffff";

  test.each([
    ["fre", 3, double(1 / 3), MAGNITUDE, 0n],
    ["fres", -3, double(Math.fround(-1 / 3)), MAGNITUDE, 0n],
    ["frsqrte", 3, double(1 / Math.sqrt(3)), MAGNITUDE, 0n],
    ["fre", -0, double(-Infinity), undefined, BIT.ZX],
    ["fres", -Infinity, double(-0), undefined, 0n],
    ["frsqrte", -0, double(-Infinity), undefined, BIT.ZX],
    ["frsqrtes", Infinity, "0x0", undefined, 0n],
    ["frsqrte", -1, QUIET, undefined, BIT.VXSQRT],
  ])("%s of %d", (name, number, result, marks, raised) => {
    const { final, ignore } = run(`${name} 1,2`, { f1: 1, f2: double(number) });
    expect([final.f1, ignore.f1]).toEqual([result, marks]);
    expect(BigInt(final.fpscr) & bits("ZX VXSQRT")).toBe(raised);
    expect(ignore.fpscr).toBe(hex(bits("FR FI XX") | (raised ? 0n : BIT.FX)));
  });

  test.each([
    ["fre", 2 ** 1020, ""],
    ["fre", 2 ** 1022 * 0.999, "UX C FX"],
    ["fre", 2 ** 1023, "UX C FX"],
    ["fres", -(2 ** 126), "UX C FX"],
    ["fre", 2 ** -1023, ""],
    ["fre", 2 ** -1024 * 1.001, "OX FU FX"],
    ["fre", 2 ** -1024 * 0.999, "OX FU FX"],
    ["fres", 2 ** -128, "OX FU FX"],
    ["fre", 2 ** -1026, ""],
  ])("%s of %d leaves undefined what the estimate's error decides: %s", (name, number, open) => {
    const { ignore } = run(`${name} 1,2`, { f2: double(number), fpscr: BIT.XX });
    const marks = `FR FI ${open}`.trim().split(" ");
    const mask = marks.reduce((all, mark) => all | (mark === "FU" ? UNORDERED : BIT[mark]), 0n);
    expect(ignore.fpscr).toBe(hex(mask));
  });

  test("leave FX and XX defined once XX is set", () => {
    expect(run("fre 1,2", { f2: double(3), fpscr: BIT.XX }).ignore.fpscr).toBe(hex(bits("FR FI")));
  });

  test("can be refined, and the result stays undefined", () => {
    const step = "fnmsub 4,2,1,3; fmadd 1,1,4,1; fdiv 5,3,1; fsqrt 6,5";
    const { final, ignore } = run(`fre 1,2; ${step}; fmul 7,2,2`, { f2: double(4), f3: double(1) });
    expect(final).toMatchObject({ f1: double(0.25), f6: double(2), f7: double(16) });
    expect(ignore.f6).toBe("0xffffffffffffffff");
    expect(ignore.f7).toBeUndefined();
    expect(BigInt(ignore.fpscr) & 0xffn).toBe(0n);
  });
});

describe("loads and stores", () => {
  test.each(["lfsu 1,0(0)", "lfdux 1,0,4", "stfdu 1,0(0)", "stfsux 1,0,4", ".long 0xe4200000"])(
    "%s is an invalid form",
    (asm) => expect(run(asm).trap).toBe("illegal-instruction"),
  );

  test("a pair's even register has the lower address in big-endian mode too", () => {
    const { final } = run("lfdp 2,0(5)", {
      bigendian: 1,
      r5: 0x2000,
      mem: { "0x2007": "01", "0x200f": "02" },
    });
    expect(final).toMatchObject({ f2: "0x1", f3: "0x2" });
  });
});

describe("the functions for upstream's pages", () => {
  test.each([
    ["FPADD64(a, b)", "fadd"],
    ["FPSUB64(a, b, 1)", "fsub"],
    ["FPMUL64(a, b)", "fmul"],
    ["FPDIV64(a, b)", "fdiv"],
    ["FPADD32(a, b)", "fadds"],
    ["FPSUB32(a, b)", "fsubs"],
    ["FPMUL32(a, b)", "fmuls"],
    ["FPDIV32(a, b)", "fdivs"],
    ["FPMUL64(a, b, -1)", "fmul", true],
    ["FPDIV32(a, b, -1)", "fdivs", true],
    ["FPMULADD32(a, b, c, 1, 1)", "fmadds"],
    ["FPMULADD32(a, b, c, 1, -1)", "fmsubs"],
    ["FPMULADD32(a, b, c, -1, -1)", "fnmadds"],
    ["FPMULADD32(a, b, c, -1, 1)", "fnmsubs"],
  ])("%s is %s", (call, name, negates = false) => {
    const cases = new Cases(call);
    for (let count = 0; count < 20; count++) {
      const [operands, fpscr] = [cases.operands(name, 64), cases.below(4)];
      const [f1, f2, f3 = 0n] = operands;
      const { locals } = isa.evaluate(`a, b, c <- FPR[1], FPR[2], FPR[3]\nx <- ${call}`, {
        initial: { f1, f2, f3, fpscr },
      });
      const { result } = expected(name, operands, fpscr, 64);
      const flip = negates && !read(result, FORMATS[64]).isNan ? 1n << 63n : 0n;
      expect(locals.x).toBe(hex(result ^ flip));
    }
  });

  test("SINGLE cuts without rounding, and DOUBLE is exact", () => {
    const { locals } = isa.evaluate(`x <- SINGLE(${double(1 / 3)})\ny <- DOUBLE(x)`);
    expect(locals).toEqual({ x: "0x3eaaaaaa", y: "0x3fd5555540000000" });
  });
});
