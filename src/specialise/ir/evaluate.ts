import { bitLength, type Marked } from "../../bits/bits.js";
import type { Store } from "../../machine/machine.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import { applyBinary } from "./bounds.js";
import type { Exit, MarkedTerm, Residual, Term, Writes } from "./ir.js";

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

/** The exit that is taken, or else the writes, not yet committed. */
export function evaluateResidual(residual: Residual, valuation: Valuation): Exit | Overlay {
  const exit = residual.exits.find(({ when }) => valuation.of(when));
  return exit ?? evaluateWrites(residual, valuation);
}

function evaluateWrites({ registers, indexed, stores }: Writes, valuation: Valuation): Overlay {
  const writes = new Overlay(valuation.store);
  for (const [slot, result] of [...registers, ...(indexed ?? [])]) {
    const mask = valuation.of(result.mask);
    const number = typeof slot === "number" ? slot : Number(valuation.of(slot));
    if (mask) writes.write(number, valuation.marked(result), mask);
  }
  for (const store of stores) {
    if (valuation.of(store.when))
      writes.save(valuation.of(store.address), store.size, valuation.marked(store));
  }
  return writes;
}
