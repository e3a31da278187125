// Locals that move by the same amount at each pass, as an index does. The count of passes says what they hold.
import type { Term } from "../../ir/ir.js";
import { ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { SYMBOLIC, type Held } from "../../specialise/symbolic/value.js";
import { allOf } from "../claims.js";
import { substitute } from "../substitute.js";
import { isFixed } from "./blur.js";
import type { Arrival, Arrivals } from "./invariants.js";

const integerIn = (held: Held | undefined): Term | undefined =>
  held?.kind === "integer" && held.marks === ZERO ? held.value : undefined;

export class Strides {
  readonly #known = new Map<string, { first: Term; stride: Term }>();
  #hasLooked = false;

  has(name: string): boolean {
    return this.#known.has(name);
  }

  /** Guesses them from a pass on unknowns, and says whether it found any. It looks only once. */
  find({ entry, start, repeats }: Arrivals, counter: string): boolean {
    if (this.#hasLooked) return false;
    this.#hasLooked = true;
    for (const name of start.values.keys()) {
      const [first, atHead, again] = [entry, start, repeats[0]].map((each) =>
        integerIn(each?.values.get(name)),
      );
      if (name === counter || !first || !again || atHead?.kind !== "input") continue;
      const stride = substitute(again, new Map([[atHead, ZERO]]), start.state.ground.unknowns);
      if (isFixed(stride)) this.#known.set(name, { first, stride });
    }
    return this.#known.size > 0;
  }

  valueAt(name: string, passes: Term): Held | undefined {
    const { first, stride } = this.#known.get(name) ?? {};
    if (!first || !stride) return undefined;
    const moved = t.isCondition(stride)
      ? t.select(stride, passes, ZERO)
      : t.multiply(stride, passes);
    return SYMBOLIC.integer(t.add(first, moved));
  }

  /** That the guesses are right after so many passes. */
  holdIn({ values }: Arrival, passes: Term): Term {
    return allOf(
      [...this.#known.keys()].map((name) => {
        const [actual, guessed] = [values.get(name), this.valueAt(name, passes)].map(integerIn);
        return actual && guessed ? t.equal(actual, guessed) : ZERO;
      }),
    );
  }
}
