// Ordered decision diagrams. Within one store, those that always give the same leaf are one object.

/** A leaf for each setting of some bits. It holds a number, or something `Other`. */
export type DiagramOf<Other> = Readonly<
  | { id: number; level: number; ifSet: DiagramOf<Other>; ifClear: DiagramOf<Other>; value?: never }
  | { id: number; level: number; ifSet?: never; ifClear?: never; value: bigint | Other }
>;

export type Combine<Other> = (one: bigint | Other, other: bigint | Other) => DiagramOf<Other>;

/** Two ids and a level fit in one exact number. */
const [IDS, LEVELS] = [2 ** 22, 2 ** 8];

export const pairKey = (one: { id: number }, other: { id: number }): number =>
  one.id * IDS + other.id;

/** What is left of a diagram once the bit at some level, no lower than its own, is known. */
export function arm<Other>(
  diagram: DiagramOf<Other>,
  level: number,
  isSet: boolean,
): DiagramOf<Other> {
  if (!diagram.ifSet || diagram.level !== level) return diagram;
  return isSet ? diagram.ifSet : diagram.ifClear;
}

/** It throws a `RangeError` when it is full. */
export class DiagramStore<Other> {
  /** How many nodes and leaves it has. */
  size = 0;
  readonly #leaves = new Map<bigint | Other, DiagramOf<Other>>();
  readonly #nodes = new Map<number, DiagramOf<Other>>();
  readonly #results = new Map<string, Map<number, DiagramOf<Other>>>();
  readonly always = this.leaf(1n);
  readonly never = this.leaf(0n);

  leaf(value: bigint | Other): DiagramOf<Other> {
    let leaf = this.#leaves.get(value);
    if (!leaf) this.#leaves.set(value, (leaf = { id: this.size++, level: Infinity, value }));
    return leaf;
  }

  /** A test of the bit at some level. */
  node(level: number, ifSet: DiagramOf<Other>, ifClear: DiagramOf<Other>): DiagramOf<Other> {
    if (ifSet === ifClear) return ifSet;
    if (this.size >= IDS || level >= LEVELS) throw new RangeError("a diagram is too large");
    if (ifSet.level <= level || ifClear.level <= level)
      return this.choose(this.node(level, this.always, this.never), ifSet, ifClear);
    const key = pairKey(ifSet, ifClear) * LEVELS + level;
    let node = this.#nodes.get(key);
    if (!node) this.#nodes.set(key, (node = { id: this.size++, level, ifSet, ifClear }));
    return node;
  }

  /** An operation on the leaves. Its results are remembered under its `name`. */
  apply(
    name: string,
    combine: Combine<Other>,
    left: DiagramOf<Other>,
    right: DiagramOf<Other>,
  ): DiagramOf<Other> {
    const known = this.#results.get(name) ?? new Map<number, DiagramOf<Other>>();
    this.#results.set(name, known);
    const visit = (one: DiagramOf<Other>, other: DiagramOf<Other>): DiagramOf<Other> => {
      if (!one.ifSet && !other.ifSet) return combine(one.value, other.value);
      const key = pairKey(one, other);
      let result = known.get(key);
      if (!result) {
        const level = Math.min(one.level, other.level);
        const ifSet = visit(arm(one, level, true), arm(other, level, true));
        const ifClear = visit(arm(one, level, false), arm(other, level, false));
        known.set(key, (result = this.node(level, ifSet, ifClear)));
      }
      return result;
    };
    return visit(left, right);
  }

  /** Where the test's leaf is neither 0 nor 1, and the arms differ, that leaf is the result. */
  choose(
    test: DiagramOf<Other>,
    one: DiagramOf<Other>,
    other: DiagramOf<Other>,
    known = new Map<string, DiagramOf<Other>>(),
  ): DiagramOf<Other> {
    if (one === other || test === this.always) return one;
    if (test === this.never) return other;
    const level = Math.min(test.level, one.level, other.level);
    if (level === Infinity) return test;
    const key = `${test.id} ${one.id} ${other.id}`;
    const at = (bit: boolean): DiagramOf<Other> =>
      this.choose(arm(test, level, bit), arm(one, level, bit), arm(other, level, bit), known);
    const result = known.get(key) ?? this.node(level, at(true), at(false));
    known.set(key, result);
    return result;
  }
}
