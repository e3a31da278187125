import fc from "fast-check";
import { expect, test } from "vitest";
import * as A from "../../src/bits/arrange.js";
import * as B from "../../src/bits/bits.js";
import { BIGINTS } from "../../src/bits/integers.js";
import { SEEDED, vectors, widths } from "./arbitraries.js";

// The model of a vector is a string with a character for each bit, from bit 0: 0 and 1 are defined,
// and 2 and 3 are the same values marked.
const digits = (number, width) => (width === 0 ? "" : number.toString(2).padStart(width, "0"));
function spell({ width, value, marks }) {
  const [values, marked] = [digits(value, width), digits(marks, width)];
  expect([values.length, marked.length]).toEqual([width, width]);
  return Array.from(values, (digit, at) => Number(digit) + 2 * Number(marked[at])).join("");
}

const expectAlways = (...parts) => fc.assert(fc.property(...parts), SEEDED);
const numbers = fc.bigInt(-(1n << 320n), 1n << 320n);
const ranges = vectors.chain((vector) => {
  const bit = fc.nat(vector.width - 1);
  return fc.tuple(bit, bit).map((ends) => [vector, Math.min(...ends), Math.max(...ends)]);
});

test("a vector keeps the low bits of any number, and of its marks", () => {
  expectAlways(widths, numbers, numbers, (width, value, marks) => {
    const low = (number) => BigInt.asUintN(width, number);
    expect(B.bits(width, value, marks)).toEqual({ width, value: low(value), marks: low(marks) });
  });
});

test("a signed reading gives bit 0 a negative weight, and copies its mark upwards", () => {
  expectAlways(vectors, (vector) => {
    const weigh = (number) => number - 2n * (number & (1n << BigInt(vector.width - 1)));
    expect(A.signed(BIGINTS, vector)).toEqual({
      value: weigh(vector.value),
      marks: weigh(vector.marks),
    });
  });
});

test("a number fits from the least signed value to the greatest unsigned one", () => {
  expectAlways(widths, (width) => {
    const [least, most] = [-(2n ** BigInt(width - 1)), 2n ** BigInt(width) - 1n];
    const fitting = [least - 1n, least, 0n, most, most + 1n].map((value) => B.fits(value, width));
    expect(fitting).toEqual([false, true, true, true, false]);
  });
});

test("bitLength counts the digits of the magnitude", () => {
  expect(B.bitLength(0n)).toBe(0);
  expectAlways(numbers, (value) => {
    expect(B.bitLength(value)).toBe(value.toString(2).replace(/^-|^0/, "").length);
  });
});

test("a slice includes both ends, and counts from the most significant bit", () => {
  expectAlways(ranges, ([vector, first, last]) => {
    expect(spell(B.slice(vector, first, last))).toBe(spell(vector).slice(first, last + 1));
  });
});

test("replacing bits changes their values and marks, and no others", () => {
  expectAlways(
    ranges,
    numbers,
    fc.oneof(fc.constant(0n), numbers),
    ([vector, first, last], ...given) => {
      const [part, old] = [B.bits(last - first + 1, ...given), spell(vector)];
      const shift = BigInt(vector.width - 1 - last);
      const mask = B.ones(part.width) << shift;
      expect(
        spell({ ...vector, ...A.overlaid(BIGINTS, vector, A.raised(BIGINTS, part, shift), mask) }),
      ).toBe(old.slice(0, first) + spell(part) + old.slice(last + 1));
    },
  );
});

test("concatenation and replication put bits side by side", () => {
  expectAlways(vectors, vectors, fc.nat(5), (high, low, count) => {
    expect(spell(A.concatenate(BIGINTS, high, low))).toBe(spell(high) + spell(low));
    expect(spell(A.replicate(BIGINTS, high, count))).toBe(spell(high).repeat(count));
  });
});

test("a rotation takes any count modulo the width", () => {
  expectAlways(vectors, fc.integer({ min: -1000, max: 1000 }), (vector, count) => {
    const [old, cut] = [spell(vector), count % vector.width];
    expect(spell(A.rotateLeft(BIGINTS, vector, BigInt(count)))).toBe(
      old.slice(cut) + old.slice(0, cut),
    );
  });
});

test("a mask has ones from its first bit to its last, going round the end if need be", () => {
  expectAlways(widths, fc.nat(), fc.nat(), (width, from, to) => {
    const wanted = Array.from({ length: width }, () => 0);
    for (let bit = from % width; ; bit = (bit + 1) % width) {
      wanted[bit] = 1;
      if (bit === to % width) break;
    }
    expect(
      spell(B.bits(width, A.mask(BIGINTS, width, BigInt(from % width), BigInt(to % width)))),
    ).toBe(wanted.join(""));
  });
});

test("swapping bytes reverses them", () => {
  expectAlways(fc.integer({ min: 1, max: 16 }), numbers, numbers, (size, value, marks) => {
    const vector = B.bits(8 * size, value, marks);
    expect(spell({ ...vector, ...A.swapBytes(BIGINTS, vector, size) })).toBe(
      spell(vector).match(/.{8}/g).toReversed().join(""),
    );
  });
});

test("a vector may have no bits", () => {
  const [none, one] = [B.bits(0, -1n, -1n), B.bits(1, 1n)];
  expect(none).toEqual({ width: 0, value: 0n, marks: 0n });
  expect([A.rotateLeft(BIGINTS, none, 3n), A.replicate(BIGINTS, none, 3)]).toEqual([none, none]);
  expect([A.concatenate(BIGINTS, none, one), A.concatenate(BIGINTS, one, none)]).toEqual([
    one,
    one,
  ]);
});
