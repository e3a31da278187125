// Follows values through a loop's code, to learn which bits of which register each was made from.
import type { Bits } from "../bits/bits.js";
import type { Frame } from "../interp/frame.js";
import { isNumeric, type Sized, type Value } from "../interp/value.js";
import type { BitRange, Register } from "../spec/model.js";
import type { Expression } from "../syntax/ast.js";
import { operandsOf } from "../syntax/walk.js";

/** Some bits of one register. */
export interface RegisterBits extends BitRange {
  readonly register: Register;
  readonly number: number;
}

export interface Origin extends RegisterBits {
  /** What they held when they were read. */
  readonly contents: Bits;
  /** The reads that had been made before this one. */
  readonly serial: number;
}

interface Lineage {
  readonly origins: readonly Origin[];
  /** The value is the bits of its one origin, and nothing has been computed from them. */
  readonly isCopy: boolean;
}

export class Origins {
  /** How many registers of files have been read. */
  reads = 0;
  readonly #lineages = new WeakMap<Value, Lineage>();
  readonly #latest = new Map<Expression, Value>();

  of(value: Value): readonly Origin[] {
    return this.#lineages.get(value)?.origins ?? [];
  }

  hearRead(register: Register, number: bigint, contents: Sized): void {
    if (register.count === undefined) return;
    const whole = { register, number: Number(number), first: 0, last: register.width - 1 };
    const origins = [{ ...whole, contents: plain(contents), serial: this.reads++ }];
    this.#lineages.set(contents, { origins, isCopy: true });
  }

  hearPart(whole: Sized, shift: bigint, part: Sized): void {
    const lineage = this.#lineages.get(whole);
    if (!lineage) return;
    const narrowed = (origin: Origin): Origin => {
      const last = origin.last - Number(shift);
      return { ...origin, first: last - part.width + 1, last, contents: plain(part) };
    };
    const { origins, isCopy } = lineage;
    this.#lineages.set(part, isCopy ? { origins: origins.map(narrowed), isCopy } : lineage);
  }

  hearValue(expression: Expression, value: Value, frame: Frame): void {
    this.#latest.set(expression, value);
    if ("base" in expression) return;
    const given = operandsOf(expression).flatMap((part) => this.#originsOf(part, frame));
    const isCall = expression.kind === "call";
    if (given.length === 0) return;
    for (const made of isCall && value.kind === "list" ? value.items : [value]) {
      const own = this.#lineages.get(made);
      if (!isNumeric(made) || (own && (own.isCopy || !isCall))) continue;
      // A function may take its argument to pieces, and it is the argument that the result is from.
      const bySerial = new Map([...(own?.origins ?? []), ...given].map((one) => [one.serial, one]));
      this.#lineages.set(made, { origins: [...bySerial.values()], isCopy: false });
    }
  }

  /** A name that is passed to a function is looked up, and never evaluated. */
  #originsOf(expression: Expression, frame: Frame): readonly Origin[] {
    const value =
      expression.kind === "name" ? frame.locals.get(expression.name) : this.#latest.get(expression);
    // The arm of a conditional that is not taken next time must not be found here then.
    this.#latest.delete(expression);
    return value ? this.of(value) : [];
  }
}

function plain({ width, value, marks }: Sized): Bits {
  return { width, value, marks };
}
