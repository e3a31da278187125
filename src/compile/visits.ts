/** Straight code meets addresses in turn, so their counts are kept in blocks. A larger one would be slow to allocate. */
const BLOCK = 64;
/** A bound on what is remembered, so that memory does not grow with the length of a run. */
const MOST_BLOCKS = 16_384;
const MOST_COUNT = 255;

/** Small integers are the quickest keys. Two addresses that share one only seem hotter than they are. */
const keyOf = (address: bigint | number): number =>
  (typeof address === "number" ? address : Number(BigInt.asUintN(30, address))) & (2 ** 30 - 1);

/** How often each address has been met outside a region. */
export class Visits {
  readonly #blocks = new Map<number, Uint8Array>();
  #latest: { start: number; counts: Uint8Array } | undefined;

  /** Counts one more, and gives the count, which stops at 255. The low half of an address will do. */
  add(address: bigint | number): number {
    const key = keyOf(address);
    const counts = this.#blockOf(key);
    return (counts[key % BLOCK] = Math.min((counts[key % BLOCK] ?? 0) + 1, MOST_COUNT));
  }

  has(address: bigint | number): boolean {
    const key = keyOf(address);
    return Boolean(this.#blocks.get(key - (key % BLOCK))?.[key % BLOCK]);
  }

  /** The middle of a block must be met often again before it starts a region of its own. */
  cool(address: bigint): void {
    const key = keyOf(address);
    this.#blockOf(key)[key % BLOCK] = 1;
  }

  clear(): void {
    this.#blocks.clear();
    this.#latest = undefined;
  }

  #blockOf(key: number): Uint8Array {
    const start = key - (key % BLOCK);
    if (this.#latest?.start === start) return this.#latest.counts;
    if (this.#blocks.size >= MOST_BLOCKS) this.clear();
    const counts = this.#blocks.get(start) ?? new Uint8Array(BLOCK);
    this.#blocks.set(start, counts);
    this.#latest = { start, counts };
    return counts;
  }
}
