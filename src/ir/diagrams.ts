// Decision diagrams over a few one-bit inputs, such as a prefix's bits. They tell exactly which
// modes a path can be in, where ranges cannot, and so keep one mode's code out of another's.
import { applyBinary } from "./bounds.js";
import { isBinary, type Term } from "./ir.js";
import { constant } from "./make.js";
import { isCondition, select } from "./terms.js";

/** A number for each setting of the bits. A leaf has no `value` where other inputs matter too. */
export type Diagram = Readonly<
  | { id: number; level: number; ifSet: Diagram; ifClear: Diagram; value?: never }
  | { id: number; level: number; ifSet?: never; ifClear?: never; value: bigint | undefined }
>;

type Leaf = bigint | undefined;
type Combine = (one: Leaf, other: Leaf) => Leaf;

/** A term that is deeper than this, or has more values, is taken to depend on other inputs. */
const [MOST_DEPTH, MOST_NODES] = [400, 3000];

const COMBINE = {
  both: (one, other) => (one === 0n || other === 0n ? 0n : 1n),
  either: (one, other) => (one === 0n && other === 0n ? 0n : 1n),
  orBit: (one, other) => (one === 1n || other === 1n ? 1n : one === 0n ? other : undefined),
  andBits: (one, other) =>
    one === 0n || other === 0n
      ? 0n
      : one === undefined || other === undefined
        ? undefined
        : one & other,
} satisfies Record<string, Combine>;

export class Diagrams {
  readonly #levels: ReadonlyMap<Term, number>;
  readonly #bits: readonly Term[];
  readonly #leaves = new Map<Leaf, Diagram>();
  readonly #nodes = new Map<number, Diagram>();
  readonly #ofTerms = new WeakMap<Term, Diagram>();
  readonly #results = new Map<string, Map<number, Diagram>>();
  #count = 0;
  readonly always = this.#leaf(1n);
  readonly never = this.#leaf(0n);
  readonly #unknown = this.#leaf(undefined);

  /** The bits that the most depends on should come first. */
  constructor(bits: readonly Term[]) {
    this.#bits = bits;
    this.#levels = new Map(bits.map((bit, level) => [bit, level]));
  }

