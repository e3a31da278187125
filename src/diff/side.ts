import { layer } from "../spec/layer.js";
import type { Register, Spec } from "../spec/model.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { both, unionOf, type Pair } from "../text/pair.js";

/** One revision. */
export interface Side {
  readonly spec: Spec;
  /** Against the bundled set, only what the other side defines is compared. */
  readonly isBundled?: boolean;
  /** Its own files, by their paths within it. Their blocks and tables are all accounted for. */
  readonly files: ReadonlyMap<string, Source>;
  /** What was said as its files were read. */
  readonly messages: readonly Diagnostic[];
  /** Set if the side is one block: the line that picks it, or none for a whole file of pseudocode. */
  readonly focus?: { readonly source: Source; readonly line: number | undefined };
}

/** Some files laid over a spec. `given` holds any others that they may draw on. */
export function sideOf(
  beneath: Spec,
  files: ReadonlyMap<string, Source>,
  given: readonly Source[] = [],
): Side {
  const sources = [...files.values()];
  return { ...layer(beneath, sources, [...given, ...sources]), files };
}

/** The same specs, with each register in one slot on both sides, so that they can share a state. */
export function aligned(specs: Pair<Spec>): Pair<Spec> {
  const named = (name: string): Register[] =>
    [specs.old, specs.new].flatMap(({ registers }) => registers.get(name) ?? []);
  const slots = new Map<string, number>();
  let next = 0;
  for (const name of unionOf(both((side) => specs[side].registers.keys()))) {
    slots.set(name, next);
    next += Math.max(...named(name).map(({ count = 1 }) => count));
  }
  return both((side) => {
    const spec = specs[side];
    const placed = [...spec.registers].map(([name, register]): [string, Register] => {
      const slot = slots.get(name) ?? register.slot;
      return [name, slot === register.slot ? register : { ...register, slot }];
    });
    const isSame = placed.every(([name, register]) => spec.registers.get(name) === register);
    return isSame ? spec : { ...spec, registers: new Map(placed) };
  });
}
