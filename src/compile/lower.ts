// Terms as JavaScript. A term is a row of 32-bit words, each computed only if something uses it.
// One that is very wide, and a wide division, is computed as a BigInt.
import { bitLength } from "../bits/bits.js";
import { signedWidth } from "../ir/bounds.js";
import type { Term } from "../ir/ir.js";
import { isCondition } from "../ir/terms.js";
import { Graph, type Code } from "./graph.js";
import { wordAt } from "./registers.js";

const MOST_WORDS = 8;

type Binary = Extract<Term, { operands: readonly [Term, Term] }>;

interface Lowered {
  /** The words that hold it. Above them lie copies of its sign. */
  readonly size: number;
  readonly words: Code[];
  /** Into each word of a sum, or each column of a product. */
  readonly carries: Code[];
  big?: Code;
}

export class Lowering {
  readonly graph = new Graph();
  readonly #lowered = new Map<Term, Lowered>();
  readonly #leaf: (term: Term, at: number) => Code | undefined;

  /** `leaf` supplies the words of inputs, and of any register that is not where the others are. */
  constructor(leaf: (term: Term, at: number) => Code | undefined) {
    this.#leaf = leaf;
  }

  /** Bits `32 * at` upwards of a term. */
  word(term: Term, at: number): Code {
    if (at < 0) return 0;
    const { size, words } = this.#of(term);
    if (at >= size) return term.low < 0n ? this.graph.downSigned(this.word(term, size - 1), 31) : 0;
    return (words[at] ??= this.#fixedWord(term, at) ?? this.#compute(term, at));
  }

  #of(term: Term): Lowered {
    let lowered = this.#lowered.get(term);
    if (!lowered) {
      const width = term.low < 0n ? signedWidth(term) : bitLength(term.high);
      lowered = { size: Math.max(1, Math.ceil(width / 32)), words: [], carries: [0] };
      this.#lowered.set(term, lowered);
    }
    return lowered;
  }

