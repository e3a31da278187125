// Whether a body is arithmetic on whole numbers, however it is spelt. It is run to find out.
import { ones } from "../bits/bits.js";
import { runElement } from "../interp/builtins/element.js";
import { contextWith, type Context } from "../interp/frame.js";
import { KNOWN } from "../interp/known/values.js";
import { fieldValues } from "../interp/operands.js";
import { asItems, asNumeric, asTable, asText, NOTHING } from "../interp/value.js";
import type { Instruction } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { attempt } from "../text/diagnostic.js";

/** Wide enough for a product, a third number added, and a sign. */
const WIDER = 3;
/** No bytes or other lanes fit this width, so a body that works on lanes goes wrong at it. */
const ODD_WIDTH = 11;

/** The sources for each trial: values of no pattern first, which rule most bodies out, and then the ends of the range. */
function trialsAt(width: number): bigint[][] {
  const [most, least] = [ones(width - 1), ~ones(width - 1)];
  const [third, seventh] = [most / 3n, least / 7n];
  return [
    [third, seventh, 5n],
    [seventh, 3n, third],
    [most, most, most],
    [least, least, least],
    [most, least, most],
    [least, most, least],
    [least, -1n, -1n],
    [-1n, least, 1n],
  ];
}

/**
 * As in a sum or a product, the low bits of the first result must follow from the low bits of the
 * sources, and it must sometimes be too large for a register. Each field that is no register holds 1.
 */
export function canOverflow(blank: Context, instruction: Instruction): boolean {
  const { spec } = blank;
  const [{ xlen }, { sources, results }] = [spec.widths, rolesOf(spec, instruction)];
  const isWhole = (name: string): boolean => instruction.fields.get(name)?.means === "contents";
  if (results.length === 0 || ![...sources, ...results].every(isWhole)) return false;
  const { span } = instruction.body.code;
  const fields = fieldValues(KNOWN, instruction, new Map(), () => 1n);
  /** Undefined if it traps, or leaves a bit undefined. */
  const resultAt = (width: number, trial: readonly bigint[]): bigint | undefined => {
    const budget = { work: 0, depth: 0, contacts: 0 };
    const outcome = runElement({
      context: { ...contextWith(blank, fields, { budget }), instruction },
      sources: sources.map((_, at) => KNOWN.vector(width, KNOWN.integer(trial[at] ?? 1n))),
      xlen: width,
      previous: [],
      fields: new Map(),
      span,
    });
    const { members } = asTable(outcome, span);
    const [first = NOTHING] = asItems(members.get("results") ?? NOTHING, span);
    const { value, marks } = asNumeric<bigint>(first, span);
    const hasTrapped = asText(members.get("trap") ?? NOTHING, span) !== "";
    return hasTrapped || marks !== 0n ? undefined : BigInt.asIntN(width, value);
  };
  const verdict = attempt([], () => {
    let hasOverflowed = false;
    // At XLEN itself, a mask that has the top bit would pass for an overflow.
    const width = xlen + ODD_WIDTH;
    for (const trial of trialsAt(width)) {
      const [narrow, wide] = [resultAt(ODD_WIDTH, trial), resultAt(WIDER * width, trial)];
      if (wide === undefined || narrow === undefined) continue;
      if (BigInt.asIntN(ODD_WIDTH, wide) !== narrow) return false;
      hasOverflowed ||= wide !== BigInt.asIntN(width, wide);
    }
    return hasOverflowed;
  });
  return verdict ?? false;
}
