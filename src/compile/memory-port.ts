import { after, PAGE_SIZE, type Memory } from "../machine/memory.js";
import { addressOf, copyFrom } from "./copies.js";
import { BLANK, FAULTS, LINES, MARKS, NOT_NOW } from "./layout.js";
import type { Runtime } from "./runtime.js";

/** Neighbouring pages lie side by side in linear memory, in blocks of this many, with their marks after them. */
const BLOCK = MARKS / PAGE_SIZE;
/** A program that scatters its data further than this is left to copies and to the interpreter. */
const MOST_BYTES = 2 ** 30;

/**
 * Moves a memory's pages into linear memory as compiled code asks for them, where the interpreter
 * shares them. It also notices when a write changes code that has been compiled.
 */
export class MemoryPort {
  readonly #memory: Memory;
  readonly #runtime: Runtime;
  readonly #watcher: NonNullable<Memory["watcher"]>;
  readonly #blocks = new Map<number, number>();
  /** The pointer of each page that has been moved. */
  readonly #moved = new Map<number, number>();
  /** By page: a one for each byte that has been compiled. */
  readonly #code = new Map<number, Uint8Array>();
  /** By page: whether any of its bytes faults. The ranges that fault stay the same during a run. */
  readonly #faulty = new Map<number, boolean>();

  constructor(memory: Memory, runtime: Runtime, onCodeChanged: () => void) {
    this.#memory = memory;
    this.#runtime = runtime;
    this.#watcher = (page, offset, size) => {
      // The write may have made the page, or its marks.
      this.#unlist(page);
      if (this.#isCode(page, offset, size)) onCodeChanged();
    };
    memory.watcher = this.#watcher;
  }

  /** False once another run has compiled code for the memory. */
  get isAttached(): boolean {
    return this.#memory.watcher === this.#watcher;
  }

  locate(low: number, high: number, size: number, isWrite: boolean): number {
    const [page, offset] = [(high >>> 0) * 2 ** 20 + (low >>> 12), low & (PAGE_SIZE - 1)];
    const isWithin = offset + size <= PAGE_SIZE;
    const isSound = isWithin && !this.#isFaulty(page);
    if (!isSound && this.#memory.isFaulty(addressOf(low, high), size)) return FAULTS;
    const start = this.#startOf(page);
    if (isSound && start !== NOT_NOW) this.#list(page, start);
    if (!isWrite)
      return isWithin && start !== NOT_NOW
        ? start + offset
        : copyFrom(this.#memory, addressOf(low, high), size, this.#runtime.view);
    // Only the interpreter makes a page, or changes compiled code.
    if (start <= BLANK || this.#isCode(page, offset, size)) return NOT_NOW;
    const mayRunOn = (): boolean =>
      this.#startOf(page + 1) === start + PAGE_SIZE &&
      !this.#isCode(page + 1, 0, offset + size - PAGE_SIZE);
    return isWithin || mayRunOn() ? start + offset : NOT_NOW;
  }

  /** Notes that some bytes have been compiled. */
  watch(address: bigint, size: number): void {
    for (let at = 0; at < size; at++) {
      const byte = after(address, at);
      const page = Number(byte / BigInt(PAGE_SIZE));
      const flags = this.#code.get(page) ?? new Uint8Array(PAGE_SIZE);
      this.#code.set(page, flags);
      flags[Number(byte % BigInt(PAGE_SIZE))] = 1;
      this.#unlist(page);
    }
  }

  /** Pages are looked at afresh, since the memory may have come to have marks. */
  unwatchAll(): void {
    this.#code.clear();
    for (const page of this.#moved.keys()) this.#unlist(page);
  }

  #isCode(page: number, offset: number, size: number): boolean {
    const flags = this.#code.get(page);
    for (let at = offset; flags && at < offset + size; at++) if (flags[at] === 1) return true;
    return false;
  }

  #isFaulty(page: number): boolean {
    if (this.#faulty.size > LINES.count * BLOCK) this.#faulty.clear();
    const isFaulty =
      this.#faulty.get(page) ?? this.#memory.isFaulty(BigInt(page) * BigInt(PAGE_SIZE), PAGE_SIZE);
    this.#faulty.set(page, isFaulty);
    return isFaulty;
  }

  #startOf(number: number): number {
    const page = this.#memory.numbered(number);
    if (!page) return BLANK;
    const { buffer } = this.#runtime.view;
    const hasMarksHere = page.marks?.buffer === buffer || !this.#memory.hasMarks;
    if (page.bytes.buffer === buffer && hasMarksHere) return page.bytes.byteOffset;
    const block = this.#blockOf(Math.floor(number / BLOCK));
    if (block === undefined) return NOT_NOW;
    const start = block + (number % BLOCK) * PAGE_SIZE;
    const all = new Uint8Array(this.#runtime.view.buffer);
    const { bytes, marks } = this.#memory.numbered(number) ?? page;
    all.set(bytes, start);
    if (marks) all.set(marks, start + MARKS);
    this.#lend(number, start, this.#memory.hasMarks);
    return start;
  }

  #blockOf(number: number): number | undefined {
    if (this.#blocks.has(number) || this.#runtime.size > MOST_BYTES)
      return this.#blocks.get(number);
    const { view, size } = this.#runtime;
    // Growing empties every array on the old buffer.
    const pages = size + 2 * MARKS > view.byteLength ? [...this.#moved] : [];
    const kept = pages.map(([page]) => this.#memory.numbered(page)?.marks);
    const isHere = kept.map((marks) => marks?.buffer === view.buffer);
    const start = this.#runtime.allocate(2 * MARKS);
    for (const [at, [page, pointer]] of pages.entries())
      this.#lend(page, pointer, isHere[at] ?? false, kept[at]);
    this.#blocks.set(number, start);
    return start;
  }

  #lend(page: number, start: number, hasMarksHere: boolean, otherMarks?: Uint8Array): void {
    const part = (from: number): Uint8Array =>
      new Uint8Array(this.#runtime.view.buffer, from, PAGE_SIZE);
    this.#memory.lend(page, part(start), hasMarksHere ? part(start + MARKS) : otherMarks);
    this.#moved.set(page, start);
  }

  #list(page: number, start: number): void {
    const { view } = this.#runtime;
    const line = LINES.start + (page % LINES.count) * LINES.size;
    const [low, high] = [(page % 2 ** 20) * PAGE_SIZE, Math.floor(page / 2 ** 20)];
    const isWritable = start !== BLANK && !this.#code.has(page);
    view.setUint32(line + LINES.read, low + PAGE_SIZE - 1, true);
    view.setUint32(line + LINES.read + 4, high, true);
    view.setUint32(line + LINES.write, isWritable ? low + PAGE_SIZE - 1 : 0, true);
    view.setUint32(line + LINES.write + 4, high, true);
    view.setUint32(line + LINES.distance, start - low, true);
    view.setInt32(line + LINES.distance + 4, -high - (start < low ? 1 : 0), true);
  }

  #unlist(page: number): void {
    const line = LINES.start + (page % LINES.count) * LINES.size;
    this.#runtime.view.setUint32(line + LINES.read, 0);
    this.#runtime.view.setUint32(line + LINES.write, 0);
  }
}
