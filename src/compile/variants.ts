import type { Variant } from "./plans.js";
import { wordAt, wordOf } from "./registers.js";
import type { Runtime, Unit } from "./runtime.js";

/** Beyond this many states, a prefixed instruction is interpreted in new ones. */
const MOST_VARIANTS = 160;

interface Linked {
  /** The places of some register words, each followed by what it must hold. */
  readonly guard: Int32Array;
  readonly unit: Unit;
  readonly avoidsPageCode: boolean;
}

/** The code of one prefixed instruction for each length, step and so on that it has met. */
export class Variants {
  readonly #words: Int32Array;
  #linked: Linked[] = [];
  #misses = 0;

  constructor(words: Int32Array) {
    this.#words = words;
  }

  readonly run: Unit = (low, high) => this.#find()?.unit(low, high) ?? 0;

  /** Counts a state that has no code, and says whether it is time to make some. */
  isDue(threshold: number): boolean {
    if (this.#find() || this.#linked.length >= MOST_VARIANTS) return false;
    return ++this.#misses >= threshold;
  }

  add({ pins, code, avoidsPageCode }: Variant, runtime: Runtime): void {
    const guard = [...pins].flatMap(([slot, value]) =>
      [0, 1].flatMap((at) => [wordAt(slot, "value", at), wordOf(value, at)]),
    );
    this.#misses = 0;
    this.#linked.push({
      guard: Int32Array.from(guard),
      unit: code ? runtime.unit(code) : () => 0,
      avoidsPageCode,
    });
  }

  /** Drops the code that stops short of a page's. */
  allowPageCode(): void {
    this.#linked = this.#linked.filter(({ avoidsPageCode }) => !avoidsPageCode);
  }

  #find(): Linked | undefined {
    for (const linked of this.#linked) {
      const { guard } = linked;
      let at = 0;
      while (at < guard.length && this.#words[guard[at] ?? 0] === guard[at + 1]) at += 2;
      if (at === guard.length) return linked;
    }
    return undefined;
  }
}
