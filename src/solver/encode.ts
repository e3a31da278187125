// The IR as SMT-LIB, in the logic of bit vectors alone. Each read of state is a variable, and two
// reads agree if their places do.
import { bitLength, ones } from "../bits/bits.js";
import { signedWidth } from "../ir/bounds.js";
import { entryName, termsUnder, type Term } from "../ir/ir.js";
import { neededWidths, wholeWidth } from "./widths.js";
import { Witness } from "./witness.js";

export interface Formula {
  readonly text: string;
  /** Reads a model, which gives each variable by name as an unsigned number. */
  witnessOf(model: ReadonlyMap<string, bigint>): Witness;
}

/** A product or a quotient of two wide unknowns, which is where a solver spends its time. */
export function isNonlinear({ kind, operands }: Term): boolean {
  const isWide = (operand: Term): boolean => operand.kind !== "constant" && wholeWidth(operand) > 8;
  return (
    (kind === "multiply" || kind === "quotient" || kind === "remainder") && operands.every(isWide)
  );
}

/**
 * A formula that is satisfiable if the condition can hold. With `hidesProducts` it may be
 * satisfiable otherwise too, for it knows only that equal operands give equal products.
 */
export function encode(condition: Term, hidesProducts = false): Formula {
  return new Encoder(condition, hidesProducts);
}

/** One register, one byte, or whether one address faults. */
interface Read {
  readonly space: "register" | "memory" | "faults" | "lookup";
  /** For a `lookup`, its table. */
  readonly part: string;
  readonly place: Term;
  readonly offset: number;
  /** The variable that holds its value. The place's is this and `p`. */
  readonly name: string;
  readonly width: number;
  readonly isSigned: boolean;
}

/** A byte past the top of memory wraps round, but never faults, so its place needs more bits. */
const PLACE_WIDTH = { register: 32, memory: 64, faults: 66, lookup: 66 };
const OPERATORS = { add: "bvadd", subtract: "bvsub", multiply: "bvmul" };

const number = (value: bigint | number, width: number): string =>
  `(_ bv${BigInt.asUintN(width, BigInt(value))} ${width})`;
const bit = (truth: string): string => `(ite ${truth} #b1 #b0)`;

function resized(text: string, from: number, to: number, isSigned: boolean): string {
  if (to === from) return text;
  if (to < from) return `((_ extract ${to - 1} 0) ${text})`;
  return `((_ ${isSigned ? "sign" : "zero"}_extend ${to - from}) ${text})`;
}

/** A width that holds all the terms, and whether it must be read as signed. */
function commonWidth(terms: readonly Term[]): [width: number, isSigned: boolean] {
  const isSigned = terms.some(({ low }) => low < 0n);
  return [Math.max(...terms.map((term) => (isSigned ? signedWidth : wholeWidth)(term))), isSigned];
}

class Encoder implements Formula {
  readonly text: string;
  readonly #widths: ReadonlyMap<Term, number>;
  /** Terms go by their positions, so that a formula does not depend on what was built before it. */
  readonly #numbers: ReadonlyMap<Term, number>;
  readonly #declarations: string[] = [];
  readonly #facts: string[] = [];
  readonly #reads: Read[] = [];
  readonly #inputs: (Term & { kind: "input" })[] = [];
  readonly #products: Term[] = [];

  constructor(condition: Term, hidesProducts: boolean) {
    const isOpaque = (term: Term): boolean => hidesProducts && isNonlinear(term);
    const terms = termsUnder([condition]);
    this.#widths = neededWidths(terms, isOpaque);
    const computed = terms.filter(({ kind }) => kind !== "constant");
    this.#numbers = new Map(computed.map((term, at) => [term, at]));
    const bindings = computed.map((term) => {
      const value = isOpaque(term) ? this.#product(term) : this.#value(term, this.#width(term));
      return `(let ((t${this.#numbers.get(term)} ${value}))\n`;
    });
    const claim = `(and (= ${this.#bits(condition, 1)} #b1) true ${this.#facts.join("\n")})`;
    this.text = `${this.#declarations.join("\n")}\n(assert ${bindings.join("")}${claim}${")".repeat(bindings.length)})`;
  }