  #size(term: Term): number {
    return this.#of(term).size;
  }

  #fixedWord({ ones, sure }: Term, at: number): number | undefined {
    const [may, must] = [ones, sure].map((mask) => BigInt.asIntN(32, mask >> BigInt(32 * at)));
    return may === must ? Number(must) : undefined;
  }

  /** The value of a term of one word. */
  #number(term: Term): Code {
    return term.high < 2n ** 31n ? this.word(term, 0) : this.graph.unsigned(this.word(term, 0));
  }

  #compute(term: Term, at: number): Code {
    const { graph } = this;
    const { js } = graph;
    const given = this.#leaf(term, at);
    if (given !== undefined) return given;
    switch (term.kind) {
      case "constant":
      case "lookup":
      case "input":
        throw new Error(`a ${term.kind} has no code`);
      case "register": {
        const place = graph.add(
          graph.up(this.word(term.operands[0], 0), 2),
          wordAt(0, term.part, at),
        );
        return js`R[${place}]`;
      }
      case "load": {
        const [low, high] = [this.word(term.operands[0], 0), this.word(term.operands[0], 1)];
        const whole =
          term.part === "value"
            ? js`load(${low},${high},${4 * at})`
            : js`loadMarks(${low},${high},${4 * at})`;
        return graph.and(whole, graph.down(-1, 8 * Math.max(0, 4 * at + 4 - term.size)));
      }
      case "faults":
        return js`faults(${this.word(term.operands[0], 0)},${this.word(term.operands[0], 1)},${term.size})`;
      case "select": {
        const [condition, ifTrue, ifFalse] = term.operands;
        return this.choose(condition, this.word(ifTrue, at), this.word(ifFalse, at));
      }
      case "signed": {
        const spare = Math.max(0, 32 * at + 32 - term.width);
        return graph.downSigned(graph.up(this.word(term.operands[0], at), spare), spare);
      }
      case "bitLength":
        return this.#bitLength(term.operands[0]);
      default:
        return this.#needsBig(term) ? js`wordOf(${this.#big(term)},${at})` : this.#binary(term, at);
    }
  }

  choose(condition: Term, ifTrue: Code, ifFalse: Code): Code {
    if (
      condition.kind === "xor" &&
      condition.operands[1].low === 1n &&
      isCondition(condition.operands[0])
    )
      return this.choose(condition.operands[0], ifFalse, ifTrue);
    return this.graph.choose(this.word(condition, 0), ifTrue, ifFalse);
  }

  #needsBig(term: Binary): boolean {
    const sizes = term.operands.map((operand) => this.#size(operand));
    if (term.kind === "quotient" || term.kind === "remainder")
      return Math.max(this.#size(term), ...sizes) > 1;
    return (
      this.#size(term) > MOST_WORDS || (term.kind === "shiftRight" && (sizes[0] ?? 0) > MOST_WORDS)
    );
  }

  #binary(term: Binary, at: number): Code {
    const { graph } = this;
    const [left, right] = term.operands;
    switch (term.kind) {
      case "and":
      case "or":
        if (isCondition(left) && isCondition(right)) {
          const second = this.word(right, 0);
          return term.kind === "and" ? this.choose(left, second, 0) : this.choose(left, 1, second);
        }
        return graph[term.kind](this.word(left, at), this.word(right, at));
      case "xor":
        return graph.xor(this.word(left, at), this.word(right, at));
      case "add":
      case "subtract":
        return graph[term.kind](
          graph[term.kind](this.word(left, at), this.word(right, at)),
          this.#carry(term, at),
        );
      case "multiply":
        return at === 0
          ? graph.js`Math.imul(${this.word(left, 0)},${this.word(right, 0)})`
          : graph.js`${this.#column(term, at)}|0`;
      case "quotient":
        return graph.js`${this.#number(left)}/${this.#number(right)}|0`;
      case "remainder":
        return graph.js`${this.#number(left)}%${this.#number(right)}|0`;
      case "shiftLeft":
      case "shiftRight":
        return this.#shifted(term, at);
      case "equal":
      case "less":
        return this.#compared(term);
    }
  }

  /** The carry, or the borrow, into a word. */
  #carry(term: Binary, at: number): Code {
    const { graph } = this;
    const { carries } = this.#of(term);
    if (carries[at] !== undefined) return carries[at];
    const [a, b] = [this.word(term.operands[0], at - 1), this.word(term.operands[1], at - 1)];
    const total = graph[term.kind === "add" ? "add" : "subtract"](a, b);
    const before = this.#carry(term, at - 1);

    return (carries[at] =
      term.kind === "add"
        ? graph.or(
            a === 0 ? 0 : graph.below(total, b),
            graph.below(graph.add(total, before), before),
          )
        : graph.or(graph.below(a, b), graph.below(total, before)));
  }

  /** The sum of one column of a long multiplication, with the carry into it, as an exact double. */
  #column(term: Binary, at: number): Code {
    const { js } = this.graph;
    const { carries } = this.#of(term);
    let total = (carries[at] ??= at < 2 ? 0 : js`${this.#column(term, at - 1)}/4294967296|0`);
    for (let row = 0; row <= at; row++) {
      const a = this.word(term.operands[0], row);
      const [b, before] = [
        this.word(term.operands[1], at - row),
        this.word(term.operands[1], at - row - 1),
      ];
      if (a !== 0 && b !== 0) total = js`${total}+(${js`Math.imul(${a},${b})`}>>>0)`;
      // A double holds the product to within 2^11, so what lies above its low word rounds exactly.
      if (a !== 0 && before !== 0)
        total = js`${total}+Math.floor(((${a}>>>0)*(${before}>>>0)-(${js`Math.imul(${a},${before})`}>>>0))/4294967296+0.5)`;
    }
    return total;
  }

  #shifted({ kind, operands: [source, count] }: Binary, at: number): Code {
    const { graph } = this;
    const [least, most] = [Number(count.low >> 5n), Number(count.high >> 5n)];
    const isLeft = kind === "shiftLeft";
    const places = this.word(count, 0);
    // The word that lands here when the shift is cut to whole words.
    const landing = (place: number): Code => {
      const from = (words: number): Code =>
        this.word(source, isLeft ? place - words : place + words);
      const last = Math.max(least, Math.min(most, isLeft ? place + 1 : this.#size(source) - place));
      let found = from(last);
      for (let words = last - 1; words >= least; words--)
        found = graph.choose(graph.less(places, 32 * words + 32), from(words), found);
      return found;
    };
    const [near, far] = isLeft ? (["up", "down"] as const) : (["down", "up"] as const);
    if (typeof places === "number" && places % 32 === 0) return landing(at);
    const neighbour = landing(isLeft ? at - 1 : at + 1);
    const spilt =
      typeof places === "number"
        ? graph[far](neighbour, 32 - (places % 32))
        : graph[far](graph[far](neighbour, 1), graph.xor(places, -1));
    return graph.or(
      graph[near](landing(at), typeof places === "number" ? places % 32 : places),
      spilt,
    );
  }

  #compared({ kind, operands: [left, right] }: Binary): Code {
    const { graph } = this;
    const size = Math.max(this.#size(left), this.#size(right));
    if (size === 1 && left.high < 2n ** 31n && right.high < 2n ** 31n)
      return graph[kind === "less" ? "less" : "equal"](this.#number(left), this.#number(right));
    if (size > MOST_WORDS) {
      const [a, b] = [this.#big(left), this.#big(right)];
      return kind === "less" ? graph.less(a, b) : graph.equal(a, b);
    }
    if (kind === "less" && right.low === 0n && right.high === 0n)
      return graph.down(this.word(left, size), 31);
    const isSigned = left.low < 0n || right.low < 0n;
    const top = isSigned ? Math.ceil(Math.max(signedWidth(left), signedWidth(right)) / 32) : size;
    let result: Code = 0;
    for (let at = 0; at < top; at++) {
      const [a, b] = [this.word(left, at), this.word(right, at)];
      if (kind === "equal") result = graph.or(result, graph.xor(a, b));
      else {
        const isLess = isSigned && at === top - 1 ? graph.less(a, b) : graph.below(a, b);
        result = graph.or(isLess, graph.and(graph.equal(a, b), result));
      }
    }
    return kind === "equal" ? graph.equal(result, 0) : result;
  }

  #bitLength(source: Term): Code {
    const { graph } = this;
    if (this.#size(source) > MOST_WORDS) return graph.js`bitLength(${this.#big(source)})`;
    let length: Code = 0;
    for (let at = 0; at < this.#size(source); at++) {
      const word = this.word(source, at);
      const here = graph.js`${32 * at + 32}-Math.clz32(${word})`;
      length = at === 0 ? here : graph.choose(graph.equal(word, 0), length, here);
    }
    return length;
  }

  #big(term: Term): Code {
    return (this.#of(term).big ??= this.#computeBig(term));
  }

  #computeBig(term: Term): Code {
    const { js } = this.graph;
    if (term.kind === "constant")
      return js([
        `${term.value < 0n ? "-" : ""}0x${(term.value < 0n ? -term.value : term.value).toString(16)}n`,
      ]);
    const isWide = this.#size(term) > MOST_WORDS;
    if (term.kind === "select" && isWide)
      return this.choose(
        term.operands[0],
        this.#big(term.operands[1]),
        this.#big(term.operands[2]),
      );
    if (term.kind === "signed" && isWide)
      return js`BigInt.asIntN(${term.width},${this.#big(term.operands[0])})`;
    if (!isBinary(term) || !this.#needsBig(term) || term.kind === "equal" || term.kind === "less")
      return this.#joined(term);
    const [a, b] = [this.#big(term.operands[0]), this.#big(term.operands[1])];
    const isDivision = term.kind === "quotient" || term.kind === "remainder";
    const result = js(["", OPERATORS[term.kind], ""], a, b);
    return isDivision ? this.graph.choose(js`${b}===0n|0`, js`0n`, result) : result;
  }

  /** A BigInt from a term's words. */
  #joined(term: Term): Code {
    const { js } = this.graph;
    const size = this.#size(term);
    if (size === 1) return js`BigInt(${this.#number(term)})`;
    const top = (size - 1) & ~1;
    const [low, high] = [this.word(term, top), this.word(term, top + 1)];
    let result = term.low < 0n ? js`signedPair(${low},${high})` : js`pair(${low},${high})`;
    for (let at = top - 2; at >= 0; at -= 2)
      result = js`${result}<<64n|pair(${this.word(term, at)},${this.word(term, at + 1)})`;
    return result;
  }
}

const OPERATORS = {
  add: "+",
  subtract: "-",
  multiply: "*",
  quotient: "/",
  remainder: "%",
  and: "&",
  or: "|",
  xor: "^",
  shiftLeft: "<<",
  shiftRight: ">>",
} as const;

function isBinary(term: Term): term is Binary {
  return term.operands.length === 2;
}
