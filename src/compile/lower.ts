// Terms as operations on words. A term is a row of 64-bit words, each computed only if something
// uses it. One that is very wide, and a wide division, is computed as a BigInt.
import { bitLength } from "../bits/bits.js";
import { signedWidth } from "../ir/bounds.js";
import type { Term } from "../ir/ir.js";
import { isCondition } from "../ir/terms.js";
import { Graph, type Code } from "./graph.js";
import { BIG, BIG_OPERATIONS } from "./layout.js";
import { OP } from "./wasm.js";

const MOST_WORDS = 6;
const [SIGN, WHOLE] = [1n << 63n, 1n << 64n];

type Binary = Extract<Term, { operands: readonly [Term, Term] }>;
export type Leaf = Extract<Term, { kind: "input" | "register" | "load" | "faults" }>;

interface Lowered {
  /** The words that hold it. Above them lie copies of its sign. */
  readonly size: number;
  readonly words: Code[];
  /** Into each word of a sum or a product. */
  readonly carries: Code[];
  big?: Code;
}

export class Lowering {
  readonly graph = new Graph();
  readonly #lowered = new Map<Term, Lowered>();
  readonly #leaf: (term: Leaf, at: number) => Code;

  /** `leaf` supplies the words of inputs, registers and memory. */
  constructor(leaf: (term: Leaf, at: number) => Code) {
    this.#leaf = leaf;
  }

  /** Bits `64 * at` upwards of a term. */
  word(term: Term, at = 0): Code {
    if (at < 0) return 0n;
    if (term.kind === "constant") return wordOf(term.value, at);
    const { size, words } = this.#of(term);
    if (at >= size)
      return term.low < 0n ? this.graph.downSigned(this.word(term, size - 1), 63n) : 0n;
    return (words[at] ??= fixedWord(term, at) ?? this.#compute(term, at));
  }

  #of(term: Term): Lowered {
    let lowered = this.#lowered.get(term);
    if (!lowered) {
      const isShort = term.low >= 0n && term.high < WHOLE;
      const width = isShort ? 1 : term.low < 0n ? signedWidth(term) : bitLength(term.high);
      lowered = { size: Math.ceil(width / 64), words: [], carries: [0n] };
      this.#lowered.set(term, lowered);
    }
    return lowered;
  }