  of(term: Term, depth = 0): Diagram {
    if (term.kind === "constant") return this.#leaf(term.value);
    let diagram = this.#ofTerms.get(term);
    if (!diagram && depth > MOST_DEPTH) return this.#unknown;
    if (!diagram) {
      const before = this.#count;
      diagram = this.#compute(term, depth + 1);
      if (this.#count - before > MOST_NODES && !isCondition(term)) diagram = this.#unknown;
      this.#ofTerms.set(term, diagram);
    }
    return diagram;
  }

  /** The settings among `within` at which a diagram may be other than zero. */
  both(within: Diagram, diagram: Diagram): Diagram {
    if (within === this.never || diagram === this.#unknown) return within;
    return this.#apply("both", COMBINE.both, within, diagram);
  }

  either(one: Diagram, other: Diagram): Diagram {
    return this.#apply("either", COMBINE.either, one, other);
  }

  /** The values that a term takes at some settings. Undefined if other inputs matter there. */
  valuesOf(term: Term, within: Diagram): Set<bigint> | undefined {
    const [values, seen] = [new Set<bigint>(), new Set<number>()];
    const visit = (guard: Diagram, diagram: Diagram): boolean => {
      if (guard === this.never) return true;
      if (!diagram.ifSet) return diagram.value !== undefined && values.add(diagram.value).size > 0;
      if (seen.size === seen.add(pairKey(guard, diagram)).size) return true;
      const level = Math.min(guard.level, diagram.level);
      return [true, false].every((bit) => visit(arm(guard, level, bit), arm(diagram, level, bit)));
    };
    return visit(within, this.of(term)) ? values : undefined;
  }

  /** A diagram with no unknown leaf, as a term. */
  termOf(root: Diagram): Term {
    const terms = new Map<Diagram, Term>();
    const visit = (diagram: Diagram): Term => {
      const bit = this.#bits[diagram.level];
      if (!diagram.ifSet || !bit) return constant(diagram.value ?? 0n);
      const term = terms.get(diagram) ?? select(bit, visit(diagram.ifSet), visit(diagram.ifClear));
      terms.set(diagram, term);
      return term;
    };
    const term = visit(root);
    if (term.kind !== "constant") this.#ofTerms.set(term, root);
    return term;
  }

  #compute(term: Term, depth: number): Diagram {
    const level = this.#levels.get(term);
    if (level !== undefined) return this.#node(level, this.always, this.never);
    const { kind } = term;
    if (kind === "select") {
      const [condition, ifTrue, ifFalse] = term.operands;
      const test = this.of(condition, depth);
      if (test === this.#unknown && term.high - term.low > 1n) return test;
      return this.#choose(test, this.of(ifTrue, depth), this.of(ifFalse, depth), new Map());
    }
    if (!isBinary(term)) return this.#unknown;
    const binary = term.kind;
    const [left, right] = term.operands;
    const first = this.of(left, depth);
    if (kind === "and") return this.#apply(kind, COMBINE.andBits, first, this.of(right, depth));
    if (kind === "or" && isCondition(term))
      return this.#apply("orBit", COMBINE.orBit, first, this.of(right, depth));
    const second = first === this.#unknown ? first : this.of(right, depth);
    if (second === this.#unknown) return second;
    const combine: Combine = (one, other) =>
      one === undefined || other === undefined ? undefined : applyBinary(binary, one, other);
    return this.#apply(kind, combine, first, second);
  }

  #apply(name: string, combine: Combine, left: Diagram, right: Diagram): Diagram {
    const known = this.#results.get(name) ?? new Map<number, Diagram>();
    this.#results.set(name, known);
    const visit = (one: Diagram, other: Diagram): Diagram => {
      if (!one.ifSet && !other.ifSet) return this.#leaf(combine(one.value, other.value));
      const key = pairKey(one, other);
      let result = known.get(key);
      if (!result) {
        const level = Math.min(one.level, other.level);
        const at = (bit: boolean): Diagram => visit(arm(one, level, bit), arm(other, level, bit));
        known.set(key, (result = this.#node(level, at(true), at(false))));
      }
      return result;
    };
    return visit(left, right);
  }

  #choose(test: Diagram, one: Diagram, other: Diagram, known: Map<string, Diagram>): Diagram {
    if (one === other || test === this.always) return one;
    if (test === this.never) return other;
    const level = Math.min(test.level, one.level, other.level);
    if (level === Infinity) return this.#unknown;
    const key = `${test.id} ${one.id} ${other.id}`;
    const at = (bit: boolean): Diagram =>
      this.#choose(arm(test, level, bit), arm(one, level, bit), arm(other, level, bit), known);
    const result = known.get(key) ?? this.#node(level, at(true), at(false));
    known.set(key, result);
    return result;
  }

  #leaf(value: Leaf): Diagram {
    const leaf = this.#leaves.get(value) ?? { id: this.#count++, level: Infinity, value };
    this.#leaves.set(value, leaf);
    return leaf;
  }

  #node(level: number, ifSet: Diagram, ifClear: Diagram): Diagram {
    if (ifSet === ifClear) return ifSet;
    const key = pairKey(ifSet, ifClear) * LEVELS + level;
    const node = this.#nodes.get(key) ?? { id: this.#count++, level, ifSet, ifClear };
    if (this.#count >= IDS || level >= LEVELS) throw new RangeError("a diagram is too large");
    this.#nodes.set(key, node);
    return node;
  }
}

/** Two ids and a level fit in one exact number. */
const [IDS, LEVELS] = [2 ** 22, 2 ** 8];
const pairKey = (one: Diagram, other: Diagram): number => one.id * IDS + other.id;

function arm(diagram: Diagram, level: number, bit: boolean): Diagram {
  return diagram.ifSet && diagram.level === level
    ? bit
      ? diagram.ifSet
      : diagram.ifClear
    : diagram;
}
