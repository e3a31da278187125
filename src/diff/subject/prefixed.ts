// What an instruction does under a prefix, for every value of the prefix's bits.
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import { freeWidthOf } from "../../spec/pieces.js";
import type { Term } from "../../ir/ir.js";
import { same } from "../../ir/make.js";
import { not } from "../../ir/terms.js";
import { fieldsOf, specialiseFragment, type Options } from "../../specialise/specialise.js";
import { type Exit } from "../../specialise/symbolic/explorer.js";
import { parseRunnable } from "../../syntax/parse.js";
import { both, type Pair } from "../../text/pair.js";
import { PrefixReading, unfollowed } from "./prefix-reading.js";
import type { Behaviours } from "./subject.js";

/** The input that holds a prefix's bits. No field can have this name. */
export const PREFIX = "prefix bits";

/** Statements for one length. A loop that needs more, over all its modes, is beyond the solver too. */
const EFFORT = 6000;

export interface PrefixedPair {
  readonly specs: Pair<Spec>;
  readonly instructions: Pair<Instruction>;
  readonly prefixes: Pair<Prefix>;
  /** The instruction's own fields. */
  readonly terms: Pair<ReadonlyMap<string, Term>>;
}

/** One pair for each piece of code that the prefix may choose. */
export function* prefixedBehaviours(
  { specs, instructions, prefixes, terms }: PrefixedPair,
  options: Options,
): Generator<Behaviours> {
  const { unknowns } = options;
  const scalar = both((side) => fieldsOf(instructions[side], unknowns, terms[side]));
  const widths = both((side) => freeWidthOf(prefixes[side].encoding));
  const readings = both((side) => {
    const [spec, prefix, instruction] = [specs[side], prefixes[side], instructions[side]];
    const profile = profileOf(spec, prefix, instruction);
    if (profile instanceof Trap || spec.lacks || widths.old !== widths.new) unfollowed();
    const bits = unknowns.input(PREFIX, widths[side]);
    return new PrefixReading(spec, { prefix, profile, instruction }, scalar[side], bits, unknowns);
  });
  const pairs = readings.old.runs.flatMap((old) =>
    readings.new.runs
      .filter(
        ({ when }) =>
          readings.new.runs.length === 1 || readings.old.runs.length === 1 || same(when, old.when),
      )
      .map((recent) => ({ old, new: recent })),
  );
  const counts = both((side) => readings[side].runs.length);
  if (pairs.length !== Math.max(counts.old, counts.new)) unfollowed();
  for (const runs of pairs) {
    // The inputs that another pair covers end alike on both sides here.
    const elsewhere = [runs.old, runs.new].map(({ when }): Exit => ({
      kind: "trap",
      trap: "",
      reason: undefined,
      when: not(when),
    }));
    yield both((side) => {
      const { fields, exits } = readings[side];
      const residual = specialiseFragment(
        specs[side],
        {
          statements: parseRunnable(runs[side].code),
          inputs: fields,
          scalarFields: scalar[side],
          instruction: instructions[side],
        },
        { ...options, effort: EFFORT },
      );
      return { residual: { ...residual, exits: [...exits, ...elsewhere, ...residual.exits] } };
    });
  }
}
