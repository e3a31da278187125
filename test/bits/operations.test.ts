import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BIGINTS } from "../../src/bits/integers.js";
import { operate } from "../../src/bits/operations.js";
import { SEEDED } from "./arbitraries.js";

const floorModulo = (a, b) => ((a % b) + b) % b;
const PLAIN = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (a - floorModulo(a, b)) / b,
  modulo: floorModulo,
  quotient: (a, b) => a / b,
  remainder: (a, b) => a % b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  equivalent: (a, b) => -1n - (a ^ b),
  shiftLeft: (a, b) => a * 2n ** b,
  shiftRight: (a, b) => PLAIN.divide(a, 2n ** b),
  equal: (a, b) => BigInt(a === b),
  less: (a, b) => BigInt(a < b),
};
const DIVISIONS = ["divide", "modulo", "quotient", "remainder"];

const numbers = fc.oneof(fc.bigInt(-20n, 20n), fc.bigInt(-(1n << 130n), 1n << 130n));
const oneBit = fc.bigInt(0n, 70n).map((bit) => 1n << bit);
const marked = (values, marks) =>
  fc.record({ value: values, marks: fc.oneof(fc.constant(0n), marks), flips: values });
const defined = (value) => ({ value, marks: 0n });

describe.each(Object.entries(PLAIN))("%s", (name, plain) => {
  const counts = fc.bigInt(0n, 127n);
  const lefts = marked(numbers, fc.oneof(oneBit, numbers));
  const rights = name.startsWith("shift") ? marked(counts, counts) : lefts;
  const isAllowed = (right) => right !== 0n || !DIVISIONS.includes(name);

  test("agrees with plain arithmetic, and marks nothing that was defined", () => {
    const property = fc.property(lefts, rights, ({ value: a }, { value: b }) => {
      fc.pre(isAllowed(b));
      expect(operate(BIGINTS, name, defined(a), defined(b))).toEqual(defined(plain(a, b)));
    });
    fc.assert(property, SEEDED);
  });

  test("leaves unmarked only the bits that no undefined input can change", () => {
    const property = fc.property(lefts, rights, (left, right) => {
      const [a, b] = [left, right].map(({ value, marks, flips }) => value ^ (marks & flips));
      fc.pre(isAllowed(b) && isAllowed(right.value));
      const { value, marks } = operate(BIGINTS, name, left, right);
      expect(value).toBe(plain(left.value, right.value));
      expect((plain(a, b) ^ value) & ~marks).toBe(0n);
    });
    fc.assert(property, SEEDED);
  });
});

test.each([
  ["and", 0b1100n, 0b0100n],
  ["or", 0b1100n, 0b0010n],
  ["xor", 0b1100n, 0b0110n],
  ["add", 0b1100n, -0b10n],
  ["multiply", 0b1100n, -0b10n],
  ["shiftLeft", 2n, 0b11000n],
  ["shiftRight", 2n, 0b1n],
])("%s marks no more than it must", (name, right, marks) => {
  expect(operate(BIGINTS, name, { value: 0n, marks: 0b0110n }, defined(right)).marks).toBe(marks);
});
