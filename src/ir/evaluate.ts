// The evaluator of terms. It computes only the operands that a result needs, so a store that is
// filled in as it is read is asked only for the state that matters.
import { bitLength, type Marked } from "../bits/bits.js";
import type { Store } from "../machine/machine.js";
import { Trap } from "../machine/trap.js";
import { applyBinary } from "./bounds.js";
import { entryName, type MarkedTerm, type Term } from "./ir.js";

/** Hears a term's value, once for each state in which it is computed. */
export type Watcher = (value: bigint) => void;

/** A term and its latest value. Nodes point at each other, so a later state needs no look-ups. */
interface Node {
  readonly term: Term;
  readonly watcher: Watcher | undefined;
  operands: readonly Node[] | undefined;
  /** The number of the state that `value` belongs to. A constant's serves for all. */
  state: number;
  value: bigint;
}

const EVERY_STATE = 2 ** 30 - 1;

/** Below this depth of recursion, operands wait in a list, for the call stack might overflow. */
const MOST_DEPTH = 500;

/** The values of terms for one state, which must not change meanwhile, and one set of inputs. */
export class Valuation {
  store: Store;
  #inputs: ReadonlyMap<string, bigint>;
  #state = 1;
  readonly #nodes = new Map<Term, Node>();
  readonly #watcherOf: ((term: Term) => Watcher | undefined) | undefined;

  /** An input that is not given takes the value nearest to zero that it can. */
  constructor(
    store: Store,
    inputs: ReadonlyMap<string, bigint> = new Map(),
    watcherOf?: (term: Term) => Watcher | undefined,
  ) {
    this.store = store;
    this.#inputs = inputs;
    this.#watcherOf = watcherOf;
  }

  /** Moves on to another state. For the same terms, that is far quicker than a new valuation. */
  reset(store: Store, inputs: ReadonlyMap<string, bigint>): void {
    this.store = store;
    this.#inputs = inputs;
    this.#state++;
  }

  of(term: Term): bigint {
    return term.kind === "constant" ? term.value : this.#value(this.#nodeOf(term), 0);
  }

  marked({ value, marks }: MarkedTerm): Marked {
    return { value: this.of(value), marks: this.of(marks) };
  }

  #nodeOf(term: Term): Node {
    let node = this.#nodes.get(term);
    if (!node) {
      const [watcher, state] = [
        this.#watcherOf?.(term),
        term.kind === "constant" ? EVERY_STATE : 0,
      ];
      node = { term, watcher, operands: undefined, state, value: term.low };
      this.#nodes.set(term, node);
    }
    return node;
  }

  #operandsOf(node: Node): readonly Node[] {
    return (node.operands ??= node.term.operands.map((term) => this.#nodeOf(term)));
  }

  #value(node: Node | undefined, depth: number): bigint {
    if (!node) return 0n;
    if (node.state >= this.#state) return node.value;
    if (depth > MOST_DEPTH) return this.#valueWithoutRecursion(node);
    const value = this.#compute(node, depth + 1);
    node.value = value;
    node.state = this.#state;
    node.watcher?.(value);
    return value;
  }

  #valueWithoutRecursion(root: Node): bigint {
    const waiting = [root];
    for (let node = waiting.at(-1); node; node = waiting.at(-1)) {
      const all = this.#operandsOf(node);
      const needed = node.term.kind === "select" ? [all[0], all[all[0]?.value ? 1 : 2]] : all;
      const missing = needed.find((operand) => (operand?.state ?? 0) < this.#state);
      if (missing) waiting.push(missing);
      else this.#value(waiting.pop(), 0);
    }
    return root.value;
  }

  #compute(node: Node, depth: number): bigint {
    const { term } = node;
    const operands = this.#operandsOf(node);
    const first = operands.length > 0 ? this.#value(operands[0], depth) : 0n;
    switch (term.kind) {
      case "select":
        return this.#value(operands[first === 0n ? 2 : 1], depth);
      case "and":
        return first === 0n ? 0n : first & this.#value(operands[1], depth);
      case "or":
        if (first === 1n && term.low >= 0n && term.high === 1n) return 1n;
        return first | this.#value(operands[1], depth);
      case "constant":
        return term.value;
      case "input":
      case "lookup":
        return (
          this.#inputs.get(term.kind === "input" ? term.name : entryName(term.name, first)) ??
          (term.low > 0n ? term.low : term.high < 0n ? term.high : 0n)
        );
      case "register":
        return this.store.read(Number(first))[term.part];
      case "load":
        return this.store.load(first, term.size)[term.part];
      case "faults":
        return faults(this.store, first, term.size) ? 1n : 0n;
      case "signed":
        return BigInt.asIntN(term.width, first);
      case "bitLength":
        return BigInt(bitLength(first));
      default:
        return applyBinary(term.kind, first, this.#value(operands[1], depth));
    }
  }
}

function faults(store: Store, address: bigint, size: number): boolean {
  try {
    store.check(address, size);
    return false;
  } catch (thrown) {
    if (thrown instanceof Trap) return true;
    throw thrown;
  }
}
