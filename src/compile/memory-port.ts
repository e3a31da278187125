import { after, PAGE_SIZE, type Memory } from "../machine/memory.js";
import { Trap } from "../machine/trap.js";
import { pair } from "./registers.js";

/** Pages are looked up in a direct-mapped table of this many. */
const LINES = 1024;
const BLANK = new DataView(new ArrayBuffer(PAGE_SIZE));

/** An address is two words, and `offset` is added to it. Values are little-endian. */
export interface Accesses {
  load(low: number, high: number, offset: number): number;
  loadMarks(low: number, high: number, offset: number): number;
  /** Whether a store would neither make a page nor change compiled code. */
  isWritable(low: number, high: number, size: number): number;
  /** Of one to four bytes, which must be writable. */
  store(low: number, high: number, offset: number, size: number, value: number): void;
  storeMarks(low: number, high: number, offset: number, size: number, marks: number): void;
  faults(low: number, high: number, size: number): number;
}

/** Quick ways into a memory, which also notice when a write changes code that has been compiled. */
export interface MemoryPort {
  readonly accesses: Accesses;
  /** Notes that some bytes have been compiled. */
  watch(address: bigint, size: number): void;
  unwatchAll(): void;
}

export function memoryPort(memory: Memory, onCodeChanged: () => void): MemoryPort {
  // A line's tag is its page's number, in two parts. No page has a negative low part.
  const [lows, highs] = [new Int32Array(LINES).fill(-1), new Int32Array(LINES)];
  const bytes = new Array<DataView>(LINES).fill(BLANK);
  const marks = new Array<DataView>(LINES).fill(BLANK);
  /** Whether the line's page exists and holds no compiled code. */
  const plain = new Uint8Array(LINES);
  /** Whether no byte of the line's page faults. The ranges that fault stay the same during a run. */
  const sound = new Uint8Array(LINES);
  /** By page: a one for each byte that has been compiled. */
  const code = new Map<number, Uint8Array>();
  const numberOf = (low: number, high: number): number => (high >>> 0) * 2 ** 20 + (low >>> 12);

  function lineOf(low: number, high: number): number {
    const line = (low >>> 12) % LINES;
    if (lows[line] === low >>> 12 && highs[line] === high) return line;
    const old = memory.numbered(numberOf(low, high));
    if (old && old.holder !== "lent")
      memory.lend(numberOf(low, high), old.bytes.slice(), old.marks?.slice());
    const page = memory.numbered(numberOf(low, high));
    [lows[line], highs[line]] = [low >>> 12, high];
    bytes[line] = page ? new DataView(page.bytes.buffer) : BLANK;
    marks[line] = page?.marks ? new DataView(page.marks.buffer) : BLANK;
    plain[line] = page && !code.has(numberOf(low, high)) ? 1 : 0;
    sound[line] = memory.faults.length > 0 && anyFaults(low & ~0xfff, high, PAGE_SIZE) ? 0 : 1;
    return line;
  }

  function anyFaults(low: number, high: number, size: number): number {
    try {
      memory.check(pair(low, high), size);
      return 0;
    } catch (thrown) {
      if (thrown instanceof Trap) return 1;
      throw thrown;
    }
  }

  /** The high word of an address that is a little further on. */
  const carried = (low: number, high: number, distance: number): number =>
    (low >>> 0) + distance >= 2 ** 32 ? (high + 1) | 0 : high;

  function loadBytes(
    views: readonly DataView[],
    low: number,
    high: number,
    offset: number,
  ): number {
    let value = 0;
    for (let at = offset + 3; at >= offset; at--) {
      const view = views[lineOf((low + at) | 0, carried(low, high, at))] ?? BLANK;
      value = (value << 8) | view.getUint8((low + at) & 0xfff);
    }
    return value;
  }

  function areWritable(low: number, high: number, size: number): number {
    for (let at = 0; at < size; at++) {
      const [first, second] = [(low + at) | 0, carried(low, high, at)];
      if (bytes[lineOf(first, second)] === BLANK) return 0;
      if (code.get(numberOf(first, second))?.[first & 0xfff]) return 0;
    }
    return 1;
  }

  function storeBytes(
    low: number,
    high: number,
    offset: number,
    size: number,
    value: number,
  ): void {
    for (let at = 0; at < size; at++) {
      const first = (low + offset + at) | 0;
      bytes[lineOf(first, carried(low, high, offset + at))]?.setUint8(
        first & 0xfff,
        value >> (8 * at),
      );
    }
  }

  const accesses: Accesses = {
    load(low, high, offset) {
      const line = (low >>> 12) & (LINES - 1);
      const at = (low & 0xfff) + offset;
      return lows[line] === low >>> 12 && highs[line] === high && at <= PAGE_SIZE - 4
        ? (bytes[line] ?? BLANK).getInt32(at, true)
        : loadBytes(bytes, low, high, offset);
    },
    loadMarks(low, high, offset) {
      const at = (low & 0xfff) + offset;
      return at <= PAGE_SIZE - 4
        ? (marks[lineOf(low, high)] ?? BLANK).getInt32(at, true)
        : loadBytes(marks, low, high, offset);
    },
    isWritable(low, high, size) {
      const line = (low >>> 12) & (LINES - 1);
      const isHere = lows[line] === low >>> 12 && highs[line] === high;
      return isHere && plain[line] === 1 && (low & 0xfff) + size <= PAGE_SIZE
        ? 1
        : areWritable(low, high, size);
    },
    store(low, high, offset, size, value) {
      const line = (low >>> 12) & (LINES - 1);
      const at = (low & 0xfff) + offset;
      if (size === 4 && lows[line] === low >>> 12 && highs[line] === high && at <= PAGE_SIZE - 4)
        (bytes[line] ?? BLANK).setInt32(at, value, true);
      else storeBytes(low, high, offset, size, value);
    },
    storeMarks(low, high, offset, size, wanted) {
      if ((accesses.loadMarks(low, high, offset) ^ wanted) << (32 - 8 * size) === 0) return;
      const address = after(pair(low, high), offset);
      memory.save(address, size, {
        value: memory.load(address, size).value,
        marks: BigInt(wanted),
      });
    },
    faults(low, high, size) {
      const line = (low >>> 12) & (LINES - 1);
      const isHere = lows[line] === low >>> 12 && highs[line] === high;
      return isHere && sound[line] === 1 && (low & 0xfff) + size <= PAGE_SIZE
        ? 0
        : anyFaults(low, high, size);
    },
  };

  memory.watcher = (page, offset, size) => {
    // The write may have made the page, or its marks.
    lows[page % LINES] = -1;
    if (
      code
        .get(page)
        ?.subarray(offset, offset + size)
        .includes(1)
    )
      onCodeChanged();
  };

  return {
    accesses,
    watch(address, size) {
      for (let at = 0; at < size; at++) {
        const byte = after(address, at);
        const page = Number(byte / BigInt(PAGE_SIZE));
        const flags = code.get(page) ?? new Uint8Array(PAGE_SIZE);
        code.set(page, flags);
        flags[Number(byte % BigInt(PAGE_SIZE))] = 1;
        lows[page % LINES] = -1;
      }
    },
    unwatchAll() {
      code.clear();
      lows.fill(-1);
    },
  };
}
