// Where compiled code runs: a linear memory, a table of functions, and the calls back to JavaScript.
import { bitLength } from "../bits/bits.js";
import { applyBinary } from "../ir/bounds.js";
import { CIA } from "../spec/registers.js";
import { BIG_OPERATIONS, JUMPS, LOCATE, REGION, RUN_UNIT, unitOf, wordAt } from "./layout.js";
import { Body, moduleOf, OP, TYPE } from "./wasm.js";

/** An exported function. */
export type Compiled = (...inputs: number[]) => number;

/** Gives the pointer for an access at an address, which comes as its two halves. */
export type Locate = (low: number, high: number, size: number, isWrite: number) => number;

interface Growing {
  grow(amount: number): number;
}

/** The part of the standard interface that is used here. Node's own types leave it out. */
interface Api {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, Compiled> };
  Memory: new (limits: { initial: number }) => Growing & { buffer: ArrayBuffer };
  Table: new (limits: {
    element: string;
    initial: number;
  }) => Growing & { length: number; set(at: number, item: Compiled): void };
}

const standard: unknown = Reflect.get(globalThis, "WebAssembly");
const api = standard as Api;

/** Linear memory grows by this much at a time. */
const UNIT = 0x10000;

export const compileModule = (bytes: Uint8Array): object => new api.Module(bytes);

let kernel: object | null | undefined;

/** A page's security policy, or a flag of Node's, may forbid it. */
export function canCompile(): boolean {
  try {
    if (kernel === undefined) kernel = compileModule(kernelOf());
  } catch {
    kernel = null;
  }
  return kernel !== null;
}

const BIGS = {
  bigOf: (word: bigint, isSigned: bigint) => (isSigned ? word : BigInt.asUintN(64, word)),
  bigAppend: (high: bigint, word: bigint) => (high << 64n) | BigInt.asUintN(64, word),
  bigWord: (whole: bigint, at: bigint) => (at ? whole >> (at << 6n) : whole),
  bigApply(number: bigint, left: bigint, right: bigint): bigint {
    const operation = BIG_OPERATIONS[Number(number)] ?? "add";
    if (operation === "bitLength") return BigInt(bitLength(left));
    return operation === "signed"
      ? BigInt.asIntN(Number(right), left)
      : applyBinary(operation, left, right);
  },
};

export class Runtime {
  /** A new one is made whenever the memory grows. */
  view: DataView<ArrayBuffer>;
  /** Runs regions, from the one at CIA, for at most some instructions. It gives how many are left. */
  readonly dispatch: Compiled;
  readonly #memory: InstanceType<Api["Memory"]>;
  readonly #table = new api.Table({ element: "anyfunc", initial: 16 });
  readonly #imports: object;
  #size: number;
  /** Place 0 of the table stays empty. */
  #places = 1;

  /** `canCompile` must hold. */
  constructor(slots: number, locate: Locate) {
    const initial = Math.ceil(wordAt(slots) / UNIT);
    const memory = (this.#memory = new api.Memory({ initial }));
    this.#size = initial * UNIT;
    this.view = new DataView(memory.buffer);
    const { exports } = new api.Instance(kernel ?? {}, {
      msb0: { memory, table: this.#table, ask: locate },
    });
    this.dispatch = exports["dispatch"] ?? ((fuel = 0) => fuel);
    this.#imports = { ...exports, ...BIGS, memory };
  }

  /** The bytes that are in use. */
  get size(): number {
    return this.#size;
  }

  /** The function `run` of a module. */
  link(module: object, callees: Readonly<Record<string, Compiled>> = {}): Compiled {
    const { exports } = new api.Instance(module, { msb0: { ...this.#imports, ...callees } });
    return exports["run"] ?? (() => 0);
  }

  /** Gives the start of some more zeros. */
  allocate(size: number): number {
    const { byteLength } = this.view;
    if (this.#size + size > byteLength) {
      this.#memory.grow(Math.ceil(Math.max(size, byteLength / 2) / UNIT));
      this.view = new DataView(this.#memory.buffer);
    }
    return (this.#size += size) - size;
  }

  /** A free place in the table of functions. */
  reserve(): number {
    if (this.#places === this.#table.length) this.#table.grow(this.#table.length);
    return this.#places++;
  }

  list(item: Compiled, place: number): void {
    this.#table.set(place, item);
  }

  /** Lets regions jump straight to an address, until another takes its entry. */
  setJump(address: bigint, place: number, label: number): void {
    const entry = JUMPS.start + Number((address >> 2n) % BigInt(JUMPS.count)) * JUMPS.size;
    this.view.setBigUint64(entry, address, true);
    this.view.setInt32(entry + JUMPS.place, place, true);
    this.view.setInt32(entry + JUMPS.label, label, true);
  }

  /** Forgets the table and the jumps. */
  clear(): void {
    new Uint8Array(this.view.buffer, JUMPS.start, JUMPS.size * JUMPS.count).fill(0);
    this.#places = 1;
  }
}

/** Leaves the offset of an address's entry among the jumps. The address is in a local. */
export function writeJumpOf(body: Body, address: number): Body {
  body
    .op(OP.get, address)
    .constant(BigInt((JUMPS.count - 1) << 2))
    .op(OP.and);
  return body
    .constant(BigInt(Math.log2(JUMPS.size) - 2))
    .op(OP.up)
    .op(OP.toI32);
}

/** The one module that has the table, and that calls JavaScript for memory. Each of those is slow to link. */
function kernelOf(): Uint8Array {
  const { i32, i64 } = TYPE;
  const locate = new Body(LOCATE).op(OP.get, 0).op(OP.toI32);
  locate.op(OP.get, 0).constant(32n).op(OP.down).op(OP.toI32).op(OP.get, 1).op(OP.get, 2);
  locate.call({ name: "ask", takes: [i32, i32, i32, i32], gives: i32 }).op(OP.fromI32);
  const runUnit = new Body(RUN_UNIT).op(OP.get, 0).callIndirect(unitOf(0));

  const dispatch = new Body({ takes: [i32], gives: i32 });
  const [fuel, address, entry] = [0, dispatch.local(i64), dispatch.local(i32)];
  const [done, again] = [dispatch.open(OP.block), dispatch.open(OP.loop)];
  const field = (offset: number): Body =>
    dispatch.op(OP.get, entry).access(OP.i32Load, JUMPS.start + offset);
  dispatch.i32(0).access(OP.load, wordAt(CIA.slot)).op(OP.set, address);
  writeJumpOf(dispatch, address).op(OP.tee, entry).access(OP.load, JUMPS.start);
  dispatch.op(OP.get, address).op(OP.unequal).branch(OP.brIf, done);
  field(JUMPS.place).op(OP.i32IsZero).branch(OP.brIf, done);
  // It goes on for as long as a region uses some fuel.
  dispatch.op(OP.get, fuel);
  field(JUMPS.label).op(OP.get, fuel);
  field(JUMPS.place)
    .callIndirect(REGION)
    .op(OP.tee, fuel)
    .op(OP.i32Subtract)
    .branch(OP.brIf, again);
  dispatch.end().end().op(OP.get, fuel);
  return moduleOf({ locate, runUnit, dispatch });
}
