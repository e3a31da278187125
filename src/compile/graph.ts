// Pure expressions on 64-bit words, shared by structure.
import { OP, TYPE, type Body, type Callee, type Type } from "./wasm.js";

/** What a node or a line writes itself with. */
export interface Writer {
  readonly body: Body;
  readonly site: Site;
  value(code: Code): Body;
  /** Leaves 32 bits, which are zero only if the word is. */
  test(code: Code): Body;
}

/** The surroundings of an instruction's code: a region, or a function of its own. */
export interface Site {
  /** Leaves a word of the registers, by its place in memory. */
  read(body: Body, place: number): void;
  write(body: Body, place: number, contents: () => void): void;
  input(body: Body, at: number): void;
  /** Leaves the instruction, which has changed nothing, to the interpreter. */
  giveUp(body: Body): void;
}

export interface Node {
  readonly id: number;
  readonly operands: readonly Code[];
  /** `i32` is for a comparison, whose result is widened wherever a word is wanted. */
  readonly type: Type;
  /** A choice by its first operand, which computes only the arm that it takes. */
  readonly isChoice: boolean;
  /** About what it takes to compute from nothing. */
  readonly cost: number;
  readonly write: (out: Writer) => void;
}

/** A word stands for itself. It is signed. */
export type Code = Node | bigint;

/** A branch that is guessed wrong costs more than computing two arms of this cost. */
const CHEAP = 10;
const DEAR = 100;

const word = (value: bigint): bigint => BigInt.asIntN(64, value);
const natural = (value: bigint): bigint => BigInt.asUintN(64, value);
const isKnown = (code: Code): code is bigint => typeof code === "bigint";
const costOf = (code: Code): number => (isKnown(code) ? 0 : code.cost);
const typeOf = (code: Code): Type =>
  isKnown(code) || code.type === TYPE.i32 ? TYPE.i64 : code.type;

export class Graph {
  readonly #nodes = new Map<string, Node>();
  /** The bits that may be set in a word that was shifted up. */
  readonly #ones = new Map<Code, bigint>();
  /** The two sides of each `or`. */
  readonly #sides = new Map<Code, readonly [Code, Code]>();

  get size(): number {
    return this.#nodes.size;
  }

  /** The one node of this name with these operands. */
  node(
    name: string | number,
    operands: readonly Code[],
    write: Node["write"],
    cost = 1,
    type: Type = TYPE.i64,
  ): Node {
    let key = String(name);
    for (const operand of operands) key += isKnown(operand) ? `#${operand}` : `,${operand.id}`;
    let node = this.#nodes.get(key);
    if (!node) {
      const total = Math.min(
        DEAR,
        operands.reduce<number>((sum, each) => sum + costOf(each), cost),
      );
      node = { id: this.size, operands, type, isChoice: name === OP.if, cost: total, write };
      this.#nodes.set(key, node);
    }
    return node;
  }

  apply(opcode: number, operands: readonly Code[], cost?: number, type?: Type): Node {
    const write = (out: Writer): void => {
      for (const operand of operands) out.value(operand);
      out.body.op(opcode);
    };
    return this.node(opcode, operands, write, cost, type);
  }

  call(callee: Exclude<Callee, Body>, ...operands: Code[]): Node {
    const write = (out: Writer): void => {
      for (const [at, operand] of operands.entries()) {
        out.value(operand);
        if (callee.takes[at] === TYPE.i32) out.body.op(OP.toI32);
      }
      out.body.call(callee);
    };
    return this.node(callee.name, operands, write, DEAR, callee.gives);
  }

  load(opcode: number, pointer: Code, offset: number, cost = DEAR): Node {
    const write = (out: Writer): unknown => out.value(pointer).op(OP.toI32).access(opcode, offset);
    return this.node(`${opcode}+${offset}`, [pointer], write, cost);
  }

  /** The condition is 0 or 1. */
  choose(condition: Code, ifTrue: Code, ifFalse: Code): Code {
    if (isKnown(condition)) return condition ? ifTrue : ifFalse;
    if (ifTrue === ifFalse) return ifTrue;
    if (ifTrue === 1n && ifFalse === 0n) return condition;
    if (costOf(ifTrue) + costOf(ifFalse) <= CHEAP) return this.select(condition, ifTrue, ifFalse);
    const type = typeOf(ifTrue);
    const write = (out: Writer): void => {
      out.test(condition).open(OP.if, type);
      out.value(ifTrue).op(OP.else);
      out.value(ifFalse).end();
    };
    return this.node(OP.if, [condition, ifTrue, ifFalse], write, 1, type);
  }