  witnessOf(model: ReadonlyMap<string, bigint>): Witness {
    const witness = new Witness();
    for (const [at, input] of this.#inputs.entries()) {
      const value = model.get(`i${at}`) ?? 0n;
      witness.inputs.set(
        input.name,
        input.low < 0n ? BigInt.asIntN(wholeWidth(input), value) : value,
      );
    }
    for (const { space, part, name, width, isSigned } of this.#reads) {
      const [place = 0n, value = 0n] = [model.get(`${name}p`), model.get(name)];
      if (space === "lookup") {
        const entry = entryName(part, BigInt.asIntN(PLACE_WIDTH.lookup, place));
        witness.inputs.set(entry, isSigned ? BigInt.asIntN(width, value) : value);
      } else if (space === "register")
        witness.write(Number(place), { ...witness.read(Number(place)), [part]: value }, -1n);
      else if (space === "memory")
        witness.save(place, 1, { ...witness.load(place, 1), [part]: value });
      else if (value) witness.memory.faults = [...witness.memory.faults, [place, place]];
    }
    return witness;
  }

  #width(term: Term): number {
    return this.#widths.get(term) ?? wholeWidth(term);
  }

  /** A term's low bits. It is extended only if it was computed whole. */
  #bits(term: Term, width: number): string {
    if (term.kind === "constant") return number(term.value, width);
    return resized(`t${this.#numbers.get(term)}`, this.#width(term), width, term.low < 0n);
  }

  #declare(name: string, width: number): string {
    this.#declarations.push(`(declare-const ${name} (_ BitVec ${width}))`);
    return name;
  }

  #value(term: Term, width: number): string {
    const all = (size: number): string =>
      term.operands.map((operand) => this.#bits(operand, size)).join(" ");
    switch (term.kind) {
      case "constant":
        return number(term.value, width);
      case "input":
        return this.#withinBounds(term, `i${this.#inputs.push(term) - 1}`);
      case "register":
        return this.#read("register", term.part, term.operands[0], 0, width);
      case "lookup":
        return this.#bounded(
          term,
          this.#read("lookup", term.name, term.operands[0], 0, width, term.low < 0n),
        );
      case "load": {
        const bytes = Array.from({ length: Math.ceil(width / 8) }, (_, at) =>
          this.#read("memory", term.part, term.operands[0], at, 8),
        );
        const whole = bytes.reduce((lower, byte) => `(concat ${byte} ${lower})`);
        return resized(whole, 8 * bytes.length, width, false);
      }
      case "faults": {
        const bytes = Array.from({ length: term.size }, (_, at) =>
          this.#read("faults", "value", term.operands[0], at, 1),
        );
        return `(bvor #b0 #b0 ${bytes.join(" ")})`;
      }
      case "add":
      case "subtract":
      case "multiply":
        return `(${OPERATORS[term.kind]} ${all(width)})`;
      case "and":
      case "or":
      case "xor":
        return `(bv${term.kind} ${all(width)})`;
      case "quotient":
      case "remainder": {
        const [size, isSigned] = commonWidth([...term.operands, term]);
        const operator = `bv${isSigned ? "s" : "u"}${term.kind === "quotient" ? "div" : "rem"}`;
        const zero = number(0, size);
        const byZero = `(= ${this.#bits(term.operands[1], size)} ${zero})`;
        return resized(`(ite ${byZero} ${zero} (${operator} ${all(size)}))`, size, width, isSigned);
      }
      case "shiftLeft":
      case "shiftRight":
        return this.#shifted(term.kind === "shiftLeft", ...term.operands, width);
      case "equal":
      case "less": {
        const [size, isSigned] = commonWidth(term.operands);
        return bit(`(${term.kind === "equal" ? "=" : isSigned ? "bvslt" : "bvult"} ${all(size)})`);
      }
      case "select": {
        const [condition, ifTrue, ifFalse] = term.operands;
        return `(ite (= ${this.#bits(condition, 1)} #b1) ${this.#bits(ifTrue, width)} ${this.#bits(ifFalse, width)})`;
      }
      case "signed": {
        const size = Math.min(width, term.width);
        return resized(all(size), size, width, true);
      }
      case "bitLength": {
        let length = number(0, width);
        for (let at = 0; at < wholeWidth(term.operands[0]); at++) {
          const isSet = `(= ((_ extract ${at} ${at}) ${all(at + 1)}) #b1)`;
          length = `(ite ${isSet} ${number(at + 1, width)} ${length})`;
        }
        return length;
      }
    }
  }

  #shifted(isLeft: boolean, term: Term, count: Term, width: number): string {
    const kept = isLeft ? width : Math.min(wholeWidth(term), width + Number(count.high));
    const size = Math.max(kept, width, bitLength(count.high));
    const isSigned = term.low < 0n;
    const operator = isLeft ? "bvshl" : isSigned ? "bvashr" : "bvlshr";
    const value = resized(this.#bits(term, kept), kept, size, isSigned);
    return resized(`(${operator} ${value} ${this.#bits(count, size)})`, size, width, false);
  }

  #withinBounds(term: Term, name: string): string {
    return this.#declare(this.#bounded(term, name), wholeWidth(term));
  }

  #bounded(term: Term, name: string): string {
    const width = wholeWidth(term);
    if (term.low === 0n && term.high === ones(width)) return name;
    const atMost = term.low < 0n ? "bvsle" : "bvule";
    this.#facts.push(
      `(${atMost} ${number(term.low, width)} ${name})`,
      `(${atMost} ${name} ${number(term.high, width)})`,
    );
    return name;
  }

  #read(
    space: Read["space"],
    part: string,
    place: Term,
    offset: number,
    width: number,
    isSigned = false,
  ): string {
    const name = `r${this.#reads.length}`;
    const read: Read = { space, part, place, offset, name, width, isSigned };
    const size = PLACE_WIDTH[space];
    this.#facts.push(`(= ${this.#declare(`${name}p`, size)} ${this.#placeOf(read)})`);
    if (space === "faults")
      this.#facts.push(`(or (= ${name} #b0) (bvult ${name}p ${number(1n << 64n, size)}))`);
    for (const other of this.#reads) {
      if (other.space !== space || other.part !== part || areApart(read, other)) continue;
      const common = Math.max(width, other.width);
      const values = [read, other].map((one) => resized(one.name, one.width, common, false));
      this.#facts.push(
        `(=> (= ${this.#placeOf(read)} ${this.#placeOf(other)}) (= ${values.join(" ")}))`,
      );
    }
    this.#reads.push(read);
    return this.#declare(name, width);
  }

  #placeOf({ space, place, offset }: Read): string {
    const size = PLACE_WIDTH[space];
    return `(bvadd ${this.#bits(place, size)} ${number(offset, size)})`;
  }

  #product(term: Term): string {
    const name = this.#withinBounds(term, `p${this.#products.length}`);
    const areEqual = (one: Term | undefined, other: Term | undefined): string => {
      if (!one || !other) return "false";
      const [size] = commonWidth([one, other]);
      return `(= ${this.#bits(one, size)} ${this.#bits(other, size)})`;
    };
    for (const other of this.#products.filter(({ kind }) => kind === term.kind)) {
      const [[a, b], [c, d]] = [term.operands, other.operands];
      const crossed =
        term.kind === "multiply" ? `(and ${areEqual(a, d)} ${areEqual(b, c)})` : "false";
      this.#facts.push(
        `(=> (or (and ${areEqual(a, c)} ${areEqual(b, d)}) ${crossed}) ${areEqual(term, other)})`,
      );
    }
    this.#products.push(term);
    return name;
  }
}

/** Whether two reads can be seen never to be of one place. */
function areApart(one: Read, other: Read): boolean {
  if (one.place === other.place) return one.offset !== other.offset;
  return (
    (one.space === "register" || one.space === "lookup") &&
    (one.place.high < other.place.low || other.place.high < one.place.low)
  );
}
