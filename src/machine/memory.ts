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
  /** A copy of a memory shares its pages until one is written. Those that lie in another's buffer may change at any time. */
  holder: "own" | "shared" | "lent";
}

function copyOf({ bytes, marks }: Page): Page {
  return { bytes: bytes.slice(), marks: marks?.slice(), holder: "own" };
}

const BLANK = new Uint8Array(PAGE_SIZE);

/** The first place from here on where two pages differ, or their size. */
function nextUnlike(one: Uint8Array, other: Uint8Array, from: number): number {
  let at = from;
  while (at < PAGE_SIZE && one[at] === other[at]) at++;
  return at;
}

/** The bytes of one number, for reading it in parts. */
const scratch = new DataView(new ArrayBuffer(8));

function pageOf(address: bigint): number {
  scratch.setBigUint64(0, address, true);
  return scratch.getUint32(4, true) * 2 ** 20 + (scratch.getUint32(0, true) >>> 12);
}

function offsetOf(address: bigint): number {
  scratch.setBigUint64(0, address, true);
  return scratch.getUint16(0, true) & (PAGE_SIZE - 1);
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
    if (this.isFaulty(address, size)) throw new Trap(STORAGE);
  }

  isFaulty(address: bigint, size: number): boolean {
    return this.faults.some((range) => address <= range[1] && address + BigInt(size) > range[0]);
  }

  load(address: bigint, size: number): Marked {
    const offset = offsetOf(address);
    if (offset + size > PAGE_SIZE) {
      const head = PAGE_SIZE - offset;
      const [low, high] = [this.load(address, head), this.load(after(address, head), size - head)];
      const shift = BigInt(head * 8);
      return { value: low.value | (high.value << shift), marks: low.marks | (high.marks << shift) };
    }
    const page = this.#pages.get(pageOf(address));
    return { value: gather(page?.bytes, offset, size), marks: gather(page?.marks, offset, size) };
  }

  save(address: bigint, size: number, { value, marks }: Marked): void {
    const offset = offsetOf(address);
    const head = Math.min(size, PAGE_SIZE - offset);
    const page = this.#pageAt(address);
    this.watcher?.(pageOf(address), offset, head);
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
      const offset = offsetOf(at);
      const part = bytes.subarray(done, done + PAGE_SIZE - offset);
      const page = this.#pageAt(at);
      this.watcher?.(pageOf(at), offset, part.length);
      page.bytes.set(part, offset);
      page.marks?.fill(0, offset, offset + part.length);
      done += part.length;
    }
  }

  /** The pages that have been written, in rising order of address. */
  pages(): { address: bigint; bytes: Uint8Array; marks: Uint8Array | undefined }[] {
    return [...this.#pages]
      .toSorted(([one], [other]) => one - other)
      .map(([number, { bytes, marks }]) => ({
        address: BigInt(number) << PAGE_BITS,
        bytes,
        marks,
      }));
  }

  /** The bytes of the page that starts at `address`, if it has been written. */
  page(address: bigint): Uint8Array | undefined {
    return this.#pages.get(pageOf(address))?.bytes;
  }

  /** The page that holds the addresses from `number * PAGE_SIZE`, if it has been written. */
  numbered(number: number): Page | undefined {
    return this.#pages.get(number);
  }

  /** The addresses whose bytes differ from another memory's: in rising order, those in this one's pages first. */
  *addressesUnlike(other: Memory): Generator<bigint> {
    const changed = (own: Memory, theirs: Memory): number[] =>
      [...own.#pages.keys()]
        .filter((number) => own.#pages.get(number) !== theirs.#pages.get(number))
        .toSorted((a, b) => a - b);
    for (const number of new Set([...changed(this, other), ...changed(other, this)])) {
      const [one, another] = [
        this.#pages.get(number)?.bytes ?? BLANK,
        other.#pages.get(number)?.bytes ?? BLANK,
      ];
      for (
        let at = nextUnlike(one, another, 0);
        at < PAGE_SIZE;
        at = nextUnlike(one, another, at + 1)
      )
        yield (BigInt(number) << PAGE_BITS) + BigInt(at);
    }
  }

  /** Keeps a page in the caller's arrays from now on. They must hold what it does, and the caller may write to them. */
  lend(number: number, bytes: Uint8Array, marks: Uint8Array | undefined): void {
    this.#pages.set(number, { bytes, marks, holder: "lent" });
  }

  copy(): Memory {
    const copy = new Memory();
    copy.faults = this.faults;
    copy.hasMarks = this.hasMarks;
    this.#pages.forEach((page, number) => {
      if (page.holder === "own") page.holder = "shared";
      copy.#pages.set(number, page.holder === "lent" ? copyOf(page) : page);
    });
    return copy;
  }

  #pageAt(address: bigint): Page {
    const number = pageOf(address);
    let page = this.#pages.get(number);
    if (!page) {
      if (this.#pages.size * PAGE_SIZE >= LIMITS.memory) {
        fail("limit", `the run writes more than ${LIMITS.memory / 2 ** 20} MiB of memory`);
      }
      page = { bytes: new Uint8Array(PAGE_SIZE), marks: undefined, holder: "own" };
      this.#pages.set(number, page);
    } else if (page.holder === "shared") this.#pages.set(number, (page = copyOf(page)));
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
  for (let from = (size - 1) & ~7; bytes && from >= 0; from -= 8) {
    for (let at = 0; at < 8; at++)
      scratch.setUint8(at, from + at < size ? (bytes[offset + from + at] ?? 0) : 0);
    const part = scratch.getBigUint64(0, true);
    value = value === 0n ? part : (value << 64n) | part;
  }
  return value;
}

function scatter(bytes: Uint8Array, offset: number, size: number, value: bigint): void {
  for (let at = 0, rest = value; at < size; at++) {
    if (at % 8 === 0) scratch.setBigUint64(0, at === 0 ? rest : (rest >>= 64n), true);
    bytes[offset + at] = scratch.getUint8(at % 8);
  }
}
