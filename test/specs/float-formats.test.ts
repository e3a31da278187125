import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { Cases, hex, SCALE } from "./float-cases.js";
import { expected, FORMATS, INSTRUCTIONS, Operation, read, widened } from "./float-oracle.js";

const isa = await loadIsa();
const PREVIOUS = 0x1234n;
const NAMES = ["a", "b", "c"];

/** Runs one element, and gives its result and FPSCR with their undefined bits. */
function element(name, operands, fpscr, width) {
  const names = NAMES.slice(0, operands.length);
  const code = `outcome <- element([${names.join(", ")}], width, [${PREVIOUS}])
commit(outcome)
FPR[0] <- outcome.results[0]
raised <- outcome.trap
`;
  const { final, ignore, locals } = isa.evaluate(code, {
    as: `${name} ${[1, 2, 3, 4].slice(0, operands.length + 1).join(",")}`,
    initial: { fpscr },
    inputs: { width, ...Object.fromEntries(names.map((input, at) => [input, operands[at]])) },
  });
  return {
    trap: locals.raised,
    result: BigInt(final.f0 ?? 0),
    resultMarks: BigInt(ignore?.f0 ?? 0),
    fpscr: BigInt(final.fpscr ?? fpscr),
    fpscrMarks: BigInt(ignore?.fpscr ?? 0),
  };
}

const shown = ({ result, resultMarks, fpscr, fpscrMarks }) =>
  [result & ~resultMarks, resultMarks, fpscr & ~fpscrMarks, fpscrMarks].map(hex).join(" ");

describe.each([64, 32, 16])("with %i-bit elements", (width) => {
  const names = Object.keys(INSTRUCTIONS).filter(
    (name) => width > 16 || !INSTRUCTIONS[name].isSingle,
  );

  test.each(names)("%s agrees with exact arithmetic, exceptions enabled or not", (name) => {
    const cases = new Cases(`${name} ${width}`);
    for (let count = 0; count < 12 * INSTRUCTIONS[name].sources * SCALE; count++) {
      const [operands, before] = [cases.operands(name, width), cases.status({ enables: true })];
      const { result, fpscr, unknown, size } = expected(name, operands, before, width);
      const resultMarks = size && result !== undefined ? (1n << BigInt(width)) - (1n << size) : 0n;
      expect(
        shown(element(name, operands, before, width)),
        `${operands.map(hex).join(" ")} with FPSCR ${hex(before)}`,
      ).toBe(shown({ result: result ?? PREVIOUS, resultMarks, fpscr, fpscrMarks: unknown }));
    }
  });
});

test.each([
  ["fadds", 16],
  ["frsp", 16],
  ["fcfids", 16],
  ["fadd", 8],
  ["fctid", 8],
])("%s has no meaning at %i bits", (name, width) => {
  for (const bits of [0n, 0x3cn, 0x7c00n, 0x7e00n]) {
    const operands = Array(INSTRUCTIONS[name].sources).fill(bits);
    expect(element(name, operands, 0n, width).trap).toBe("illegal-instruction");
  }
});

describe("float_convert", () => {
  function convert(bits, from, to, fpscr) {
    const { final, ignore } = isa.evaluate(`FPR[0] <- float_convert(EXTZ(x, ${from}), ${to})`, {
      initial: { fpscr },
      inputs: { x: bits },
    });
    return [BigInt(final.f0 ?? 0), BigInt(final.fpscr ?? fpscr) & ~BigInt(ignore?.fpscr ?? 0)].map(
      hex,
    );
  }

  test.each([
    [16, 16],
    [16, 32],
    [16, 64],
    [32, 64],
  ])("from %i to %i bits is exact and silent", (from, to) => {
    const cases = new Cases(`widen ${from} ${to}`);
    for (let count = 0; count < 60 * SCALE; count++) {
      const [bits, fpscr] = [cases.value(FORMATS[from]), cases.status({ enables: true })];
      expect(convert(bits, from, to, fpscr), hex(bits)).toEqual(
        [widened(bits, FORMATS[from], FORMATS[to]), fpscr].map(hex),
      );
    }
  });

  test.each([
    [32, 16],
    [64, 16],
    [64, 32],
  ])("from %i to %i bits rounds and sets FPSCR", (from, to) => {
    const cases = new Cases(`narrow ${from} ${to}`);
    for (let count = 0; count < 100 * SCALE; count++) {
      const [bits, before] = [cases.value(FORMATS[from]), cases.status({ enables: true })];
      const [op, x] = [new Operation(before, FORMATS[to], FORMATS[to]), read(bits, FORMATS[from])];
      const { result, fpscr, unknown } = op.nan([x], FORMATS[from]) ?? op.copy(x);
      const [actual, status] = convert(bits, from, to, before);
      expect(status, hex(bits)).toBe(hex(fpscr & ~unknown));
      // An enabled exception would withhold the NaN from a register, but here it is still given.
      const disabled = new Operation(0n, FORMATS[to], FORMATS[to]);
      expect(actual, hex(bits)).toBe(hex(result ?? disabled.nan([x], FORMATS[from]).result));
    }
  });
});

test("the largest values are those of IEEE 754", () => {
  const code = "x <- [float_largest(0, 16), float_largest(0b1, 32), float_largest(0b0, 64)]";
  expect(isa.evaluate(code).locals.x).toEqual(["0x7bff", "0xff7fffff", "0x7fefffffffffffff"]);
});
