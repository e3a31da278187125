import fc from "fast-check";

export const SEEDED = { seed: 1, numRuns: 300 };

const numberOf = (width) => fc.bigInt(0n, (1n << BigInt(width)) - 1n);

/** Widths on both sides of a word, and of the table of small masks. */
export const widths = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 250, max: 300 }));

const vectorOf = (width) =>
  fc.record({
    width: fc.constant(width),
    value: numberOf(width),
    marks: fc.oneof(fc.constant(0n), numberOf(width)),
  });

export const vectors = widths.chain(vectorOf);
