// Decision diagrams over the bits of a few inputs, such as a prefix's. They tell exactly which
// modes a path can be in, where ranges cannot, and so keep one mode's code out of another's.
import { bitLength } from "../bits/bits.js";
import { applyBinary } from "./bounds.js";
import { arm, DiagramStore, pairKey, type DiagramOf } from "./diagram-store.js";
import { isBinary, type Term } from "./ir.js";
import { constant } from "./make.js";
import { extract, isCondition, select } from "./terms.js";

/** A number for each setting of the bits. A leaf has no `value` where other inputs matter too. */
export type Diagram = DiagramOf<undefined>;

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
  readonly #store = new DiagramStore<undefined>();
  /** By the id of a term, for all its bits and for some of them. */
  readonly #ofWholes = new Map<number, Diagram>();
  readonly #ofParts = new Map<string, Diagram>();
  readonly #values = new Map<number, ReadonlySet<bigint> | undefined>();
  readonly #terms = new Map<Diagram, Term>();
  readonly always = this.#store.always;
  readonly never = this.#store.never;
  readonly #unknown = this.#store.leaf(undefined);

  constructor(inputs: readonly Term[]) {
    for (const input of inputs.filter(({ kind }) => kind === "input")) {
      this.#levels.set(input, this.#bits.length);
      for (let at = 0; at < bitLength(input.high); at++)
        this.#bits.push(extract(input, constant(at), 1));
    }
  }

  /** The diagram of some bits of a term. */
  of(term: Term, mask = -1n, depth = 0): Diagram {
    if (term.kind === "constant") return this.#store.leaf(term.value & mask);
    const wanted = mask === -1n ? term.ones : mask & term.ones;
    if (wanted === 0n) return this.never;
    const part = wanted === term.ones ? undefined : `${term.id} ${wanted.toString(16)}`;
    const known = part ? this.#ofParts.get(part) : this.#ofWholes.get(term.id);
    if (known || depth > MOST_DEPTH) return known ?? this.#unknown;
    const before = this.#store.size;
    let diagram = this.#compute(term, wanted, depth + 1);
    if (this.#store.size - before > MOST_NODES && !isCondition(term)) diagram = this.#unknown;
    if (part) this.#ofParts.set(part, diagram);
    else this.#ofWholes.set(term.id, diagram);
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
  valuesOf(term: Term, within: Diagram): ReadonlySet<bigint> | undefined {
    const diagram = this.of(term);
    const key = pairKey(within, diagram);
    if (!this.#values.has(key)) this.#values.set(key, this.#leavesOf(diagram, within));
    return this.#values.get(key);
  }

  #leavesOf(root: Diagram, within: Diagram): Set<bigint> | undefined {
    const [values, seen] = [new Set<bigint>(), new Set<number>()];
    const visit = (guard: Diagram, diagram: Diagram): boolean => {
      if (guard === this.never) return true;
      if (!diagram.ifSet) return diagram.value !== undefined && values.add(diagram.value).size > 0;
      if (seen.size === seen.add(pairKey(guard, diagram)).size) return true;
      const level = Math.min(guard.level, diagram.level);
      return [true, false].every((bit) => visit(arm(guard, level, bit), arm(diagram, level, bit)));
    };
    return visit(within, root) ? values : undefined;
  }

  /** A diagram with no unknown leaf, as a term. */
  termOf(root: Diagram): Term {
    const terms = this.#terms;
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
      return this.#store.choose(test, of(ifTrue, wanted), of(ifFalse, wanted));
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
        ? this.#store.leaf(value)
        : this.#store.node(
            lowest + place,
            below(rest, value | (1n << BigInt(place))),
            below(rest, value),
          );
    return below(places, 0n);
  }

  #apply(name: string, combine: Combine, left: Diagram, right: Diagram): Diagram {
    const store = this.#store;
    return store.apply(name, (one, other) => store.leaf(combine(one, other)), left, right);
  }
}