  /** A choice that computes both arms, and so needs no branch. */
  select(condition: Code, ifTrue: Code, ifFalse: Code): Code {
    if (isKnown(condition)) return condition ? ifTrue : ifFalse;
    if (ifTrue === ifFalse) return ifTrue;
    return this.node(OP.select, [condition, ifTrue, ifFalse], (out) => {
      out.value(ifTrue);
      out.value(ifFalse);
      out.test(condition).op(OP.select);
    });
  }

  and(a: Code, b: Code): Code {
    if (isKnown(a)) return isKnown(b) ? a & b : this.and(b, a);
    // A slice seldom needs the bits that a shift brings in from the next word.
    const [own, brought = -1n] = this.#sides.get(a) ?? [];
    if (own !== undefined && isKnown(b) && ((this.#ones.get(brought) ?? -1n) & b) === 0n)
      return this.and(own, b);
    return b === 0n ? b : b === -1n || a === b ? a : this.apply(OP.and, [a, b]);
  }

  or(a: Code, b: Code): Code {
    if (isKnown(a)) return isKnown(b) ? a | b : this.or(b, a);
    if (b === -1n || b === 0n || a === b) return b === -1n ? b : a;
    const node = this.apply(OP.or, [a, b]);
    this.#sides.set(node, [a, b]);
    return node;
  }

  xor(a: Code, b: Code): Code {
    if (isKnown(a)) return isKnown(b) ? a ^ b : this.xor(b, a);
    if (b === 1n && a.type === TYPE.i32) return this.equal(a, 0n);
    return b === 0n ? a : a === b ? 0n : this.apply(OP.xor, [a, b]);
  }

  add(a: Code, b: Code): Code {
    if (isKnown(a)) return isKnown(b) ? word(a + b) : this.add(b, a);
    return b === 0n ? a : this.apply(OP.add, [a, b]);
  }

  subtract(a: Code, b: Code): Code {
    return isKnown(b) ? this.add(a, word(-b)) : this.apply(OP.subtract, [a, b]);
  }

  multiply(a: Code, b: Code): Code {
    if (isKnown(a)) return isKnown(b) ? word(a * b) : this.multiply(b, a);
    return b === 0n ? b : b === 1n ? a : this.apply(OP.multiply, [a, b], 3);
  }

  /** The high word of an unsigned product. */
  multiplyHigh(a: Code, b: Code): Code {
    const low = (whole: Code): Code => this.and(whole, 0xffff_ffffn);
    const high = (whole: Code): Code => this.down(whole, 32n);
    const first = this.add(this.multiply(high(a), low(b)), high(this.multiply(low(a), low(b))));
    const second = this.add(this.multiply(low(a), high(b)), low(first));
    return this.add(this.add(this.multiply(high(a), high(b)), high(first)), high(second));
  }

  /** Unsigned. A zero divisor gives 0. */
  divide(opcode: number, a: Code, b: Code): Code {
    const isZero = this.equal(b, 0n);
    return this.select(isZero, 0n, this.apply(opcode, [a, this.or(b, isZero)], DEAR));
  }

  /** Counts are taken modulo 64. */
  up(a: Code, count: Code): Code {
    if (isKnown(a) && isKnown(count)) return word(a << (count & 63n));
    if (a === 0n || count === 0n) return a;
    const node = this.apply(OP.up, [a, count]);
    if (isKnown(count)) this.#ones.set(node, -1n << (count & 63n));
    return node;
  }

  down(a: Code, count: Code): Code {
    if (isKnown(a) && isKnown(count)) return word(natural(a) >> (count & 63n));
    return a === 0n || count === 0n ? a : this.apply(OP.down, [a, count]);
  }

  downSigned(a: Code, count: Code): Code {
    if (isKnown(a) && isKnown(count)) return a >> (count & 63n);
    return a === 0n || count === 0n ? a : this.apply(OP.downSigned, [a, count]);
  }

  less(a: Code, b: Code): Code {
    if (isKnown(a) && isKnown(b)) return BigInt(a < b);
    return a === b ? 0n : this.apply(OP.less, [a, b], 1, TYPE.i32);
  }

  /** Unsigned. */
  below(a: Code, b: Code): Code {
    if (isKnown(a) && isKnown(b)) return BigInt(natural(a) < natural(b));
    return a === b || b === 0n ? 0n : this.apply(OP.below, [a, b], 1, TYPE.i32);
  }

  equal(a: Code, b: Code): Code {
    if (a === b) return 1n;
    if (isKnown(a)) return isKnown(b) ? 0n : this.equal(b, a);
    if (b !== 0n || a.type !== TYPE.i32) return this.apply(OP.equal, [a, b], 1, TYPE.i32);
    return this.node(OP.i32IsZero, [a], (out) => out.test(a).op(OP.i32IsZero), 0, TYPE.i32);
  }
}
