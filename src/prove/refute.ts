// From a step of an induction that fails to an input on which the sides really differ. The failure
// tells which prefix and which instruction to try. With those fixed, the loop can be unrolled.
import { isNumeric } from "../interp/value.js";
import type { Term } from "../ir/ir.js";
import { constant, ONE } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import type { Witness } from "../solver/witness.js";
import { maskOf, type StateKey } from "../spec/registers.js";
import { allOf } from "./claims.js";
import type { Decider } from "./decide.js";
import {
  freshVector,
  lengthOf,
  MEMBER,
  pointFrom,
  type PinnedStart,
  type Point,
  type PrefixedStep,
  type Question,
} from "./question.js";
import { PREFIX, prefixBits, readingOf } from "./reading.js";
import { proveWith } from "./unroll.js";

/** The forms that are tried for each failure, and for all of them. */
const MOST_FORMS = { each: 3, all: 9 };
/** The lengths that are tried, where the failure allows them. The last lets a late element show. */
const LENGTHS = [3n, 12n, 64n];
/** The statements that one form may take. */
const STATEMENTS = 200_000;

export class Refuter {
  readonly #questions: readonly Question[];
  readonly #start: PinnedStart;
  readonly #decider: Decider;
  readonly #length: StateKey | undefined;
  #forms = 0;

  constructor(questions: readonly Question[], start: PinnedStart, decider: Decider) {
    this.#questions = questions;
    this.#start = start;
    this.#decider = decider;
    this.#length = questions[0] && lengthOf(questions[0]);
  }

  /** A point that the reference interpreter bears out, and the member of the group that it is for. */
  async follow(isBroken: Term): Promise<{ point: Point; member: number } | undefined> {
    const [first] = this.#questions;
    if (!first?.steps || !first.showNear) return undefined;
    const bits = prefixBits(first.steps.old, this.#start.unknowns);
    let wanted = isBroken;
    for (let forms = 0; forms < MOST_FORMS.each && this.#forms++ < MOST_FORMS.all; forms++) {
      const witness = await this.#plainWitness(first, wanted, forms);
      if (!witness) break;
      const member = Number(witness.inputs.get(MEMBER) ?? 0n);
      const point = await this.#tryForm(
        this.#questions[member] ?? first,
        pointFrom(witness, this.#start),
        forms === 0,
      );
      if (point) return { point, member };
      wanted = t.and(wanted, t.not(t.equal(bits, constant(witness.inputs.get(PREFIX) ?? 0n))));
    }
    return undefined;
  }

  /** If it can be, the vector is short and is not being resumed, and its operands are vectors in the first few registers. */
  async #plainWitness(
    question: Question,
    condition: Term,
    turn: number,
  ): Promise<Witness | undefined> {
    const [key, { unknowns }, step] = [this.#length, this.#start, question.steps?.old];
    const whole = key && unknowns.register(key.register, constant(key.slot), "value");
    const starts =
      key && whole
        ? LENGTHS.map((length) =>
            t.equal(whole, constant(freshVector(question.specs.old, key, length))),
          )
        : [];
    const numbers = [...(step?.fieldsIn(unknowns) ?? [])].filter(
      ([name]) => step?.instruction.fields.get(name)?.file,
    );
    const isLow = allOf(
      numbers.map(([, term], at) =>
        t.equal(term, constant(BigInt(1 + at * (turn + 1)) & term.ones)),
      ),
    );
    const isVector = step ? vectorsIn(step, unknowns) : ONE;
    for (const preference of [
      ...starts.map((each) => allOf([each, isLow, isVector])),
      ...starts,
      ONE,
    ]) {
      const answer = await this.#decider.search(t.and(condition, preference));
      if (typeof answer !== "string") return answer;
    }
    return undefined;
  }

  async #tryForm(
    question: Question,
    point: Point,
    isThorough: boolean,
  ): Promise<Point | undefined> {
    const key = this.#length;
    const own = key ? (point.registers.get(key.slot) ?? 0n) : 0n;
    const values = key
      ? [
          ...new Set([
            own,
            ...[lengthIn(own, key), ...LENGTHS].map((length) =>
              freshVector(question.specs.old, key, length),
            ),
          ]),
        ]
      : [own];
    for (const value of values) {
      const shown = question.showNear?.(
        key ? { ...point, registers: new Map(point.registers).set(key.slot, value) } : point,
      );
      if (shown) return shown;
    }
    const words = question.fixing(point.inputs);
    for (const value of isThorough ? values : [own]) {
      const pins = key ? [{ key: { ...key, first: 0, last: key.register.width - 1 }, value }] : [];
      const proof = await proveWith(question, new Unknowns(words), pins, this.#decider, STATEMENTS);
      const shown =
        proof.kind === "refuted" &&
        question.showNear?.({ ...proof.point, inputs: new Map([...words, ...proof.point.inputs]) });
      if (shown) return shown;
    }
    return undefined;
  }
}

const lengthIn = (contents: bigint, key: StateKey): bigint =>
  (contents & maskOf(key)) / (maskOf(key) & -maskOf(key));

/** That every register operand is a vector. */
function vectorsIn(step: PrefixedStep, unknowns: Unknowns): Term {
  const { fields } = readingOf([{ old: step, new: step }], "old", { unknowns });
  const flags = [...fields.values()].flatMap(
    (value) => (isNumeric(value) && value.tag?.attributes?.get("isvec")) || [],
  );
  return allOf(flags.flatMap((flag) => (flag.kind === "bits" ? flag.value : [])));
}
