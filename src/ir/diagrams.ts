// Decision diagrams over the bits of a few inputs, such as a prefix's. They tell exactly which
// modes a path can be in, where ranges cannot, and so keep one mode's code out of another's.
import { bitLength } from "../bits/bits.js";
import { applyBinary } from "./bounds.js";
import { isBinary, type Term } from "./ir.js";
import { constant } from "./make.js";
import { extract, isCondition, select } from "./terms.js";

/** A number for each setting of the bits. A leaf has no `value` where other inputs matter too. */
export type Diagram = Readonly<
  | { id: number; level: number; ifSet: Diagram; ifClear: Diagram; value?: never }
  | { id: number; level: number; ifSet?: never; ifClear?: never; value: bigint | undefined }
>;

type Leaf = bigint | undefined;
type Combine = (one: Leaf, other: Leaf) => Leaf;

/** A term that is deeper than this, or has more values, is taken to depend on other inputs. */
const [MOST_DEPTH, MOST_BITS, MOST_NODES] = [400, 10, 3000];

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
  /** The level of each input's lowest bit. */
  readonly #levels = new Map<Term, number>();
  readonly #bits: Term[] = [];
  readonly #leaves = new Map<Leaf, Diagram>();
  readonly #nodes = new Map<number, Diagram>();
  readonly #ofTerms = new WeakMap<Term, Map<bigint, Diagram>>();
  readonly #results = new Map<string, Map<number, Diagram>>();
  #count = 0;
  readonly always = this.#leaf(1n);
  readonly never = this.#leaf(0n);
  readonly #unknown = this.#leaf(undefined);

  constructor(inputs: readonly Term[]) {
    for (const input of inputs.filter(({ kind }) => kind === "input")) {
      this.#levels.set(input, this.#bits.length);
      for (let at = 0; at < bitLength(input.high); at++)
        this.#bits.push(extract(input, constant(at), 1));
    }
  }

  /** The diagram of some bits of a term. */
  of(term: Term, mask = -1n, depth = 0): Diagram {
    if (term.kind === "constant") return this.#leaf(term.value & mask);
    const wanted = mask & term.ones;
    if (wanted === 0n) return this.never;
    const known = this.#ofTerms.get(term) ?? new Map<bigint, Diagram>();
    let diagram = known.get(wanted);
    if (!diagram && depth > MOST_DEPTH) return this.#unknown;
    if (!diagram) {
      const before = this.#count;
      diagram = this.#compute(term, wanted, depth + 1);
      if (this.#count - before > MOST_NODES && !isCondition(term)) diagram = this.#unknown;
      this.#ofTerms.set(term, known.set(wanted, diagram));
    }
    return diagram;
  }

  /** The settings among `within` at which a diagram may be other than zero. */
  both(within: Diagram, diagram: Diagram): Diagram {
    if (within === this.never || diagram === this.#unknown) return within;
    return this.#apply("both", COMBINE.both, within, diagram);
  }

  includes(whole: Diagram, part: Diagram): boolean {
    return whole === part || this.both(part, whole) === part;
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
    return visit(root);
  }

  #compute(term: Term, wanted: bigint, depth: number): Diagram {
    const of = (operand: Term, mask = -1n): Diagram => this.of(operand, mask, depth);
    if (term.kind === "input") return this.#ofInput(term, wanted);
    if (term.kind === "select") {
      const [condition, ifTrue, ifFalse] = term.operands;
      const test = of(condition);
      if (test === this.#unknown && term.high - term.low > 1n) return test;
      return this.#choose(test, of(ifTrue, wanted), of(ifFalse, wanted), new Map());
    }
    if (!isBinary(term)) return this.#unknown;
    const [{ kind }, [left, right]] = [term, term.operands];
    if (kind === "and")
      return this.#apply(kind, COMBINE.andBits, of(left, wanted), of(right, wanted));
    if (kind === "or" && isCondition(term))
      return this.#apply("orBit", COMBINE.orBit, of(left), of(right));
    const isBitwise = kind === "or" || kind === "xor";
    const isField = kind === "shiftRight" && right.kind === "constant";
    const first = of(left, isField ? wanted << right.value : isBitwise ? wanted : -1n);
    const second = first === this.#unknown ? first : of(right, isBitwise ? wanted : -1n);
    if (second === this.#unknown) return second;
    const combine: Combine = (one, other) =>
      one === undefined || other === undefined ? undefined : applyBinary(kind, one, other) & wanted;
    return this.#apply(`${kind} ${wanted}`, combine, first, second);
  }

  #ofInput(input: Term, wanted: bigint): Diagram {
    const lowest = this.#levels.get(input);
    const places = wanted
      .toString(2)
      .split("")
      .toReversed()
      .flatMap((bit, at) => (bit === "1" ? at : []));
    if (lowest === undefined || places.length > MOST_BITS) return this.#unknown;
    const below = ([place, ...rest]: readonly number[], value: bigint): Diagram =>
      place === undefined
        ? this.#leaf(value)
        : this.#node(
            lowest + place,
            below(rest, value | (1n << BigInt(place))),
            below(rest, value),
          );
    return below(places, 0n);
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
