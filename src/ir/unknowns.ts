import type { Register } from "../spec/model.js";
import { boundsOfWidth, bounded, CONDITION } from "./bounds.js";
import type { Range } from "../bits/integers.js";
import type { Bounds, Part, Shape, Term } from "./ir.js";
import { constant, fresh, keyOf } from "./make.js";

/** The leaves of terms. Residuals that share one share every term that they have in common. */
export class Unknowns {
  readonly #leaves = new Map<string, Term>();

  readonly #fixed: ReadonlyMap<string, bigint>;

  /** The inputs that are `fixed` are constants. */
  constructor(fixed: ReadonlyMap<string, bigint> = new Map()) {
    this.#fixed = fixed;
  }

  /** An unsigned input of some width, or one in a range. Give each name one size. */
  input(name: string, size: number | Range): Term {
    const value = this.#fixed.get(name);
    if (value !== undefined) return constant(value);
    const bounds = typeof size === "number" ? boundsOfWidth(size) : bounded(size.low, size.high);
    const key = `input ${bounds.low.toString(16)} ${bounds.high.toString(16)} ${name}`;
    return this.#leaf(key, { kind: "input", operands: [], name }, bounds);
  }

  lookup(name: string, index: Term, size: number | Range): Term {
    const bounds = typeof size === "number" ? boundsOfWidth(size) : bounded(size.low, size.high);
    return this.#leaf(
      `lookup ${keyOf(index)} ${name}`,
      { kind: "lookup", operands: [index], name },
      bounds,
    );
  }

  register({ width }: Pick<Register, "width">, slot: Term, part: Part): Term {
    const key = `register ${keyOf(slot)} ${part} ${width}`;
    return this.#leaf(key, { kind: "register", operands: [slot], part }, boundsOfWidth(width));
  }

  load(address: Term, size: number, part: Part): Term {
    const shape = { kind: "load", operands: [address], size, part } as const;
    return this.#leaf(`load ${keyOf(address)} ${part} ${size}`, shape, boundsOfWidth(8 * size));
  }

  faults(address: Term, size: number): Term {
    const shape = { kind: "faults", operands: [address], size } as const;
    return this.#leaf(`faults ${keyOf(address)} ${size}`, shape, CONDITION);
  }

  #leaf(key: string, shape: Shape, bounds: Bounds): Term {
    if (bounds.low === bounds.high) return constant(bounds.low);
    let leaf = this.#leaves.get(key);
    if (!leaf) this.#leaves.set(key, (leaf = fresh(shape, bounds)));
    return leaf;
  }
}
