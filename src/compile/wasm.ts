// WebAssembly's binary format, as far as the compiler uses it. Only numbers and the fixed names of
// imports go into a module, so nothing that a spec says can reach it.

export const TYPE = { i32: 0x7f, i64: 0x7e, reference: 0x6f, none: 0x40 } as const;
export type Type = (typeof TYPE)[keyof typeof TYPE];

/** Those with no prefix in their names work on 64 bits. */
// prettier-ignore
export const OP = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, brIf: 0x0d, brTable: 0x0e,
  return: 0x0f, call: 0x10, callIndirect: 0x11, select: 0x1b,
  get: 0x20, set: 0x21, tee: 0x22, getGlobal: 0x23, setGlobal: 0x24,
  i32Load: 0x28, load: 0x29, load8: 0x31, load16: 0x33, load32: 0x35,
  i32Store: 0x36, store: 0x37, store8: 0x3c, store16: 0x3d, store32: 0x3e,
  i32Constant: 0x41, constant: 0x42,
  i32IsZero: 0x45, i32Equal: 0x46, i32Less: 0x48, i32Add: 0x6a, i32Subtract: 0x6b,
  equal: 0x51, unequal: 0x52, less: 0x53, below: 0x54,
  leadingZeros: 0x79, add: 0x7c, subtract: 0x7d, multiply: 0x7e, divide: 0x80, remainder: 0x82,
  and: 0x83, or: 0x84, xor: 0x85, up: 0x86, downSigned: 0x87, down: 0x88,
  toI32: 0xa7, fromI32: 0xad, noReference: 0xd0,
} as const;

export interface Signature {
  readonly takes: readonly Type[];
  readonly gives: Type;
}

/** A function that is imported under its name, or else one of the module's own. */
export type Callee = (Signature & { readonly name: string }) | Body;

export interface Global {
  readonly type: Type;
}

/** An open block, loop or `if`. */
export interface Label {
  readonly depth: number;
}

function unsigned(number: number): number[] {
  return number < 0x80 ? [number] : [(number & 0x7f) | 0x80, ...unsigned(number >>> 7)];
}

function signed(number: bigint): number[] {
  const low = Number(number & 0x7fn);
  return number >= -64n && number < 64n ? [low] : [low | 0x80, ...signed(number >> 7n)];
}

/** One function, as it is written. Its parameters are its first locals. */
export class Body implements Signature {
  readonly takes: readonly Type[];
  readonly gives: Type;
  readonly locals: Type[] = [];
  /** Functions, globals and the types of indirect calls get their numbers when the module is complete. */
  readonly code: (number | { callee: Callee } | { global: Global } | { type: Signature })[] = [];
  depth = 0;

  constructor({ takes, gives }: Signature) {
    this.takes = takes;
    this.gives = gives;
  }

  local(type: Type): number {
    return this.takes.length + this.locals.push(type) - 1;
  }

  op(opcode: number, immediate?: number): this {
    this.code.push(opcode);
    if (immediate !== undefined) this.code.push(...unsigned(immediate));
    return this;
  }

  constant(value: bigint): this {
    this.code.push(OP.constant, ...signed(BigInt.asIntN(64, value)));
    return this;
  }

  i32(value: number): this {
    this.code.push(OP.i32Constant, ...signed(BigInt(value)));
    return this;
  }

  /** A load or a store, which may be at any alignment. */
  access(opcode: number, offset: number): this {
    this.code.push(opcode, 0, ...unsigned(offset));
    return this;
  }

  global(opcode: number, global: Global): this {
    this.code.push(opcode, { global });
    return this;
  }

  call(callee: Callee): this {
    this.code.push(OP.call, { callee });
    return this;
  }

  callIndirect(type: Signature): this {
    this.code.push(OP.callIndirect, { type }, 0);
    return this;
  }

  open(opcode: number, gives: Type = TYPE.none): Label {
    this.code.push(opcode, gives);
    return { depth: ++this.depth };
  }

  end(): this {
    this.depth--;
    return this.op(OP.end);
  }

  branch(opcode: number, { depth }: Label): this {
    return this.op(opcode, this.depth - depth);
  }

  /** The last label is for any number past the others. */
  branchAmong(labels: readonly Label[]): this {
    this.op(OP.brTable, labels.length - 1);
    for (const { depth } of labels) this.code.push(...unsigned(this.depth - depth));
    return this;
  }
}

type Bytes = readonly number[];

const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const vectorOf = (items: readonly Bytes[]): Bytes => unsigned(items.length).concat(...items);
const nameOf = (name: string): Bytes => sized(Array.from(name, (letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly Bytes[]): Bytes => [id].concat(sized(vectorOf(items)));

function numberIn<Item>(numbers: Map<Item, number>, item: Item): number {
  if (!numbers.has(item)) numbers.set(item, numbers.size);
  return numbers.get(item) ?? 0;
}

/** A module of some functions and all that they call. It imports `memory`, and `table` if it needs one. */
export function moduleOf(exported: Readonly<Record<string, Body>>): Uint8Array {
  const bodies = new Set(Object.values(exported));
  const imported = new Map<string, Signature>();
  for (const { code } of bodies)
    for (const piece of code) {
      const callee = typeof piece === "object" && "callee" in piece ? piece.callee : undefined;
      if (callee instanceof Body) bodies.add(callee);
      else if (callee) imported.set(callee.name, callee);
    }
  const functions = new Map([...imported.keys(), ...bodies].map((each, at) => [each, at]));
  const [types, globals] = [new Map<string, number>(), new Map<Global, number>()];
  const typeOf = ({ takes, gives }: Signature): number =>
    numberIn(types, [0x60, takes.length, ...takes, 1, gives].join());
  let hasTable = false;
  const codes = [...bodies].map(({ locals, code }) => {
    const bytes = [...vectorOf(locals.map((type) => [1, type]))];
    for (const piece of code) {
      if (typeof piece === "number") bytes.push(piece);
      else if ("global" in piece) bytes.push(...unsigned(numberIn(globals, piece.global)));
      else if ("callee" in piece)
        bytes.push(
          ...unsigned(
            numberIn(functions, piece.callee instanceof Body ? piece.callee : piece.callee.name),
          ),
        );
      else {
        hasTable = true;
        bytes.push(...unsigned(typeOf(piece.type)));
      }
    }
    bytes.push(OP.end);
    return sized(bytes);
  });
  const entry = (name: string, ...kind: Bytes): Bytes => [
    ...nameOf("msb0"),
    ...nameOf(name),
    ...kind,
  ];
  const imports = [
    entry("memory", 2, 0, 1),
    ...(hasTable ? [entry("table", 1, 0x70, 0, 1)] : []),
    ...[...imported].map(([name, signature]) => entry(name, 0, ...unsigned(typeOf(signature)))),
  ];
  const declared = [...bodies].map((body) => unsigned(typeOf(body)));
  const variable = ({ type }: Global): Bytes =>
    type === TYPE.reference
      ? [type, 1, OP.noReference, type, OP.end]
      : [type, 1, type === TYPE.i64 ? OP.constant : OP.i32Constant, 0, OP.end];
  const exports = Object.entries(exported).map(([name, body]) => [
    ...nameOf(name),
    0,
    ...unsigned(numberIn(functions, body)),
  ]);
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(
        1,
        [...types.keys()].map((type) => type.split(",").map(Number)),
      ),
      section(2, imports),
      section(3, declared),
      section(6, [...globals.keys()].map(variable)),
      section(7, exports),
      section(10, codes),
    ),
  );
}