  #size(term: Term): number {
    return this.#of(term).size;
  }

  #compute(term: Term, at: number): Code {
    const { graph } = this;
    switch (term.kind) {
      case "input":
      case "register":
      case "load":
      case "faults":
        return this.#leaf(term, at);
      case "select": {
        const [condition, ifTrue, ifFalse] = term.operands;
        return this.#choose(condition, this.word(ifTrue, at), this.word(ifFalse, at));
      }
      case "signed": {
        const spare = BigInt(Math.max(0, 64 * at + 64 - term.width));
        return graph.downSigned(graph.up(this.word(term.operands[0], at), spare), spare);
      }
      case "bitLength":
        return this.#bitLength(term.operands[0]);
      default:
        if (!isBinary(term)) throw new Error(`a ${term.kind} has no code`);
        return this.#needsBig(term)
          ? graph.call(BIG.word, this.#big(term), BigInt(at))
          : this.#binary(term, at);
    }
  }

  #choose(condition: Term, ifTrue: Code, ifFalse: Code): Code {
    if (
      condition.kind === "xor" &&
      condition.operands[1].low === 1n &&
      isCondition(condition.operands[0])
    )
      return this.#choose(condition.operands[0], ifFalse, ifTrue);
    return this.graph.choose(this.word(condition), ifTrue, ifFalse);
  }

  #needsBig(term: Binary): boolean {
    const { kind, operands } = term;
    if (kind === "quotient" || kind === "remainder")
      return operands.some(({ low, high }) => low <= -WHOLE || high >= WHOLE);
    const readsAll = kind === "shiftRight" || kind === "equal" || kind === "less";
    return [term, ...(readsAll ? operands : [])].some((each) => this.#size(each) > MOST_WORDS);
  }

  #binary(term: Binary, at: number): Code {
    const { graph } = this;
    const [left, right] = term.operands;
    switch (term.kind) {
      case "and":
      case "or":
        if (isCondition(left) && isCondition(right)) {
          const second = this.word(right);
          return term.kind === "and"
            ? this.#choose(left, second, 0n)
            : this.#choose(left, 1n, second);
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
        return this.#column(term, at);
      case "quotient":
      case "remainder":
        return this.#divided(term, at);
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
        ? graph.or(graph.below(total, b), graph.below(graph.add(total, before), before))
        : graph.or(graph.below(a, b), graph.below(total, before)));
  }

  /** One column of a long multiplication. It leaves the carry into the next. */
  #column(term: Binary, at: number): Code {
    const { graph } = this;
    const { carries } = this.#of(term);
    const [left, right] = term.operands;
    if (carries[at] === undefined) this.#column(term, at - 1);
    let [total, carry]: [Code, Code] = [carries[at] ?? 0n, 0n];
    for (let row = 0; row <= at; row++) {
      const a = this.word(left, row);
      const low = graph.multiply(a, this.word(right, at - row));
      for (const part of [
        low,
        row < at ? graph.multiplyHigh(a, this.word(right, at - row - 1)) : 0n,
      ]) {
        total = graph.add(total, part);
        if (at + 1 < this.#size(term)) carry = graph.add(carry, graph.below(total, part));
      }
    }
    carries[at + 1] = carry;
    return total;
  }

  /** Divides magnitudes of one word each, and gives the result its sign. */
  #divided(term: Binary, at: number): Code {
    const { graph } = this;
    const [left, right] = term.operands;
    const signOf = (operand: Term): Code => this.word(operand, this.#size(operand));
    const withSign = (value: Code, sign: Code): Code =>
      graph.subtract(graph.xor(value, sign), sign);
    const magnitudeOf = (operand: Term): Code => withSign(this.word(operand), signOf(operand));
    const isQuotient = term.kind === "quotient";
    const result = graph.divide(
      isQuotient ? OP.divide : OP.remainder,
      magnitudeOf(left),
      magnitudeOf(right),
    );
    const sign = isQuotient ? graph.xor(signOf(left), signOf(right)) : signOf(left);
    return at === 0 ? withSign(result, sign) : graph.select(graph.equal(result, 0n), 0n, sign);
  }

  #shifted({ kind, operands: [source, count] }: Binary, at: number): Code {
    const { graph } = this;
    const [least, most] = [Number(count.low >> 6n), Number(count.high >> 6n)];
    const isLeft = kind === "shiftLeft";
    const places = this.word(count);
    // The word that lands here when the shift is cut to whole words.
    const landing = (place: number): Code => {
      const from = (words: number): Code =>
        this.word(source, isLeft ? place - words : place + words);
      const last = Math.max(least, Math.min(most, isLeft ? place + 1 : this.#size(source) - place));
      let found = from(last);
      for (let words = last - 1; words >= least; words--)
        found = graph.select(graph.less(places, BigInt(64 * words + 64)), from(words), found);
      return found;
    };
    const within = typeof places === "bigint" ? places % 64n : places;
    if (within === 0n) return landing(at);
    if (!isLeft && source.low < 0n && at + least + 1 >= this.#size(source))
      return graph.downSigned(landing(at), within);
    const [near, far] = isLeft ? (["up", "down"] as const) : (["down", "up"] as const);
    const neighbour = landing(isLeft ? at - 1 : at + 1);
    const spilt =
      typeof within === "bigint"
        ? graph[far](neighbour, 64n - within)
        : graph[far](graph[far](neighbour, 1n), graph.xor(within, -1n));
    return graph.or(graph[near](landing(at), within), spilt);
  }

  #compared({ kind, operands: [left, right] }: Binary): Code {
    const { graph } = this;
    const isSigned = left.low < 0n || right.low < 0n;
    const isShort = [left, right].every(({ low, high }) => low >= -SIGN && high < SIGN);
    const top = isShort
      ? 1
      : isSigned
        ? Math.ceil(Math.max(signedWidth(left), signedWidth(right)) / 64)
        : Math.max(this.#size(left), this.#size(right));
    if (kind === "equal" && top === 1) return graph.equal(this.word(left), this.word(right));
    let result: Code = 0n;
    for (let at = 0; at < top; at++) {
      const [a, b] = [this.word(left, at), this.word(right, at)];
      if (kind === "equal") result = graph.or(result, graph.xor(a, b));
      else {
        const isLess = isSigned && at === top - 1 ? graph.less(a, b) : graph.below(a, b);
        result = graph.or(isLess, graph.and(graph.equal(a, b), result));
      }
    }
    return kind === "equal" ? graph.equal(result, 0n) : result;
  }

  #bitLength(source: Term): Code {
    const { graph } = this;
    if (this.#size(source) > MOST_WORDS)
      return graph.call(
        BIG.word,
        this.#applyBig("bitLength", this.#big(source), this.#big(source)),
        0n,
      );
    let length: Code = 0n;
    for (let at = 0; at < this.#size(source); at++) {
      const word = this.word(source, at);
      const here = graph.subtract(BigInt(64 * at + 64), graph.apply(OP.leadingZeros, [word]));
      length = at === 0 ? here : graph.select(graph.equal(word, 0n), length, here);
    }
    return length;
  }

  #big(term: Term): Code {
    return (this.#of(term).big ??= this.#computeBig(term));
  }

  #applyBig(operation: (typeof BIG_OPERATIONS)[number], left: Code, right: Code): Code {
    return this.graph.call(BIG.apply, BigInt(BIG_OPERATIONS.indexOf(operation)), left, right);
  }

  #computeBig(term: Term): Code {
    const { graph } = this;
    const size = this.#size(term);
    if (term.kind === "select" && size > MOST_WORDS)
      return this.#choose(
        term.operands[0],
        this.#big(term.operands[1]),
        this.#big(term.operands[2]),
      );
    if (term.kind === "signed" && size > MOST_WORDS)
      return this.#applyBig(
        "signed",
        this.#big(term.operands[0]),
        graph.call(BIG.of, BigInt(term.width), 0n),
      );
    if (isBinary(term) && this.#needsBig(term))
      return this.#applyBig(term.kind, this.#big(term.operands[0]), this.#big(term.operands[1]));
    let joined = graph.call(BIG.of, this.word(term, size - 1), BigInt(term.low < 0n));
    for (let at = size - 2; at >= 0; at--)
      joined = graph.call(BIG.append, joined, this.word(term, at));
    return joined;
  }
}

export function wordOf(value: bigint, at: number): bigint {
  return BigInt.asIntN(64, at === 0 ? value : value >> BigInt(64 * at));
}

function fixedWord({ ones, sure }: Term, at: number): bigint | undefined {
  const may = wordOf(ones, at);
  return may === wordOf(sure, at) ? may : undefined;
}

function isBinary(term: Term): term is Binary {
  return (BIG_OPERATIONS as readonly string[]).includes(term.kind) && term.operands.length === 2;
}
