import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { disassemble } from "../../src/asm/disassemble.js";
import { rangeOf } from "../../src/asm/operands.js";
import { instructionBehind } from "../../src/asm/resolve.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { spellingsOf } from "../../src/spec/instructions.js";
import { attempt } from "../../src/text/diagnostic.js";
import { AS, assembled, gnuWords } from "../binutils.js";
import { lacks } from "../support.js";

const spec = bundledSpec();
const SAMPLES = Number(process.env.MSB0_SAMPLES ?? 3);

/** Operands that few random numbers would suit, and those of aliases that have no declared range. */
const LIKELY = {
  BO: fc.constantFrom(0, 2, 4, 6, 7, 8, 10, 12, 14, 15, 16, 18, 20, 24, 25, 26, 27),
  FXM: fc.oneof(fc.nat(255), fc.constantFrom(1, 2, 4, 8, 16, 32, 64, 128)),
  target: fc.integer({ min: -8192, max: 8191 }).map((words) => 4 * words),
  value: fc.integer({ min: -32769, max: 32769 }),
  n: fc.oneof(fc.nat(31), fc.constantFrom(0, 32, 33, 64, 65)),
  mask: fc
    .tuple(fc.nat(31), fc.nat(31), fc.boolean())
    .map(([a, b, wraps]) => (2 ** (Math.max(a, b) + 1) - 2 ** Math.min(a, b)) ^ (wraps ? -1 : 0))
    .map((mask) => mask >>> 0 || 1),
};

function operandFor(name, kind) {
  if (LIKELY[name] && !(name === "n" && kind.width)) return LIKELY[name];
  const [min, max] = rangeOf(kind).map(Number);
  const step = kind.means === "pair" ? 2 : (kind.scale ?? 1);
  const steps = fc.integer({ min: min / step, max: Math.floor(max / step) });
  return fc.noBias(steps).map((each) => each * step);
}

/** Every way to write every instruction and alias that the spec has. */
function shapes() {
  const real = [...spellingsOf(spec)].map(([mnemonic, { instruction }]) => ({
    mnemonic,
    operands: instruction.syntax.operands,
    kindOf: ({ name }) => instruction.fields.get(name),
  }));
  const aliases = [...spec.aliases.values()].flat().map(({ mnemonic, operands }) => ({
    mnemonic,
    operands,
    kindOf: ({ name, annotation }) => ({ ...spec.operands.get(name), ...annotation }),
  }));
  // test/specs/eight-byte.test.ts has the instructions of two words.
  const isShort = ({ mnemonic }) => !instructionBehind(spec, mnemonic)?.encoding?.isLong;
  return [...real, ...aliases].filter(isShort).flatMap((shape) => {
    const required = shape.operands.filter(({ isOptional }) => !isOptional);
    const isWhole = required.length === shape.operands.length;
    return isWhole ? [shape] : [shape, { ...shape, operands: required }];
  });
}

function linesFor({ mnemonic, operands, kindOf }, count, seed) {
  const values = fc.tuple(...operands.map((each) => operandFor(each.name, kindOf(each))));
  const spell = (value, at) => (operands[at].isBase ? `(${value})` : `${at ? "," : " "}${value}`);
  return fc
    .sample(values, { numRuns: count, seed })
    .map((all) => mnemonic + all.map(spell).join(""));
}

function ourWord(line) {
  const faults = [];
  return attempt(faults, () => assembled(line).instructions[0].words[0]) ?? faults[0].message;
}

/** Lines that GNU as takes, with its words. Those that it refuses are drawn again. */
function takenByGnu(all, processor) {
  const [taken, outOfRange] = [[], []];
  let waiting = all;
  for (const [round, count] of [SAMPLES, 60].entries()) {
    const drawn = waiting.flatMap((shape, at) =>
      linesFor(shape, count, 2 * at + round).map((line) => ({ shape, line })),
    );
    const words = gnuWords(
      drawn.map(({ line }) => line),
      processor,
    );
    taken.push(
      ...drawn
        .map((each, at) => ({ ...each, word: words[at] }))
        .filter(({ word }) => typeof word === "number"),
    );
    outOfRange.push(...drawn.filter((_, at) => /out of range/.test(words[at])));
    const done = new Set(taken.map(({ shape }) => shape));
    waiting = waiting.filter((shape) => !done.has(shape));
  }
  return { taken, waiting, outOfRange };
}

function knownTo(processor, all) {
  const mnemonics = [...new Set(all.map(({ mnemonic }) => mnemonic))];
  const answers = gnuWords(mnemonics, processor);
  const known = new Set(mnemonics.filter((_, at) => !/unrecognized opcode/.test(answers[at])));
  return all.filter(({ mnemonic }) => known.has(mnemonic));
}

describe.skipIf(lacks(AS))("against GNU as", () => {
  test("every instruction and alias gives the same word, and disassembles back to it", () => {
    const all = shapes();
    const current = new Set(knownTo("power10", all));
    // GNU as has the operands of a later draft for setvl and svstep.
    const others = knownTo("any", all).filter(
      (shape) => !current.has(shape) && !/^(setvl|svstep)/.test(shape.mnemonic),
    );
    const results = [takenByGnu([...current], "power10"), takenByGnu(others, "any")];
    const taken = results.flatMap((result) => result.taken);

    const untested = results.flatMap(({ waiting }) => waiting);
    expect.soft(untested.map((shape) => linesFor(shape, 1, 0)[0])).toEqual([]);
    expect(current.size).toBeGreaterThan(1500);

    const differing = [...new Map(taken.map(({ line, word }) => [line, word]))]
      .map(([line, word]) => ({ line, gnu: word, ours: ourWord(line) }))
      .filter(({ gnu, ours }) => gnu !== ours);
    expect.soft(differing).toEqual([]);

    const refused = results.flatMap(({ outOfRange }) => outOfRange.map(({ line }) => line));
    expect(refused.length).toBeGreaterThan(0);
    expect.soft(refused.filter((line) => typeof ourWord(line) === "number")).toEqual([]);

    const words = [...new Set(taken.map(({ word }) => word))];
    const listing = disassemble(spec, words).map(({ asm }) => asm);
    expect(listing.filter((line) => line.startsWith(".long"))).toEqual([]);
    expect(assembled(listing.join("\n")).instructions.map((each) => each.words[0])).toEqual(words);
  });

  test("GNU as knows every scalar instruction", () => {
    const scalar = [...spellingsOf(spec)]
      .filter(([, { instruction }]) => instruction.syntax.span.source.name.includes("/scalar/"))
      .map(([mnemonic]) => ({ mnemonic }));
    expect(scalar.length).toBeGreaterThan(400);
    expect(knownTo("any", scalar)).toEqual(scalar);
  });
});
