import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { ROOT } from "../support.js";

const isa = await loadIsa();
const ALL = "0xffffffffffffffff";

/** Each case is code, then its `x` or the code of its error, then the options to run it with. */
const RULES = {
  "exact-arithmetic": [
    ["x <- BI + 32", "0x3f", { inputs: { BI: 31 } }],
    ["x <- BI - 32", "-0x1", { inputs: { BI: 31 } }],
    ["x <- 1 << 100 >> 98", "0x4"],
    ["v <- 0x0001; i <- 0b11; x <- v[i*4 + 0b11]", "0x1"],
    ["x <- -7 / 2", "-0x4"],
    ["x <- -7 % 2", "0x1"],
    ["x <- 1 / 0", "division-by-zero"],
  ],
  wrapping: [
    ["x <- 0xff + 0x02", "0x1"],
    ["x <- CTR - 1", ALL],
    ["x <- 0xff + 0b1", "0x0"],
    ["x <- 0xff * 0xff", "0xfe01"],
    ["x <- length(0xf * 0xfff)", "0x10"],
    ["x <- 0b1111 + 32", "0x2f"],
    ["x <- 0xff + 0xf", "width-mismatch"],
  ],
  bitwise: [
    ["x <- 0b1100 ⊕ 0b1010", "0x6"],
    ["x <- 0b1100 ≡ 0b1010", "0x9"],
    ["x <- 0xff & ¬1", "0xfe"],
    ["x <- ¬BI", "0x1e", { inputs: { BI: 1 } }],
    ["x <- 0xff & 0xf", "width-mismatch"],
    ["x <- 0xf | 16", "value-out-of-range"],
  ],
  shifts: [
    ["x <- 0x81 << 1", "0x2"],
    ["x <- 0x81 >> 100", "0x0"],
    ["x <- length(BI << 2)", "0x7", { inputs: { BI: 1 } }],
    ["x <- 1 << 2 + 1", "0x8"],
    ["x <- 1 << -1", "value-out-of-range"],
  ],
  comparison: [
    ["x <- 0x80 < 1", "0x1"],
    ["x <- 0x80 <u 1", "0x0"],
    ["x <- 0xff = -1", "0x1"],
    ["x <- 0xff >u EXTS(0b10)", "0x1"],
    ["x <- BI < 0b10000", "0x1", { inputs: { BI: 3 } }],
    ["x <- VL > 0", "0x1", { initial: { vl: 64 } }],
    ["x <- 0xf = 0x0f", "width-mismatch"],
  ],
  conditions: [
    ["x <- 1 if 0x10 else 2", "0x1"],
    ["f <- 1; x <- 3; if ¬f then x <- 4", "0x3"],
    ["x <- 0 and nowhere", "0x0"],
    ["f <- ¬1; if f then x <- 1", "unsized-value"],
  ],
  slices: [
    ["x <- 0x1234[4:11]", "0x23"],
    ["x <- CR[36:39]", "0x9", { initial: { cr1: 9 } }],
    ["x <- CR<1> || CR{1}", "0x99", { initial: { cr1: 9 } }],
    ["x <- XER[SO] || XER.CA", "0x2", { initial: { xer: 0x80000000 } }],
    ["x <- CR[31]", "index-out-of-range"],
    ["x <- 0xff[4:8]", "slice-out-of-range"],
    ["x <- 0xff[4:3]", "slice-reversed"],
    ["x <- 0b1 || 1", "unsized-value"],
  ],
  replication: [
    ["x <- [1] * 5", "0x1f"],
    ["x <- [0b10] * 3", "0x2a"],
    ["x <- length([0] * 0 || 0b1)", "0x1"],
    ["x <- [0] * 100000", "limit"],
  ],
  "extension-width": [
    ["x <- EXTS(0x80)", "0xffffffffffffff80"],
    ["x <- 0x0001 + EXTS(0b10)", "0xffff"],
    ["x <- EXTS(0b10)", "0xfe", { inputs: { XLEN: 8 } }],
    ["x <- EXTZ(0x1ff, 8)", "0xff"],
  ],
  "slice-assignment": [
    ["x <- 0x00; x[0:3] <- 0xa", "0xa0"],
    ["x <- 0x00; x[4:7] <- -1", "0xf"],
    ["x <- 0x00; x[0:3] <- 0b1", "width-mismatch"],
    ["x <- 0x00; x[0:3] <- 16", "value-out-of-range"],
  ],
  "register-assignment": [
    ["CR{2} <- 0x1f; x <- CR{2}", "0xf"],
    ["LR <- 0b11; x <- length(LR) + LR", "0x43"],
  ],
  "local-assignment": [
    ["x <- 0xff; x <- 0b1; x <- length(x)", "0x1"],
    ["a, x <- 1, 2; a, x <- x, a", "0x1"],
    ["r.sign <- 1; s <- r; s.sign <- 0; x <- r.sign", "0x1"],
  ],
  "declaration-by-slice": [
    ["x[0:7] <- 5; x <- x || 0b1", "0xb"],
    ["x[3] <- 1", "missing-input"],
  ],
  "name-lookup": [
    ["BO <- BO + 1; x <- BO", "0x20", { inputs: { BO: 31 } }],
    ["for VL in range(3): x <- VL", "0x2"],
    ["constructor <- 1; __proto__ <- 2; x <- constructor + __proto__", "0x3"],
  ],
  "bare-operand": [
    ["x <- RA + 1", "0xb", { as: "add 3,4,5", initial: { r4: 10 } }],
    ["x <- GPR[RA + 1]", "0x7", { as: "add 3,4,5", initial: { r4: 10, r5: 7 } }],
    ["x <- GPR[(RA)]", "0x7", { as: "add 3,4,5", initial: { r4: 10, r10: 7 } }],
    ["x <- _RA", "0x4", { as: "add 3,4,5" }],
    ["x <- (RA = 0) || ((RA) = 0)", "0x1", { as: "add 3,4,5" }],
    ["x <- (RA|0)", "0x0", { as: "add 3,0,5", initial: { r0: 9 } }],
    ["RT <- 0; x <- RT = 0", "0x1", { as: "add 3,4,5" }],
  ],
  "operands-first": [["RT <- 1; x <- (RA) + RT", "0x6", { as: "add 3,3,5", initial: { r3: 5 } }]],
  "effective-address": [
    ["LR <-iea -4; x <- LR", "0xfffffffc", { initial: { mode32: 1 } }],
    ["LR <-iea -4; x <- LR", "0xfffffffffffffffc"],
    ["MEM(0xfff, 2) <- 0x1234; x <- MEM(0x1000, 1)", "0x12"],
    ["MEM(0xfff, 2) <- 0x1234; x <- MEM(0x1000, 1)", "0x34", { initial: { bigendian: 1 } }],
    ["MEM(0, 2) <- 0x12", "width-mismatch"],
  ],
  "counted-loop": [
    ["x <- 0\ndo i = 1 to 4\n  x <- x + i", "0xa"],
    ["x <- 0\ndo i = 4 to 1\n  x <- x + i", "0x0"],
    ["x <- 0\nfor i = 4 downto 1\n  x <- 10*x + i\n  if i = 3 then leave", "0x2b"],
    ["for (i=0, x=5; i < 3; i += 1, x += 2) {}", "0xb"],
    ["for (int i = 0, int x = 5; i < 3; i++, x++) {}", "0x8"],
    ["do while 1\n  x <- 0", "endless-loop"],
  ],
  calls: [
    ["def f(a):\n  a[0] <- 1\nx <- 0x0\nf(x)", "0x8"],
    ["def f(a):\n  a <- 0xf\nx <- 0x0\nf(x)", "0x0"],
    ["def f(int n):\n  return n\nx <- f(0xff + 0x01)", "0x100"],
    ["def f(n):\n  return f(n)\nx <- f(1)", "endless-loop"],
    ["x <- EXTS64(1, 2)", "wrong-arguments"],
  ],
  "c-declarations": [
    ["uint8_t x = 0; x = 0x1ff", "0xff"],
    ["typedef union {\n uint8_t b[];\n uint16_t s[];\n} u_t;\nu_t x;\nx.b[1] = 7", "0x700"],
  ],
  "undefined-condition": [
    ["x <- undefined(0b0) and [1][2]; CR{1} <- x", "0x0", {}, { cr1: "0x1" }],
    ["x <- -2 <u signed(undefined(0x0) || 0x000) / 256; CR{1} <- x", "0x0", {}, { cr1: "0x1" }],
    ["x <- 0xf0 & undefined(0xff); LR <- x", "0xf0", {}, { lr: "0xf0" }],
    ["x <- 1\nif undefined(0b1) then LR <- 1\nelse CTR <- 2", "0x1", {}, { lr: ALL, ctr: ALL }],
    ["x <- 1\nif undefined(0b0) then stop\nCR{1} <- 2", "0x1", {}, { cr1: "0xf" }],
    ["x <- 1\nif undefined(0b1) then stop\nCR{1} <- 2", "0x1", {}, { cr1: "0xf" }],
    ["x <- 1\nif undefined(0b1) | 0b1 then LR <- 1", "0x1", {}, undefined],
    ["x <- 0; LR <- 0x10 + (0x0 || undefined(0x4) & 0x04)", "0x0", {}, { lr: "0xfc" }],
  ],
};

