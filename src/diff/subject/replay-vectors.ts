// Turns a program and a point into a vector for each side, by the path that `verify` takes.
import { ELEMENTS } from "../../prove/induction/run.js";
import type { Point } from "../../prove/question.js";
import { run } from "../../run/run.js";
import { changesOf, settingsOf } from "../../run/state.js";
import { hexWords } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import { hex } from "../../text/numbers.js";
import { readVector } from "../../vectors/vector.js";
import { prepare, verifyAll } from "../../vectors/verify.js";
import { both, complete, SIDES, type Pair } from "../../text/pair.js";
import type { Counterexample, VectorJson } from "../result.js";
import { differencesOf, stateOf } from "./states.js";

/** Assembly, words, or both. */
export interface Program {
  readonly asm?: readonly string[];
  readonly words?: readonly number[];
  /** How a report shows it. */
  readonly label: string;
  /** Whether it is a difference that only one side can assemble it. */
  readonly mayBeRefused?: boolean;
  /** By default, one. */
  readonly steps?: number;
}

/** Undefined if the program does not assemble. */
function finished(
  spec: Spec,
  start: VectorJson,
  mayBeRefused: boolean,
): { vector: VectorJson; error: Diagnostic | undefined } | undefined {
  const errors: Diagnostic[] = [];
  const prepared = attempt(errors, () => prepare(spec, readVector({ data: start })));
  if (mayBeRefused && errors[0])
    return { vector: { ...start, error: errors[0].code }, error: errors[0] };
  if (!prepared || prepared.mismatches.length > 0) return undefined;
  const { machine, program } = prepared;
  const before = machine.copy();
  const outcome = attempt(errors, () =>
    run(machine, { program, steps: start.steps, elements: start.elements, mayLeave: true }),
  );
  const [error] = errors;
  const vector = error
    ? { ...start, error: error.code }
    : {
        ...start,
        ...changesOf(before, machine),
        ...(outcome?.trap && { trap: outcome.trap.trap }),
      };
  return { vector, error };
}

/** Undefined unless the sides differ, and each vector passes under its own. */
export function replayVectors(
  specs: Pair<Spec>,
  name: string,
  { asm, words, label, steps = 1, mayBeRefused = false }: Program,
  point: Point,
): Counterexample | undefined {
  const initial = stateOf(specs, point);
  const faults = point.faults.map((range) => range.map(hex));
  const elements = point.inputs.get(ELEMENTS);
  const ends = complete(
    both((side) =>
      finished(
        specs[side],
        {
          name: `${name} (${side})`,
          ...(asm && { asm }),
          ...(words && { code: hexWords(specs[side], words) }),
          steps,
          ...(elements !== undefined && { elements: Number(elements) }),
          initial,
          ...(faults.length > 0 && { faults }),
          final: {},
        },
        mayBeRefused,
      ),
    ),
  );
  if (!ends) return undefined;
  const vectors = both((side) => ends[side].vector);
  const differences = differencesOf(initial, vectors);
  if (differences.length === 0) return undefined;
  if (SIDES.some((side) => verifyAll(specs[side], [{ data: vectors[side] }]).passed === 0))
    return undefined;
  const inputs = settingsOf(initial);
  if (faults.length > 0) inputs.faults = faults.map((range) => range.join("..")).join(",");
  if (elements !== undefined) inputs.elements = String(elements);
  return { program: label, inputs, differences, errors: both((side) => ends[side].error), vectors };
}
