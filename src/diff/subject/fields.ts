// One set of inputs for two definitions of an instruction. Operands go by their positions, as they
// do in assembly, so a field may be renamed. Bits that assembly cannot set are one more input.
import { ones } from "../../bits/bits.js";
import { deposited, gathered } from "../../solver/state-terms.js";
import { Witness } from "../../solver/witness.js";
import { encode } from "../../spec/codec.js";
import {
  LONGEST,
  MAX_XLEN,
  type Encoding,
  type Instruction,
  type Pieces,
} from "../../spec/model.js";
import { extract, formatRange, maskOf, splitWords } from "../../spec/pieces.js";
import { writtenFields } from "../../spec/signature.js";
import { Valuation } from "../../ir/evaluate.js";
import type { Range } from "../../bits/integers.js";
import type { Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { Unknowns } from "../../ir/unknowns.js";
import { hexWord } from "../../text/numbers.js";
import { both, complete, SIDES, unionOf, type Pair, type SideName } from "../../text/pair.js";

/** No field can have this name. */
export const SPARE = "spare bits";

/** Assembly takes any number for a field of no stated width. */
const UNSIZED: Range = { low: -(1n << BigInt(MAX_XLEN - 1)), high: ones(MAX_XLEN) };
const NO_STATE = new Witness();

const operandNames = ({ syntax }: Instruction): string[] => syntax.operands.map(({ name }) => name);
const placeOf = (pieces: Pieces = []): string => pieces.map(formatRange).join(",");

/** The bits that some fields of an encoding hold. */
export function bitsOf({ fields }: Encoding, names: Iterable<string> = fields.keys()): bigint {
  return [...names].reduce((mask, name) => mask | maskOf(fields.get(name) ?? []), 0n);
}

export class Fields {
  /** How the two are written or encoded differently. If there is any, they are not equivalent. */
  readonly changes: readonly string[];
  readonly #instructions: Pair<Instruction>;
  /** For each side, the input behind each field that assembly writes or that has no bits. */
  readonly #inputs: Pair<ReadonlyMap<string, string>>;
  /** Set if both have one opcode and the new is written with other operands: it reads the old word. */
  readonly #sharesWord: boolean;
  readonly #spare: bigint;
  readonly #terms: Pair<ReadonlyMap<string, Term>>;

  constructor(instructions: Pair<Instruction>) {
    this.#instructions = instructions;
    const operands = both((side) => operandNames(instructions[side]));
    const isAligned = operands.old.length === operands.new.length;
    const encodings = complete(both((side) => instructions[side].encoding));
    const hasOneOpcode =
      encodings !== undefined &&
      encodings.old.isLong === encodings.new.isLong &&
      encodings.old.mask === encodings.new.mask &&
      encodings.old.match === encodings.new.match;
    this.#sharesWord = hasOneOpcode && !isAligned;
    this.#inputs = both((side) => {
      const { fields, encoding, constants } = instructions[side];
      const unplaced = [...fields.keys()].filter(
        (name) => !encoding?.fields.has(name) && !constants.has(name),
      );
      const written =
        side === "new" && this.#sharesWord ? [] : writtenFields(instructions[side].syntax);
      const inputFor = (name: string): string =>
        (isAligned && operands.old[operands[side].indexOf(name)]) || name;
      return new Map([...written, ...unplaced].map((name) => [name, inputFor(name)]));
    });
    this.#spare = hasOneOpcode
      ? (bitsOf(encodings.old) | bitsOf(encodings.new)) & ~encodings.old.mask
      : 0n;
    this.#terms = both((side) => this.termsOf(side, new Unknowns()));
    this.changes = [...this.#writingChanges(), ...this.#encodingChanges(hasOneOpcode)];
  }

  /** Each field of one side, as a term over the inputs. */
  termsOf(side: SideName, unknowns: Unknowns): Map<string, Term> {
    const { encoding } = this.#instructions[side];
    const terms = this.#given(side, unknowns);
    if (!encoding) return terms;
    const word = this.#word(this.#sharesWord ? "old" : side, unknowns);
    for (const [name, pieces] of encoding.fields)
      if (!terms.has(name)) terms.set(name, gathered(word, pieces));
    return terms;
  }

  valuesOf(side: SideName, inputs: ReadonlyMap<string, bigint>): Map<string, bigint> {
    const valuation = new Valuation(NO_STATE, inputs);
    return new Map([...this.#terms[side]].map(([name, term]) => [name, valuation.of(term)]));
  }

  /** The inputs that give one side these fields, as far as any do. */
  inputsFor(side: SideName, fields: ReadonlyMap<string, bigint>): Map<string, bigint> {
    const encodings = complete(both((each) => this.#instructions[each].encoding));
    if (side === "new" && this.#sharesWord && encodings) {
      const word = encode(encodings.new, fields);
      const old = [...encodings.old.fields].map(([name, at]) => [name, extract(word, at)] as const);
      return this.inputsFor("old", new Map(old)).set(SPARE, word);
    }
    const inputs = [...this.#inputs[side]].map(([name, input]) => {
      const [size, value = 0n] = [this.#sizeOf(input), fields.get(name)];
      return [input, typeof size === "number" ? BigInt.asUintN(size, value) : value] as const;
    });
    return new Map(inputs);
  }

  /** The names of all its inputs. */
  get inputs(): string[] {
    return [...unionOf(both((side) => this.#inputs[side].values())), SPARE];
  }

  inputOf(side: SideName, field: string): string | undefined {
    return this.#inputs[side].get(field);
  }

  /** The fields that an input gives, on the sides that have them. */
  #fieldsOf(input: string): Pair<string | undefined> {
    return both((side) => [...this.#inputs[side]].find(([, each]) => each === input)?.[0]);
  }

  #sizeOf(input: string): number | Range {
    const names = this.#fieldsOf(input);
    const widths = SIDES.flatMap(
      (side) => this.#instructions[side].fields.get(names[side] ?? "")?.width ?? [],
    );
    return widths.length > 0 ? Math.min(...widths) : UNSIZED;
  }

  #given(side: SideName, unknowns: Unknowns): Map<string, Term> {
    return new Map(
      [...this.#inputs[side]].map(([name, input]) => [
        name,
        unknowns.input(input, this.#sizeOf(input)),
      ]),
    );
  }

  #word(side: SideName, unknowns: Unknowns): Term {
    const { encoding } = this.#instructions[side];
    if (!encoding) return ZERO;
    const given = this.#given(side, unknowns);
    const spare = this.#spare & ~bitsOf(encoding, given.keys());
    return [...given].reduce(
      (word, [name, value]) => t.or(word, deposited(value, encoding.fields.get(name) ?? [])),
      t.or(t.and(unknowns.input(SPARE, LONGEST), constant(spare)), constant(encoding.match)),
    );
  }

  /** The inputs that both sides have, with the field that each is. */
  #common(): Pair<string>[] {
    return unionOf(both((side) => this.#inputs[side].values())).flatMap(
      (input) => complete(this.#fieldsOf(input)) ?? [],
    );
  }

  #writingChanges(): string[] {
    const instructions = this.#instructions;
    const operands = both((side) => operandNames(instructions[side]));
    const isRewritten = operands.old.length !== operands.new.length && !this.#sharesWord;
    const kinds = this.#common().flatMap((names) =>
      (
        ["width", "sign", "file", "scale", "offset", "prefixedOffset", "relativeUnless"] as const
      ).flatMap((key) => {
        const usual = {
          width: "unstated",
          sign: "unsigned",
          file: "none",
          scale: 1,
          offset: 0,
          prefixedOffset: "its offset",
          relativeUnless: "unstated",
        }[key];
        const said = both((side) => instructions[side].fields.get(names[side])?.[key] ?? usual);
        return said.old === said.new
          ? []
          : `the ${key} of ${names.new} was ${said.old}, and is ${said.new}`;
      }),
    );
    const spellings = instructions.old.syntax.mnemonics.flatMap(({ text, flags }) => {
      const other = instructions.new.syntax.mnemonics.find((each) => each.text === text);
      const changed = [...flags].filter(([name, bit]) => (other?.flags.get(name) ?? bit) !== bit);
      return changed.map(([name]) => `${text} gives ${name} another value`);
    });
    return [
      ...(isRewritten
        ? [`the operands were ${operands.old.join()}, and are ${operands.new.join()}`]
        : []),
      ...kinds,
      ...spellings,
    ];
  }

  #encodingChanges(hasOneOpcode: boolean): string[] {
    const given = both((side) => this.#instructions[side].encoding);
    const encodings = complete(given);
    if (!encodings)
      return given.old
        ? ["it has lost its encoding"]
        : given.new
          ? ["it has gained an encoding"]
          : [];
    const opcodes = both((side) => {
      const [match, mask] = [encodings[side].match, encodings[side].mask].map((all) =>
        splitWords(all, encodings[side]).map(hexWord).join(" "),
      );
      return `${match} under the mask ${mask}`;
    });
    const moves = this.#common().flatMap((names) => {
      const places = both((side) => placeOf(encodings[side].fields.get(names[side])));
      const label = names.old === names.new ? names.new : `${names.old}, now ${names.new},`;
      return places.old === places.new
        ? []
        : `${label} moves from bits ${places.old} to ${places.new}`;
    });
    return hasOneOpcode
      ? moves
      : [`the opcode was ${opcodes.old}, and is ${opcodes.new}`, ...moves];
  }
}
