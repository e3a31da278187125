// The job of `check`.
import { check as checkSources, type Checked } from "../check/check.js";
import { layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";

export interface CheckInputs {
  readonly beneath: Spec;
  /** Files that are laid over `beneath` first, layer by layer, and are not checked. */
  readonly layers?: readonly (readonly Source[])[];
  /** Other files in which a page may look things up. */
  readonly beside?: readonly Source[];
  readonly sources: readonly Source[];
}

export interface CheckResult extends Checked {
  readonly sources: readonly Source[];
  /** The errors in the layers. */
  readonly faultsBeneath: readonly Diagnostic[];
}

export function check({ beneath, layers = [], beside = [], sources }: CheckInputs): CheckResult {
  const given = [...beside, ...layers.flat(), ...sources];
  const faultsBeneath: Diagnostic[] = [];
  const base = layers.reduce((lower, files) => {
    const { spec, messages } = layer(lower, files, given);
    faultsBeneath.push(...messages.filter(({ severity }) => severity === "error"));
    return spec;
  }, beneath);
  return { ...checkSources(base, sources, given), sources, faultsBeneath };
}
