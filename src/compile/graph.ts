// Pure JavaScript expressions, shared by structure. Their text comes only from templates in this
// folder and from numbers, so nothing that a spec says can reach the generated code.

export interface Node {
  /** The text around its operands. */
  readonly parts: readonly string[];
  readonly operands: readonly Code[];
  /** A choice by its first operand, which computes only the arm that it takes. */
  readonly isChoice: boolean;
  readonly id: number;
}

/** A number stands for itself. */
export type Code = Node | number;

const CHOICE = ["", "?", ":", ""];

export class Graph {
  readonly #nodes = new Map<string, Node>();
  /** The bits that may be set in a word that was shifted up. */
  readonly #ones = new Map<Code, number>();
  /** The two sides of each `or`. */
  readonly #sides = new Map<Code, readonly [Code, Code]>();

  get size(): number {
    return this.#nodes.size;
  }

  /** A tag for templates. */
  readonly js = (parts: readonly string[], ...operands: Code[]): Node => {
    const key =
      parts.join("$") +
      operands.map((one) => (typeof one === "number" ? `#${one}` : one.id)).join();
    const node = this.#nodes.get(key) ?? {
      parts,
      operands,
      isChoice: parts === CHOICE,
      id: this.size,
    };
    this.#nodes.set(key, node);
    return node;
  };

  choose(condition: Code, ifTrue: Code, ifFalse: Code): Code {
    if (typeof condition === "number") return condition ? ifTrue : ifFalse;
    return ifTrue === ifFalse ? ifTrue : this.js(CHOICE, condition, ifTrue, ifFalse);
  }

  /** The rest work on 32-bit words, held as signed numbers. */
  and(a: Code, b: Code): Code {
    if (typeof a === "number") return typeof b === "number" ? a & b : this.and(b, a);
    // A slice seldom needs the bits that a shift brings in from the next word.
    const [own, brought = -1] = this.#sides.get(a) ?? [];
    if (own !== undefined && typeof b === "number" && ((this.#ones.get(brought) ?? -1) & b) === 0)
      return this.and(own, b);
    return b === 0 ? 0 : b === -1 || a === b ? a : this.js`${a}&${b}`;
  }

  or(a: Code, b: Code): Code {
    if (typeof a === "number") return typeof b === "number" ? a | b : this.or(b, a);
    if (b === -1 || b === 0 || a === b) return b === -1 ? b : a;
    const node = this.js`${a}|${b}`;
    this.#sides.set(node, [a, b]);
    return node;
  }

  xor(a: Code, b: Code): Code {
    if (typeof a === "number") return typeof b === "number" ? a ^ b : this.xor(b, a);
    return b === 0 ? a : a === b ? 0 : this.js`${a}^${b}`;
  }

  add(a: Code, b: Code): Code {
    if (typeof a === "number") return typeof b === "number" ? (a + b) | 0 : this.add(b, a);
    return b === 0 ? a : this.js`${a}+${b}|0`;
  }

  subtract(a: Code, b: Code): Code {
    return typeof b === "number" ? this.add(a, -b | 0) : this.js`${a}-${b}|0`;
  }

  /** Counts are taken modulo 32. */
  up(a: Code, count: Code): Code {
    if (typeof a === "number" && typeof count === "number") return a << count;
    if (a === 0 || count === 0) return a;
    const node = this.js`${a}<<${count}`;
    if (typeof count === "number") this.#ones.set(node, -1 << count);
    return node;
  }

  down(a: Code, count: Code): Code {
    if (typeof a === "number" && typeof count === "number") return (a >>> count) | 0;
    if (a === 0 || count === 0) return a;
    return typeof count === "number" ? this.js`${a}>>>${count}` : this.js`${a}>>>${count}|0`;
  }

  downSigned(a: Code, count: number): Code {
    return typeof a === "number" ? a >> count : count === 0 ? a : this.js`${a}>>${count}`;
  }

  unsigned(a: Code): Code {
    return typeof a === "number" ? a >>> 0 : this.js`${a}>>>0`;
  }

  /** On any two numbers. */
  less(a: Code, b: Code): Code {
    if (typeof a === "number" && typeof b === "number") return Number(a < b);
    return a === b ? 0 : this.js`${a}<${b}|0`;
  }

  /** Unsigned. Flipping the signs keeps both words as small integers in V8. */
  below(a: Code, b: Code): Code {
    return b === 0 ? 0 : this.less(this.xor(a, 1 << 31), this.xor(b, 1 << 31));
  }

  equal(a: Code, b: Code): Code {
    if (a === b) return 1;
    return typeof a === "number" && typeof b === "number" ? 0 : this.js`${a}===${b}|0`;
  }
}
