// A vector with its trace, and the same as plain data that can cross threads.
import type { Trace, TracedTrial, Tracer } from "../../search/tracer.js";
import type { Target } from "../../search/reach.js";
import { runCase, type Case, type Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";

/** Runs a case again, on the reference interpreter. */
export function measure(spec: Spec, tracer: Tracer, trial: Trial): TracedTrial {
  runCase(spec, trial.start, { observer: tracer.observer });
  return { trial, ...tracer.take() };
}

type Outcome = Omit<Trial, "start" | "alternatives">;

const outcomeOf = ({ start: _start, alternatives: _others, ...outcome }: Trial): Outcome => outcome;

export interface Packed extends Trace {
  readonly trial: Outcome;
  readonly alternatives: readonly Outcome[];
  readonly state: Omit<Case, "decoded">;
  readonly fields: ReadonlyMap<string, bigint>;
  /** Those of the prefix, if there is one. */
  readonly bits: bigint | undefined;
}

export function packed({ trial, ...trace }: TracedTrial): Packed {
  const { decoded, ...state } = trial.start;
  const alternatives = (trial.alternatives ?? []).map(outcomeOf);
  return {
    ...trace,
    trial: outcomeOf(trial),
    alternatives,
    state,
    fields: decoded.fields,
    bits: decoded.under?.bits,
  };
}

export function unpacked(
  { instruction, prefix }: Target,
  { trial, alternatives, state, fields, bits = 0n, ...trace }: Packed,
): TracedTrial {
  const decoded = { instruction, fields, under: prefix && { prefix, bits } };
  const start = { ...state, decoded };
  const others = alternatives.map((each) => ({ ...each, start }));
  return { ...trace, trial: { ...trial, start, alternatives: others } };
}
