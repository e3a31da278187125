// Runs a block of each side on one point, by the path that `eval` takes.
import { evaluateBlock } from "../../eval/evaluate-block.js";
import { evaluationJson } from "../../eval/json.js";
import type { Value } from "../../interp/value.js";
import { Machine, startOf } from "../../machine/machine.js";
import type { Point } from "../../prove/question.js";
import { parseSetting } from "../../run/settings.js";
import { settingsOf } from "../../run/state.js";
import { wordBytes, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import { hex } from "../../text/numbers.js";
import type { Snippet } from "../../text/source.js";
import { both, type Pair } from "../../text/pair.js";
import type { Counterexample, Evaluation } from "../result.js";
import { describeValue } from "./aspects.js";
import { differencesOf, stateOf } from "./states.js";

/** The name under which a block's `return` is compared. No local can have it. */
export const RETURNED = "return";

export interface Call {
  readonly code: Snippet;
  /** The line that picks the block in its file, and a function in the block. */
  readonly line: number | undefined;
  /** Its free names, as `--set` takes them. */
  readonly names: Readonly<Record<string, string>>;
  readonly as?: { readonly decoded: Decoded; readonly text: string };
}

interface End {
  readonly evaluation: Evaluation;
  readonly values: ReadonlyMap<string, Value | undefined>;
  readonly error: Diagnostic | undefined;
}

function finished(spec: Spec, { code, line, names, as }: Call, state: Call["names"]): End {
  const inputs = { ...names, ...state };
  const errors: Diagnostic[] = [];
  const result = attempt(errors, () =>
    evaluateBlock(new Machine(spec), code, {
      settings: Object.entries(inputs).map(([key, value]) => parseSetting(`${key}=${value}`)),
      as: as?.decoded,
      line,
    }),
  );
  const { locals = [], returned, trap } = result ?? {};
  const outcome = result ? evaluationJson(result) : { error: errors[0]?.code };
  return {
    evaluation: { source: code.span.source.name, line, inputs, as: as?.text, outcome },
    values: new Map(trap ? [] : [...locals, [RETURNED, returned]]),
    error: errors[0],
  };
}

/** Undefined unless the sides differ in state, in what they return, or in the named locals. */
export function replayBlocks(
  specs: Pair<Spec>,
  calls: Pair<Call>,
  results: readonly string[],
  point: Point,
): Counterexample | undefined {
  const initial = stateOf(specs, point);
  const ends = both((side) => finished(specs[side], calls[side], settingsOf(initial)));
  // A block that leaves NIA alone goes on to the next word.
  const pc = hex(
    BigInt(typeof initial.pc === "string" ? initial.pc : startOf(specs.old)) +
      BigInt(wordBytes(specs.old)),
  );
  const outcomes = both((side) => ends[side].evaluation.outcome);
  const hasValues = !ends.old.error && !ends.new.error && outcomes.old.trap === outcomes.new.trap;
  const differences = [
    ...differencesOf({ ...initial, pc }, outcomes),
    ...(hasValues ? [RETURNED, ...results] : [])
      .map((key) => ({ key, ...both((side) => describeValue(ends[side].values.get(key))) }))
      .filter((difference) => difference.old !== difference.new),
  ];
  if (differences.length === 0) return undefined;
  const inputs = Object.entries(ends.old.evaluation.inputs).filter(
    ([, value]) => !/^(0x)?0+$/.test(value),
  );
  return {
    program: calls.old.as?.text,
    inputs: Object.fromEntries(inputs),
    differences,
    errors: both((side) => ends[side].error),
    evaluations: both((side) => ends[side].evaluation),
  };
}
