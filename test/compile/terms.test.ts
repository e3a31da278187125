import { expect, it } from "vitest";
import { bitLength } from "../../src/bits/bits.js";
import { Lowering, wordOf } from "../../src/compile/lower.js";
import { canCompile, compileModule, Runtime } from "../../src/compile/runtime.js";
import { schedule } from "../../src/compile/schedule.js";
import { moduleOf, OP } from "../../src/compile/wasm.js";
import { unitFrom } from "../../src/compile/write.js";
import { Valuation } from "../../src/ir/evaluate.js";
import { constant } from "../../src/ir/make.js";
import * as t from "../../src/ir/terms.js";
import { Unknowns } from "../../src/ir/unknowns.js";
import { randomOf } from "../specialise/support.js";

const GRAPHS = 100 * Number(process.env.MSB0_SAMPLES ?? 4);
const WIDTHS = [1, 5, 31, 32, 33, 64, 65, 128, 250, 400];
const [INPUTS, TRIALS, WORDS] = [4, 6, 9];
const clamped = (value, most) => (value < 0n ? 0n : value > most ? most : value);

/** Each builds a term, and says in plain arithmetic what that term should be. */
const operationsOf = (width, small) => [
  [t.add, (a, b) => a + b],
  [t.subtract, (a, b) => a - b],
  [t.multiply, (a, b) => a * b],
  [t.quotient, (a, b) => b && a / b],
  [t.remainder, (a, b) => b && a % b],
  [t.and, (a, b) => a & b],
  [t.or, (a, b) => a | b],
  [t.xor, (a, b) => a ^ b],
  [t.invert, (a) => ~a],
  [t.equal, (a, b) => BigInt(a === b)],
  [t.less, (a, b) => BigInt(a < b)],
  [t.minimum, (a, b) => (a < b ? a : b)],
  [t.absolute, (a) => (a < 0n ? -a : a)],
  [t.bitLength, (a) => BigInt(bitLength(a))],
  [(a) => t.wrap(a, width), (a) => BigInt.asUintN(width, a)],
  [(a) => t.signed(a, width), (a) => BigInt.asIntN(width, a)],
  [(a) => t.extract(a, constant(small), width), (a) => BigInt.asUintN(width, a >> small)],
  [
    (a, b) => t.or(t.shiftLeft(a, constant(width)), t.wrap(b, width)),
    (a, b) => (a << BigInt(width)) | BigInt.asUintN(width, b),
  ],
  [(a, b) => t.shiftLeft(a, t.clamp(b, 0, small)), (a, b) => a << clamped(b, small)],
  [(a, b) => t.shiftRight(a, t.wrap(b, 7)), (a, b) => a >> (b & 127n)],
  [(a, b, c) => t.select(t.less(a, b), a, c), (a, b, c) => (a < b ? a : c)],
  [(a, b, c) => t.select(t.wrap(c, 1), a, b), (a, b, c) => (c & 1n ? a : b)],
];

it("simplifies, bounds and compiles random terms as plain arithmetic has them", () => {
  expect(canCompile()).toBe(true);
  const runtime = new Runtime(0, () => 0);
  for (let seed = 0; seed < GRAPHS; seed++) {
    const { pick, below, bits } = randomOf(seed);
    const [unknowns, trials] = [new Unknowns(), Array.from({ length: TRIALS }, () => new Map())];
    const all = Array.from({ length: INPUTS }, (_, at) => {
      const width = pick(WIDTHS);
      for (const inputs of trials) inputs.set(String(at), bits(width));
      return {
        term: unknowns.input(String(at), width),
        values: trials.map((inputs) => inputs.get(String(at))),
      };
    });
    const operand = () => {
      const value = bits(pick(WIDTHS)) * pick([1n, 1n, -1n]);
      return below(5) ? pick(all) : { term: constant(value), values: trials.map(() => value) };
    };
    for (let made = 0; made < 14; made++) {
      const [build, compute] = pick(operationsOf(pick(WIDTHS), BigInt(below(100))));
      const operands = [below(2) ? all.at(-1) : operand(), operand(), operand()];
      const values = trials.map((_, at) => compute(...operands.map((each) => each.values[at])));
      all.push({ term: build(...operands.map(({ term }) => term)), values });
    }

    const lowering = new Lowering((term, at) =>
      lowering.graph.load(OP.load, 0n, 8 * (Number(term.name) * WORDS + at), seed % 2 ? 100 : 0),
    );
    const results = all.slice(-5);
    const lines = results.flatMap(({ term }, index) =>
      Array.from({ length: WORDS }, (_, at) => ({
        operands: [lowering.word(term, at)],
        write(out) {
          out.body.i32(0);
          out.value(lowering.word(term, at)).access(OP.store, 8 * ((INPUTS + index) * WORDS + at));
        },
      })),
    );
    const words = new BigInt64Array(runtime.view.buffer, 0, (INPUTS + results.length) * WORDS);
    const unit = runtime.link(compileModule(moduleOf({ run: unitFrom(schedule(lines, []), 0) })));
    const wordsOf = (value) => Array.from({ length: WORDS }, (_, at) => wordOf(value, at));
    for (const [at, inputs] of trials.entries()) {
      const valuation = new Valuation(undefined, inputs);
      const wrong = all.findIndex(
        ({ term, values: { [at]: value } }) =>
          valuation.of(term) !== value ||
          value < term.low ||
          value > term.high ||
          value & ~term.ones ||
          ~value & term.sure,
      );
      expect(wrong, `seed ${seed}`).toBe(-1);
      words.set([...inputs.values()].flatMap(wordsOf));
      unit();
      expect(words.subarray(INPUTS * WORDS).join(), `seed ${seed}`).toBe(
        results.flatMap(({ values }) => wordsOf(values[at])).join(),
      );
    }
  }
});
