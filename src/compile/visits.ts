/** A bound on what is remembered, so that memory does not grow with the length of a run. */
const MOST_COUNTED = 200_000;

/** Small integers are the quickest keys. Two addresses that share one only seem hotter than they are. */
const keyOf = (address: bigint | number): number =>
  (typeof address === "number" ? address : Number(BigInt.asUintN(30, address))) & (2 ** 30 - 1);

/** How often each address has been met outside a region. */
export class Visits {
  readonly #counts = new Map<number, number>();

  /** Counts one more, and gives the count. The low half of an address will do. */
  add(address: bigint | number): number {
    if (this.#counts.size >= MOST_COUNTED) this.clear();
    const key = keyOf(address);
    const count = (this.#counts.get(key) ?? 0) + 1;
    this.#counts.set(key, count);
    return count;
  }

  has(address: bigint | number): boolean {
    return this.#counts.has(keyOf(address));
  }

  /** The middle of a block must be met often again before it starts a region of its own. */
  cool(address: bigint): void {
    this.#counts.set(keyOf(address), 1);
  }

  clear(): void {
    this.#counts.clear();
  }
}