function outcome(code, options) {
  try {
    const { locals, ignore } = isa.evaluate(code, options);
    return [locals.x, ignore];
  } catch (error) {
    return [error.diagnostics[0].code, undefined];
  }
}

describe.each(Object.entries(RULES))("%s", (_rule, cases) => {
  test.each(cases.map(([code, x, options, ignore]) => ({ code, x, options, ignore })))(
    "$code",
    ({ code, x, options, ignore }) => {
      expect(outcome(code, options)).toEqual([x, ignore]);
    },
  );
});

test("effects: they follow the body, read its sum, and yield to its own assignments", () => {
  expect(isa.run("addic. 3,4,1", { initial: { r4: -1 } }).final).toEqual({
    cr0: "0x2",
    xer: "0x20040000",
    pc: "0x10004",
  });
  expect(isa.evaluate("x <- terms(0x05 - 0x03 + 0b1)").locals.x).toEqual([
    "0x5",
    "0xfc",
    "0x1",
    "0x1",
  ]);
});

test("precise-traps: an instruction that traps changes nothing", () => {
  const vector = {
    name: "fault",
    asm: ["stdu 3,8(4)"],
    initial: { r3: 1, r4: 0x2ff8 },
    faults: [["0x3007", "0x3007"]],
    final: { pc: 0x10000 },
    trap: "storage",
  };
  expect(isa.verify([vector]).failures).toEqual([]);
});

test("the manual names exactly these rules", () => {
  const manual = readFileSync(join(ROOT, "docs/language.md"), "utf8");
  const named = [...manual.matchAll(/^- \*\*([a-z-]+)\.\*\*/gm)].map(([, rule]) => rule);
  expect(new Set(named)).toEqual(new Set([...Object.keys(RULES), "effects", "precise-traps"]));
});
