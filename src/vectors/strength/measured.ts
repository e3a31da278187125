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

export interface Packed extends Trace {
  readonly trial: Omit<Trial, "start">;
  readonly state: Omit<Case, "decoded">;
  readonly fields: ReadonlyMap<string, bigint>;
  /** Those of the prefix, if there is one. */
  readonly bits: bigint | undefined;
}

export function packed({ trial: { start, ...trial }, ...trace }: TracedTrial): Packed {
  const { decoded, ...state } = start;
  return { ...trace, trial, state, fields: decoded.fields, bits: decoded.under?.bits };
}

export function unpacked(
  { instruction, prefix }: Target,
  { trial, state, fields, bits = 0n, ...trace }: Packed,
): TracedTrial {
  const decoded = { instruction, fields, under: prefix && { prefix, bits } };
  return { ...trace, trial: { ...trial, start: { ...state, decoded } } };
}
