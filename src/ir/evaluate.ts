import { bitLength, type Marked } from "../bits/bits.js";
import type { Store } from "../machine/machine.js";
import { Trap } from "../machine/trap.js";
import { applyBinary } from "./bounds.js";
import type { MarkedTerm, Term } from "./ir.js";

/** The values of terms for one state, which must not change meanwhile, and one set of inputs. */
export class Valuation {
  readonly store: Store;
  readonly #inputs: ReadonlyMap<string, bigint>;
  readonly #values = new Map<Term, bigint>();

  /** An input that is not given takes the value nearest to zero that it can. */
  constructor(store: Store, inputs: ReadonlyMap<string, bigint> = new Map()) {
    this.store = store;
    this.#inputs = inputs;
  }

  of(root: Term): bigint {
    const waiting = [root];
    for (let term = waiting.at(-1); term; term = waiting.at(-1)) {
      const missing = this.#needs(term).find((operand) => !this.#values.has(operand));
      if (missing) waiting.push(missing);
      else {
        this.#values.set(term, this.#values.get(term) ?? this.#compute(term));
        waiting.pop();
      }
    }
    return this.#known(root);
  }

  marked({ value, marks }: MarkedTerm): Marked {
    return { value: this.of(value), marks: this.of(marks) };
  }

  #known(term: Term): bigint {
    return this.#values.get(term) ?? 0n;
  }

  #needs(term: Term): readonly Term[] {
    if (term.kind !== "select") return term.operands;
    const [condition, ifTrue, ifFalse] = term.operands;
    return [condition, this.#known(condition) ? ifTrue : ifFalse];
  }

  #compute(term: Term): bigint {
    const [first = 0n, second = 0n] = this.#needs(term).map((operand) => this.#known(operand));
    switch (term.kind) {
      case "constant":
        return term.value;
      case "input":
        return (
          this.#inputs.get(term.name) ??
          (term.low > 0n ? term.low : term.high < 0n ? term.high : 0n)
        );
      case "register":
        return this.store.read(Number(first))[term.part];
      case "load":
        return this.store.load(first, term.size)[term.part];
      case "faults":
        return faults(this.store, first, term.size) ? 1n : 0n;
      case "select":
        return second;
      case "signed":
        return BigInt.asIntN(term.width, first);
      case "bitLength":
        return BigInt(bitLength(first));
      default:
        return applyBinary(term.kind, first, second);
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
