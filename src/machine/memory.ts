import type { Marked } from "../bits/bits.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { STORAGE, Trap } from "./trap.js";

const PAGE_BITS = 12n;
export const PAGE_SIZE = 4096;
const LAST_ADDRESS = (1n << 64n) - 1n;

/** Both ends are inclusive. */
export type AddressRange = readonly [first: bigint, last: bigint];

export interface Page {
  readonly bytes: Uint8Array;
  /** Made when a byte of the page first holds an undefined bit. */
  marks: Uint8Array | undefined;
}

/** A sparse 64-bit address space. Bytes never written are zero. Values are little-endian. */
export class Memory {
  readonly #pages = new Map<number, Page>();
  /** An access that touches one of these raises the storage trap. */
  faults: readonly AddressRange[] = [];
  /** Whether any byte has held an undefined bit. */
  hasMarks = false;
  /** Hears of each write, which lies within one page. A copy starts without it. */
  watcher: ((page: number, offset: number, size: number) => void) | undefined;

  check(address: bigint, size: number): void {
    for (const [first, last] of this.faults) {
      if (address <= last && address + BigInt(size) > first) throw new Trap(STORAGE);
    }
  }

  load(address: bigint, size: number): Marked {
    const offset = Number(address & 0xfffn);
    if (offset + size > PAGE_SIZE) {
      const head = PAGE_SIZE - offset;
      const [low, high] = [this.load(address, head), this.load(after(address, head), size - head)];
      const shift = BigInt(head * 8);
      return { value: low.value | (high.value << shift), marks: low.marks | (high.marks << shift) };
    }
    const page = this.#pages.get(Number(address >> PAGE_BITS));
    return { value: gather(page?.bytes, offset, size), marks: gather(page?.marks, offset, size) };
  }

  save(address: bigint, size: number, { value, marks }: Marked): void {
    const offset = Number(address & 0xfffn);
    const head = Math.min(size, PAGE_SIZE - offset);
    const page = this.#pageAt(address);
    this.watcher?.(Number(address >> PAGE_BITS), offset, head);
    this.hasMarks ||= marks !== 0n;
    scatter(page.bytes, offset, head, value);
    if (marks !== 0n) page.marks ??= new Uint8Array(PAGE_SIZE);
    if (page.marks) scatter(page.marks, offset, head, marks);
    if (head === size) return;
    const shift = BigInt(head * 8);
    this.save(after(address, head), size - head, { value: value >> shift, marks: marks >> shift });
  }

  setBytes(address: bigint, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const at = after(address, done);
      const offset = Number(at & 0xfffn);
      const part = bytes.subarray(done, done + PAGE_SIZE - offset);
      const page = this.#pageAt(at);
      this.watcher?.(Number(at >> PAGE_BITS), offset, part.length);
      page.bytes.set(part, offset);
      page.marks?.fill(0, offset, offset + part.length);
      done += part.length;
    }
  }

  /** The pages that have been written, in rising order of address. */
  pages(): { address: bigint; bytes: Uint8Array; marks: Uint8Array | undefined }[] {
    return [...this.#pages]
      .toSorted(([one], [other]) => one - other)
      .map(([number, page]) => ({ address: BigInt(number) << PAGE_BITS, ...page }));
  }

  /** The bytes of the page that starts at `address`, if it has been written. */
  page(address: bigint): Uint8Array | undefined {
    return this.#pages.get(Number(address >> PAGE_BITS))?.bytes;
  }

  /** The page that holds the addresses from `number * PAGE_SIZE`, if it has been written. */
  numbered(number: number): Page | undefined {
    return this.#pages.get(number);
  }

  copy(): Memory {
    const copy = new Memory();
    copy.faults = this.faults;
    copy.hasMarks = this.hasMarks;
    for (const [number, { bytes, marks }] of this.#pages) {
      copy.#pages.set(number, { bytes: bytes.slice(), marks: marks?.slice() });
    }
    return copy;
  }

  #pageAt(address: bigint): Page {
    const number = Number(address >> PAGE_BITS);
    let page = this.#pages.get(number);
    if (!page) {
      if (this.#pages.size * PAGE_SIZE >= LIMITS.memory) {
        fail("limit", `the run writes more than ${LIMITS.memory / 2 ** 20} MiB of memory`);
      }
      page = { bytes: new Uint8Array(PAGE_SIZE), marks: undefined };
      this.#pages.set(number, page);
    }
    return page;
  }
}

/** All the addresses that lie in none of some ranges. */
export function gapsBetween(ranges: readonly AddressRange[]): AddressRange[] {
  const gaps: AddressRange[] = [];
  let next = 0n;
  for (const [first, last] of ranges.toSorted(([a], [b]) => Number(a - b))) {
    if (first > next) gaps.push([next, first - 1n]);
    if (last >= next) next = last + 1n;
  }
  return next > LAST_ADDRESS ? gaps : [...gaps, [next, LAST_ADDRESS]];
}

/** Addresses wrap at the top of the space. */
export function after(address: bigint, distance: number): bigint {
  return BigInt.asUintN(64, address + BigInt(distance));
}

function gather(bytes: Uint8Array | undefined, offset: number, size: number): bigint {
  let value = 0n;
  if (!bytes) return value;
  for (let at = offset + size - 1; at >= offset; at--)
    value = (value << 8n) | BigInt(bytes[at] ?? 0);
  return value;
}

function scatter(bytes: Uint8Array, offset: number, size: number, value: bigint): void {
  for (let at = 0, rest = value; at < size; at++, rest >>= 8n)
    bytes[offset + at] = Number(rest & 0xffn);
}
