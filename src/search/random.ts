const halves = new Uint32Array(2);
const whole = new BigUint64Array(halves.buffer);

/** A 32-bit hash of some text (FNV-1a), from a starting value. */
function hashText(text: string, start = 0x811c9dc5): number {
  let hash = start;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** A repeatable stream of random numbers (the sfc32 generator). Each list of labels names its own. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(...labels: readonly (string | number)[]) {
    const text = labels.join("\n");
    this.#state.set([hashText(text), hashText(text, 1), hashText(text, 0x9e3779b9), 1]);
    for (let round = 0; round < 12; round++) this.word();
  }

  /** 32 bits. */
  word(): number {
    const state = this.#state;
    const second = state[1] ?? 0;
    const third = state[2] ?? 0;
    const counter = state[3] ?? 0;
    const result = ((state[0] ?? 0) + second + counter) | 0;
    state[0] = second ^ (second >>> 9);
    state[1] = third + (third << 3);
    state[2] = ((third << 21) | (third >>> 11)) + result;
    state[3] = counter + 1;
    return result >>> 0;
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  /** True once in `times`. */
  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  /** Undefined only if there is nothing to pick. */
  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[this.below(items.length)];
  }

  bits(width: number): bigint {
    if (width <= 32) return BigInt(width === 0 ? 0 : this.word() >>> (32 - width));
    if (width > 64) return (this.bits(width - 64) << 64n) | this.bits(64);
    halves[0] = this.word();
    halves[1] = this.word();
    return BigInt.asUintN(width, whole[0] ?? 0n);
  }
}
